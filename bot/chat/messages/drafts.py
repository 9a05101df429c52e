"""Holds what someone wrote until they say who it is for. A button has no room for it."""

from sqlmodel import col, delete, select

from bot.chat.turn import Turn
from bot.dispatch.messages.retention import DRAFT_LASTS
from storage import relays
from storage.relays import Relay, Stage

_KEPT = 30


def of_message(turn: Turn, text: str) -> Relay:
    """The draft of the message being handled, or of the one whose question a tap answers."""
    draft = existing(turn) or _new(turn)
    draft.text = text
    return draft


def existing(turn: Turn) -> Relay | None:
    message_id = turn.source["message_id"]
    same = (Relay.sender_id == turn.person.id, Relay.message_id == message_id)
    return relays.latest(turn.uow.db, *same, Relay.stage == Stage.DRAFT) if message_id else None


def has_files(turn: Turn) -> bool:
    draft = existing(turn)
    return bool(draft and draft.files)


def sent_before(turn: Turn) -> Relay | None:
    """What an edited message became the first time."""
    same = (Relay.sender_id == turn.person.id, Relay.message_id == turn.source["message_id"])
    return relays.latest_sent(turn.uow.db, *same) if turn.source["edited"] else None


def numbered(turn: Turn, number: int) -> Relay | None:
    """Their own, also if it has been sent since."""
    found = turn.uow.db.get(Relay, number)
    if found and found.sender_id == turn.person.id and turn.uow.now - found.at < DRAFT_LASTS:
        return found
    return None


def _new(turn: Turn) -> Relay:
    db, attached = turn.uow.db, turn.incoming.attachment
    drafts = (Relay.sender_id == turn.person.id, Relay.stage == Stage.DRAFT)
    surplus = select(Relay.id).where(*drafts).order_by(col(Relay.id).desc()).offset(_KEPT)
    db.exec(delete(Relay).where(col(Relay.id).in_(surplus)))
    corrects = sent_before(turn) is not None
    draft = Relay(
        sender_id=turn.person.id,
        at=turn.uow.now,
        message_id=turn.source["message_id"],
        album=turn.incoming.album,
        files=[list(attached)] if attached and not corrects else [],
        corrects=corrects,
    )
    db.add(draft)
    db.flush()
    return draft
