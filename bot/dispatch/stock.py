"""What each maker has waiting. Stock is the replay of their ledger entries."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from typing import Any

from bot.dispatch.refusal import Refusal
from bot.dispatch.unit_of_work import UnitOfWork
from storage import ledger
from storage.columns import Counts
from storage.ledger import Entry
from storage.people import Person

MAX_STOCK = 1_000_000

Change = Sequence[Any]
"""An item, a count, and True to add the count or False to make it the total."""


def total(many: Iterable[Counts]) -> Counts:
    summed: Counter[str] = Counter()
    for counts in many:
        summed.update(counts)
    return dict(+summed)


def less(counts: Counts, taken: Counts) -> Counts:
    return dict(Counter(counts) - Counter(taken))


def common(counts: Counts, other: Counts) -> Counts:
    return dict(Counter(counts) & Counter(other))


def record(
    uow: UnitOfWork,
    maker: Person,
    changes: Iterable[Change],
    *,
    at: datetime | None = None,
    message_id: int | None = None,
    visit_id: int | None = None,
) -> Entry:
    entry = Entry(
        person_id=maker.id,
        at=at or uow.now,
        changes=[list(change) for change in changes],
        before=maker.stock,
        message_id=message_id,
        visit_id=visit_id,
    )
    _settle(maker, _apply(maker.stock, entry.changes), entry.at)
    uow.db.add(entry)
    uow.db.flush()
    return entry


def correct(uow: UnitOfWork, maker: Person, entry: Entry, changes: Iterable[Change]) -> None:
    """As if the entry had said this all along. Later entries still apply on top of it."""
    entry.changes = [list(change) for change in changes]
    entry.undone = False
    _replay(uow, maker, entry)


def undo(uow: UnitOfWork, maker: Person, entry: Entry) -> None:
    entry.undone = True
    _replay(uow, maker, entry)


def waited(maker: Person) -> dict[str, str | None]:
    """Their place in the queue, as `resume` takes it."""
    times = {"waiting_since": maker.waiting_since, "skipped_since": maker.skipped_since}
    return {name: time.isoformat() if time else None for name, time in times.items()}


def resume(maker: Person, place: Mapping[str, Any]) -> None:
    """Stock that comes back has not lost its place in the queue."""
    if maker.waiting_since and (since := place.get("waiting_since")):
        maker.waiting_since = min(maker.waiting_since, datetime.fromisoformat(since))
    if maker.waiting_since and (skipped := place.get("skipped_since")):
        maker.skipped_since = date.fromisoformat(skipped)


def as_of(uow: UnitOfWork, moment: datetime) -> dict[int, Counts]:
    """The stock at that moment of each maker whose stock has changed since."""
    return {entry.person_id: entry.before for entry in reversed(ledger.since(uow.db, moment))}


def _replay(uow: UnitOfWork, maker: Person, first: Entry) -> None:
    counts = first.before
    for entry in ledger.onwards(uow.db, first):
        entry.before = counts
        if not entry.undone:
            counts = _apply(counts, entry.changes)
    _settle(maker, counts, first.at)


def _apply(counts: Counts, changes: Iterable[Change]) -> Counts:
    counts = dict(counts)
    for item, count, adds in changes:
        counts[item] = max(0, counts.get(item, 0) + count if adds else count)
        if counts[item] > MAX_STOCK:
            raise Refusal("too_many", most=MAX_STOCK)
    return {item: count for item, count in counts.items() if count}


def _settle(maker: Person, counts: Counts, at: datetime) -> None:
    maker.stock = counts
    maker.waiting_since = (maker.waiting_since or at) if counts else None
    if not counts:
        maker.skipped_since = None
