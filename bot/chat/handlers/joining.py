"""Welcome, help and personal preferences."""

from bot import locales
from bot.chat import arguments, locating, menu
from bot.chat.handlers import setup
from bot.chat.recipient import Recipient
from bot.chat.translator import Translator, lines, paragraphs
from bot.chat.turn import Turn
from bot.chat.wording.examples import example
from bot.chat.wording.shifts import usual_buttons
from bot.delivery.outbox import Button
from bot.dispatch import invites, members
from bot.dispatch.operations import profile
from bot.dispatch.refusal import Refusal
from bot.dispatch.text import folded
from storage.people import Person, Role
from storage.queues import Priority


def start(turn: Turn, code: str) -> None:
    roles = turn.person.roles
    if code:
        turn.uow.operation = None  # a link that is spent stays spent
        invite = invites.find(turn.uow, code)
        inviter = invite and invite.created_by and turn.uow.db.get(Person, invite.created_by)
        person, role = members.join(turn.uow, turn.incoming.user_id, code)
        members.seen(turn.uow, person, turn.incoming.name, turn.incoming.username)
        person.language = turn.person.language
        if isinstance(inviter, Person) and inviter is not person and role not in roles:
            Recipient(turn.uow, inviter, Priority.NOTICE).say(
                f"people.joined_{role}", name=person.name
            )
        turn.person, roles = person, [role]
        setup.announce_if_ready(turn.uow)
    if not roles:
        raise Refusal("stranger")
    for role in roles:
        _WELCOMES[role](turn)


def _welcome_maker(turn: Turn) -> None:
    values = {"example": example(turn), "cutoff": turn.tr.clock(turn.uow.settings.cutoff)}
    if turn.person.home:
        turn.say("welcome.maker_known", **values)
    else:
        locating.ask_for_location(turn, turn.tr("welcome.maker", **values))


def _welcome_driver(turn: Turn) -> None:
    turn.say("welcome.driver", usual_buttons(turn), cutoff=turn.tr.clock(turn.uow.settings.cutoff))


_WELCOMES = {
    Role.MAKER: _welcome_maker,
    Role.DRIVER: _welcome_driver,
    Role.COORDINATOR: setup.welcome,
}


def show_help(turn: Turn, args: str) -> None:
    person, tr = turn.person, turn.tr
    if not person.roles:
        raise Refusal("stranger")
    everything = arguments.keyword(args, "all")
    names = menu.names(person.roles, menu.FURTHER if everything else menu.MAIN)
    listing = lines(*(f"/{name} – {tr.plain(f'command.{name}')}" for name in names))
    if everything:
        return turn.post.text(listing)
    values = {"example": example(turn), "cutoff": turn.tr.clock(turn.uow.settings.cutoff)}
    intros = (tr(f"help.{role}", **values) for role in person.roles)
    buttons = [[turn.button("more_commands", "/help all")]]
    return turn.post.text(paragraphs(*intros, listing), buttons)


def language(turn: Turn, args: str) -> None:
    translators = {code: Translator(turn.uow, code) for code in locales.LANGUAGES}
    wanted = folded(args)
    for code, tr in translators.items():
        if wanted in map(folded, tr.plain("format.language_names").split("|")):
            if turn.person.roles:
                profile.set_language(turn.uow, turn.person, code)
            turn.tr = tr
            return turn.say("chat.language_set" if turn.person.roles else "refusal.stranger")
    buttons = [Button(v.plain("format.language"), f"/language {c}") for c, v in translators.items()]
    return turn.say("chat.which_language", [buttons])


def reminders(turn: Turn, args: str) -> None:
    if answer := arguments.keyword(args, "yes", "no"):
        profile.set_reminders(turn.uow, turn.person, on=answer == "yes")
    state, other = ("on", "off") if turn.person.reminders else ("off", "on")
    turn.say(f"reminder.are_{state}", [[turn.button(f"reminders_{other}", f"/reminders {other}")]])
