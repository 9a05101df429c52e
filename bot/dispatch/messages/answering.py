"""Taking messages off the coordinators' list."""

from bot.dispatch.operations import journal
from bot.dispatch.operations.journal import operation
from bot.dispatch.unit_of_work import UnitOfWork
from storage import relays
from storage.relays import Relay


def note_answer(uow: UnitOfWork, answer: Relay) -> list[Relay]:
    """People write one question in several lines, so it settles all that its writer had seen."""
    assert answer.recipient_id is not None
    settled = []
    for relay in relays.unanswered_from(uow.db, answer.recipient_id):
        if relay.at <= answer.at and relays.copy_of(uow.db, relay.id, answer.sender_id):
            relay.unanswered, relay.answered_by = False, answer.sender_id
            settled.append(relay)
    return settled


@operation("dismissal")
def dismiss(uow: UnitOfWork, sender_id: int, up_to: Relay | None = None) -> int:
    """Returns how many. What they wrote after `up_to` stays, as nobody has looked at it."""
    listed = relays.unanswered_from(uow.db, sender_id)
    seen = [relay for relay in listed if up_to is None or relay.at <= up_to.at]
    for relay in seen:
        journal.change(uow, relay, unanswered=False)
    return len(seen)
