"""Inviting, listing, updating and removing members."""

from bot.chat import arguments, locating, menu
from bot.chat.handlers import stock
from bot.chat.reading.quantities import Understood, read_quantities
from bot.chat.recipient import Recipient
from bot.chat.translator import lines, paragraphs
from bot.chat.turn import Turn
from bot.chat.wording import amounts, makers, unticked
from bot.dispatch import catalogue, invites, members, privacy, progress
from bot.dispatch.importing import Held
from bot.dispatch.operations import journal
from bot.dispatch.operations import makers as operations
from bot.dispatch.refusal import Refusal
from bot.dispatch.text import NOTES_LENGTH, within
from storage import people
from storage.people import Person, Role
from storage.queues import Priority

_PAGE = 40


def invite(turn: Turn, args: str) -> None:
    if role := arguments.keyword(args, *Role):
        code = invites.create(turn.uow, Role(role), turn.person).code
        turn.say(f"people.invite_{role}", link=_link(turn, code), days=invites.LIFETIME.days)
    elif not args:
        turn.say("people.invite_whom", [[turn.button(r, f"/invite {r}") for r in Role]])
    elif person := arguments.person(turn, args, "/invite {}", Role.MAKER):
        if person.telegram_id is not None:
            raise Refusal("has_telegram", name=person.name)
        link = _link(turn, invites.create_claim(turn.uow, person, turn.person).code)
        turn.say("people.claim", link=link, name=person.name, days=invites.CLAIM_LIFETIME.days)


def revoke(turn: Turn, args: str) -> None:
    """Takes a role, "all", or one link."""
    if not args:
        return turn.say("people.revoke_which", [[turn.button(r, f"/revoke {r}") for r in Role]])
    which = arguments.keyword(args, "all", *Role)
    code = args.rpartition("=")[2]
    found = [i for i in invites.live(turn.uow) if which in ("all", i.role) or i.code == code]
    invites.revoke(turn.uow, found)
    return turn.done("people.revoked" if found else "people.none_to_revoke", count=len(found))


def show(turn: Turn, args: str) -> None:
    """`/people [ROLE] [PAGE]`"""
    tr, words = turn.tr, args.split()
    role = next((r for word in words if (r := arguments.keyword(word, *Role))), None)
    page = next((n for word in words if (n := arguments.whole(word))), 1)
    roles = [Role(role)] if role else list(Role)
    found, count = people.page(turn.uow.db, roles, (page - 1) * _PAGE, _PAGE)
    listing = [
        f"#{p.id} {tr.name(p)} · " + ", ".join(tr.plain(f"role.{r}") for r in p.roles)
        for p in found
    ]
    text = paragraphs(lines(tr("people.count", count=count), *listing), tr("people.how"))
    more = turn.button("next_page", f"/people {role or ''} {page + 1}")
    turn.post.text(text, [[more]] if page * _PAGE < count else [])


def maker(turn: Turn, args: str) -> None:
    """`/maker WHO` shows a maker. `/maker WHO: TEXT` sets their stock, place or door notes."""
    who, _, text = args.partition(":")
    if who.startswith("#") and " " in who.strip():
        who, text = arguments.first_word(args)
    if not who:
        raise Refusal("maker_usage")
    person = arguments.person(turn, who, f"/maker {{}}: {text}", Role.MAKER)
    if person is None or (text.strip() and not _update(turn, person, text.strip())):
        return
    buttons = [[turn.button("urgent", f"/urgent #{person.id}")]]
    if person.telegram_id is None:
        buttons[0].append(turn.button("claim_link", f"/invite #{person.id}"))
    turn.post.text(makers.record(turn, person), [*buttons, turn.undo_row()])
    unticked.ask_if_collected(turn, [Held(*each) for each in turn.answer.get("held", [])])


def _update(turn: Turn, person: Person, text: str) -> bool:
    """False after asking something instead."""
    uow = turn.uow
    word, rest = arguments.first_word(text)
    if arguments.keyword(word, "notes"):
        operations.set_notes(uow, person, within(rest, NOTES_LENGTH))
        return True
    reading = read_quantities(text, catalogue.vocabulary(uow))
    changes = amounts.read_exact(turn, text) if "visit" in turn.answer else None
    if changes is None and isinstance(reading, Understood):
        changes = stock.changes_in(reading.amounts)
    if changes is not None:
        if not stock.record(turn, person, changes, settled="visit" in turn.answer):
            return False
        if person.id != turn.person.id:
            Recipient(uow, person, Priority.NOTICE).say("stock.set_for_you", stock=person.stock)
        return True
    if not locating.is_place(turn, text):
        raise Refusal("maker_usage")
    if found := locating.locate(turn, f"/maker #{person.id}:", text):
        operations.move(uow, person, found.pair)
    return found is not None


def remove(turn: Turn, args: str) -> None:
    """`/remove WHO [ROLE] [yes]`"""
    who, word = arguments.last_word(args)
    sure = bool(who and arguments.keyword(word, "yes"))
    who = who if sure else args
    shorter, word = arguments.last_word(who)
    role = arguments.keyword(word, *Role) if shorter else None
    if not who:
        raise Refusal("remove_usage")
    person = arguments.person(turn, shorter if role else who, f"/remove {{}} {role or ''}")
    if person is None:
        return None
    roles, name = [Role(role)] if role else person.roles, turn.tr.name(person)
    shown = ", ".join(turn.tr.plain(f"role.{r}") for r in roles)
    if not sure:
        choice = turn.button("remove", f"/remove #{person.id} {role or ''} yes", name=name)
        load = progress.carried_by(turn.uow, person) if Role.DRIVER in roles else {}
        warning = turn.tr("people.on_board", name=name, amounts=load) if load else None
        key = "people.remove_sure" if person.telegram_id else "people.erase_sure"
        return turn.ask(lines(warning, turn.tr(key, name=name, roles=shown)), [choice])
    if person.telegram_id is None:  # they cannot send /forget themselves
        privacy.forget(turn.uow, person)
        journal.final(turn.uow, "removal")
    else:
        members.remove(turn.uow, person, roles)
    if person.telegram_id is not None and person.id != turn.person.id:
        recipient = Recipient(turn.uow, person, Priority.NOTICE)
        recipient.say(
            "people.you_were_removed",
            roles=", ".join(recipient.tr.plain(f"role.{r}") for r in roles),
        )
        menu.keep_current(recipient)
    return turn.done("people.removed", name=name, roles=shown)


def _link(turn: Turn, code: str) -> str:
    return f"https://t.me/{turn.services.username}?start={code}"
