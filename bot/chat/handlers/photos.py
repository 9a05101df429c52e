"""Drivers' photos, kept as proof of a stop."""

from bot.chat import relaying
from bot.chat.turn import Turn
from bot.dispatch import progress
from bot.dispatch.operations import road
from storage import operations
from storage.operations import Operation
from storage.routes import Visit


def keep_as_proof(turn: Turn) -> bool:
    if (visit := _stop(turn)) is None or turn.incoming.file is None:
        return False
    road.keep_photo(turn.uow, visit, turn.incoming.file.id)
    key = "road.photos_saved" if turn.incoming.album else "road.photo_saved"
    buttons = [turn.undo_row(), *relaying.buttons(turn, turn.incoming.text)]
    turn.say(key, buttons, number=visit.number, name=turn.tr.name(visit.maker))
    return True


def continues_album(turn: Turn) -> bool:
    """An album arrives as several messages. It gets one reply, and one Undo takes it all back."""
    uow, incoming = turn.uow, turn.incoming
    same = Operation.album == incoming.album
    first = operations.latest(uow.db, turn.person.id, same) if incoming.album else None
    if first is None or incoming.text:
        return False
    if first.kind in ("photo", "tick") and incoming.file and (visit := _stop(turn)):
        uow.operation, kind = first, first.kind
        road.keep_photo(uow, visit, incoming.file.id)
        first.kind = kind
    elif incoming.file and (asked := turn.dialogue()) and "photos" in asked.data:
        asked.data = asked.data | {"photos": [*asked.data["photos"], incoming.file.id]}
    if uow.operation is not first:
        uow.operation = None
    return True


def sent_with(turn: Turn) -> list[str]:
    """The photos of a message whose caption is a command, also after a question about it."""
    own = [turn.incoming.file.id] if turn.incoming.kind == "photo" and turn.incoming.file else []
    return own or list(turn.answer.get("photos", []))


def _stop(turn: Turn) -> Visit | None:
    """The one they ticked last, or else the one they are at."""
    route = progress.current(turn.uow, turn.person) if turn.person.is_driver else None
    if route is None or (turn.person.is_maker and turn.incoming.text and not route.under_way):
        return None  # the latter is a maker's report with a picture
    return route.ticked[-1] if route.ticked else route.open[0]
