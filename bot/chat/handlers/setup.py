"""A coordinator's checklist and settings."""

from markupsafe import Markup
from pydantic import ValidationError

from bot.chat import arguments
from bot.chat.reading.shifts import read_clock
from bot.chat.recipient import Recipient, to_coordinators
from bot.chat.translator import clock, lines, paragraphs
from bot.chat.turn import Turn
from bot.dispatch import pace
from bot.dispatch.operations.community import change_settings
from bot.dispatch.refusal import Refusal
from bot.dispatch.settings import Adjustable
from bot.dispatch.unit_of_work import UnitOfWork
from storage import community, people
from storage.people import Role

_TIMES = ("cutoff", "start")
_SWITCHES = ("even", "learning")
_NAMES = ("noise", "method", "unticked")


def welcome(turn: Turn) -> None:
    checklist(turn, "", lead=turn.tr("welcome.coordinator"))


def checklist(recipient: Recipient, args: str, lead: str | None = None) -> None:
    uow, tr, steps = recipient.uow, recipient.tr, _steps(recipient.uow)
    listing = lines(
        *(
            f"✅ {label}" if done else f"⬜ {label}: {command}"
            for step, (command, done) in steps.items()
            if (label := tr.plain(f"setup.{step}"))
        )
    )
    to_do = [
        [recipient.button(f"setup_{s}", command)]
        for s, (command, done) in steps.items()
        if not done
    ]
    ending = tr(
        "setup.then" if to_do else "setup.ready",
        cutoff=clock(uow.settings.cutoff),
        zone=uow.zone.key,
    )
    ready = [[recipient.button("status", "/status"), recipient.button("preview", "/solve")]]
    if not to_do:
        community.first_time(uow.db, "ready", uow.now)
    recipient.post.text(paragraphs(lead, listing, ending), to_do or ready)


def announce_if_ready(uow: UnitOfWork) -> None:
    ready = all(done for _, done in _steps(uow).values())
    if ready and community.first_time(uow.db, "ready", uow.now):
        for recipient in to_coordinators(uow):
            checklist(recipient, "")


def _steps(uow: UnitOfWork) -> dict[str, tuple[str, bool]]:
    return {
        "origin": ("/origin", uow.settings.origin is not None),
        "destination": ("/destination", uow.settings.destination is not None),
        "makers": ("/invite maker", people.any_with_role(uow.db, Role.MAKER)),
        "drivers": ("/invite driver", people.any_with_role(uow.db, Role.DRIVER)),
    }


def set_value(turn: Turn, args: str) -> None:
    name, text = arguments.first_word(args.replace("=", " ").lower())
    if not name:
        return _list(turn)
    if name not in Adjustable.model_fields:
        raise Refusal("no_such_setting", word=name[:40], names=", ".join(Adjustable.model_fields))
    rule = turn.tr(f"setting.{name}")
    if text:
        try:
            value = getattr(Adjustable.model_validate({name: _read(name, text)}), name)
        except ValidationError:
            raise Refusal("bad_setting", name=name, word=text[:40], rule=rule) from None
        if change_settings(turn.uow, **{name: value}):
            rule = turn.tr("setup.cutoff_passed")
    return turn.post.text(lines(_line(turn, name), rule), [turn.undo_row()])


def _read(name: str, text: str) -> object:
    """None for text that is no value at all."""
    if name in _TIMES:
        time = read_clock(text)
        return time and time.hour * 60 + time.minute
    if name in _SWITCHES:
        answer = arguments.keyword(text, "yes", "no")
        return answer and answer == "yes"
    if name in _NAMES:
        return text
    if name == "max_minutes":
        return arguments.minutes(text)
    number = arguments.decimal(text.removesuffix("%").strip() if name == "reliability" else text)
    return number / 100 if name == "reliability" and number and number > 1 else number


def _line(turn: Turn, name: str) -> Markup:
    value = getattr(turn.uow.settings, name)
    if name in _TIMES:
        value = clock(value)
    elif name in _SWITCHES:
        value = turn.tr.plain("format.on" if value else "format.off")
    elif name not in _NAMES:
        value = f"{value:g}"
    return Markup("<b>{}</b> {}").format(name, value)


def _list(turn: Turn) -> None:
    tr, used = turn.tr, pace.in_use(turn.uow)
    listing = [
        _line(turn, name) + " – " + tr(f"setting_short.{name}") for name in Adjustable.model_fields
    ]
    learned = tr(
        "setup.learned",
        count=used.intervals,
        slowdown=round(used.slowdown, 2),
        service=round(used.service_minutes, 1),
    )
    turn.post.text(
        paragraphs(lines(*listing), learned if used.intervals else None, tr("setup.how_to_set"))
    )
