"""Setting homes, depots and a driver's own start and end."""

from markupsafe import Markup

from bot.chat import arguments, locating
from bot.chat.announcing.makers import note_told
from bot.chat.handlers import setup
from bot.chat.translator import lines, paragraphs
from bot.chat.turn import Turn
from bot.chat.wording import makers
from bot.chat.wording.examples import example
from bot.delivery.outbox import Button
from bot.dispatch.operations import community as shared
from bot.dispatch.operations import makers as operations
from bot.dispatch.operations import profile
from bot.dispatch.refusal import Refusal
from bot.dispatch.text import NOTES_LENGTH, one_line, within
from bot.roads.places import Place, read_place
from storage import community, plans
from storage.community import Centre

_ROUGH_METRES = 100
_TAKE_A_PLACE = ("/home", "/origin", "/destination", "/centre", "/from", "/to", "/maker")


def pin_received(turn: Turn) -> None:
    lat, lon = turn.incoming.point or (0, 0)
    place = f"{lat:.7f},{lon:.7f} {one_line(turn.incoming.text)}".strip()
    dialogue = turn.dialogue()
    if dialogue and dialogue.prompt.startswith(_TAKE_A_PLACE):
        command = f"{dialogue.prompt} {place}"
        turn.answer = {} if dialogue.choices else dialogue.data
        doubt = _doubt(turn)
        if not (doubt and turn.asks_first("pin", doubt, turn.button("use_this", command))):
            turn.run(command)
    else:
        _which_place(turn, place)


def _doubt(turn: Turn) -> Markup | None:
    """About a pin that may not be where they mean."""
    if turn.incoming.forwarded:
        return turn.tr("place.forwarded")
    rough = turn.incoming.accuracy > _ROUGH_METRES
    return (
        turn.tr("place.rough", distance=turn.tr.distance(turn.incoming.accuracy)) if rough else None
    )


def place_typed(turn: Turn, text: str) -> bool:
    """Whether the message was a place: coordinates, a link, or a maker's street address."""
    if read_place(text, locating.near(turn)) is None and not (
        turn.person.is_maker and locating.is_address(turn, text)
    ):
        return False
    _which_place(turn, one_line(text))
    return True


def _which_place(turn: Turn, place: str) -> None:
    person = turn.person
    uses = ["home"] if person.is_maker else []
    if person.is_coordinator and (turn.uow.settings.missing or not uses):
        uses += ["origin", "destination"]
    if person.is_driver and not person.is_maker:
        uses += ["from", "to"]
    if uses != ["home"]:
        choices = [turn.button(f"is_{use}", f"/{use} {place}") for use in uses]
        return turn.ask(lines(_doubt(turn), turn.tr("place.which")), choices)
    # /home has questions and refusals of its own for an address, or a place that will not do.
    point = Place(*pin) if (pin := turn.incoming.point) else read_place(place, locating.near(turn))
    usable = isinstance(point, Place) and not locating.is_far(turn, point)
    if usable and (person.home or _doubt(turn)):
        question = lines(_doubt(turn), turn.tr("place.move_home") if person.home else None)
        label = "move_home" if person.home else "use_this"
        return turn.ask(question, [turn.button(label, f"/home {place}")])
    return turn.run(f"/home {place}")


def home(turn: Turn, args: str) -> None:
    maker, tr = turn.person, turn.tr
    if not (found := locating.locate(turn, "/home", args)):
        return
    first = maker.home is None
    operations.move(turn.uow, maker, found.pair, within(found.notes, NOTES_LENGTH))
    next_step = tr("place.now_report", example=example(turn))
    more = paragraphs(
        makers.stock_now(turn, maker) if maker.stock else next_step if first else None,
        tr("place.notes_kept", notes=maker.notes) if maker.notes else tr("place.add_notes"),
    )
    locating.confirm(turn, found, "place.home_set", more, first=first)
    note_told(turn.uow, maker)


def origin(turn: Turn, args: str) -> None:
    _depot(turn, "origin", args)


def destination(turn: Turn, args: str) -> None:
    _depot(turn, "destination", args)


def _depot(turn: Turn, which: str, args: str) -> None:
    if not (found := locating.locate(turn, f"/{which}", args, anywhere=which == "origin")):
        return
    setting_up = bool(turn.uow.settings.missing)
    shared.change_settings(turn.uow, **{which: found.pair, f"{which}_name": found.name})
    out = turn.tr("place.routes_follow") if plans.days_sent(turn.uow.db, turn.uow.today) else None
    locating.confirm(turn, found, f"place.{which}_set", out, first=setting_up)
    if setting_up:
        setup.checklist(turn, "")


def centre(turn: Turn, args: str) -> None:
    """Lists, adds or removes the further destinations."""
    db, tr = turn.uow.db, turn.tr
    word, rest = arguments.first_word(args)
    if arguments.keyword(word, "remove"):
        if (old := db.get(Centre, arguments.whole(rest.removeprefix("#")) or 0)) is None:
            raise Refusal("no_such_centre")
        shared.remove_centre(turn.uow, old)
    elif args:
        args = rest if arguments.keyword(word, "add") else args
        if not (found := locating.locate(turn, "/centre add", args)):
            return
        shared.add_centre(turn.uow, found.name, found.pair)
        locating.confirm(turn, found, "place.centre_set")
    centres = community.centres(db)
    listing = (locating.link(f"#{c.id} {c.name}", (c.lat, c.lon)) for c in centres)
    buttons: list[list[Button]] = [[turn.button("add_centre", "/centre add")]]
    buttons += [[turn.button("remove", f"/centre remove {c.id}", name=f"#{c.id}")] for c in centres]
    turn.post.text(lines(tr("place.centres", count=len(centres)), *listing), buttons)


def starts_at(turn: Turn, args: str) -> None:
    _own_end(turn, "from", "starts_at", args)


def ends_at(turn: Turn, args: str) -> None:
    _own_end(turn, "to", "ends_at", args)


def _own_end(turn: Turn, command: str, field: str, args: str) -> None:
    if arguments.keyword(args, "none"):
        profile.set_car(turn.uow, turn.person, **{field: []})
        turn.done(f"place.{command}_cleared")
    elif found := locating.locate(turn, f"/{command}", args):
        profile.set_car(turn.uow, turn.person, **{field: list(found.pair)})
        locating.confirm(turn, found, f"place.{command}_set")
