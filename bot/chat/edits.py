"""An edit corrects what the message did, and does nothing else."""

import hashlib
from datetime import timedelta

from sqlmodel import col

from bot.chat.turn import Turn
from bot.dispatch.operations import undoing
from bot.dispatch.refusal import Refusal
from storage import operations
from storage.operations import Operation
from storage.routes import Visit

_EDITABLE_FOR = timedelta(days=2)  # in Telegram. A reaction makes older messages look edited.
# Taken back and done anew. A report is corrected in its place, and a relayed message sent again.
_REDONE = {
    *("shifts", "away", "hours", "home", "first_home", "notes", "phone", "car"),
    *("preference", "settings", "value"),
}
_CORRECTED = {"stock", "message"}


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def is_repeat(turn: Turn) -> bool:
    """Whether the text is as it was, or must be taken to be."""
    if said := _latest(turn, Operation.digest != ""):
        return said.digest == digest(turn.incoming.text)
    return not turn.incoming.text or turn.uow.now - turn.written > _EDITABLE_FOR


def apply(turn: Turn) -> None:
    """Whatever the edit should not have done is rolled back by the refusal."""
    uow, text, record = turn.uow, turn.incoming.text, turn.uow.operation
    said = _latest(turn, Operation.digest != "")
    acted = col(Operation.kind).not_in(("", "photo"))
    # Once an edit is undone, what the message did before it stands again.
    did = _latest(turn, acted & col(Operation.undone).is_(False)) or _latest(turn, acted)
    if record is None or not (text or did):
        return
    if did and (visit := _stop_ticked(turn, did)):
        raise Refusal("edit_of_tick", number=visit.number)  # sent anew, it would tick the next
    if not did and _latest(turn, Operation.kind == "photo") and not text.lstrip().startswith("/"):
        return  # the caption of a stop's photo meant nothing, and still does not
    if not (said or did) or (did and did.kind not in _REDONE | _CORRECTED):
        raise Refusal("send_anew")
    redoing = did is not None and did.kind in _REDONE and not did.undone
    overtaken = not (redoing or (did and did.kind in _CORRECTED)) and _has_acted_since(turn)
    if did and redoing:
        undoing.take_back(uow, did, to_correct=True)
    prefix = _latest(turn, Operation.prefix != "")
    if prefix and text and not text.lstrip().startswith("/"):
        turn.complete(prefix.prefix, text)
    else:
        turn.run(text)
    strayed = did is not None and record.kind not in (did.kind, "")
    if strayed or (redoing and not record.kind):
        raise Refusal("edit_unread")
    on_the_road = any(
        v.route.driver_id == turn.person.id and v.route.under_way for v in uow.taken_off
    )
    if (record.kind and overtaken) or (record.kind == "shifts" and on_the_road):
        raise Refusal("edit_too_late")


def _latest(turn: Turn, condition: object) -> Operation | None:
    same = Operation.message_id == turn.incoming.message_id
    return operations.latest(turn.uow.db, turn.person.id, same, condition)


def _stop_ticked(turn: Turn, did: Operation) -> Visit | None:
    """The one stop of their route that the message ticked, if that tick stands."""
    visits = [turn.uow.db.get(Visit, s["visit"]) for s in did.steps if s["undo"] == "tick"]
    visit = visits[0] if len(visits) == 1 else None
    stands = visit and visit.ticked_by == did.id and visit.route.driver_id == turn.person.id
    return visit if stands else None


def _has_acted_since(turn: Turn) -> bool:
    later = col(Operation.message_id) > (turn.incoming.message_id or 0)
    stands = (Operation.kind != "", col(Operation.undone).is_(False))
    return operations.latest(turn.uow.db, turn.person.id, later, *stands) is not None
