"""What a maker has, where, and when they are in."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime

from bot.dispatch import stock
from bot.dispatch.operations import journal, road
from bot.dispatch.operations.journal import operation
from bot.dispatch.rules import hours
from bot.dispatch.rules.hours import Stretch
from bot.dispatch.stock import Change
from bot.dispatch.unit_of_work import UnitOfWork
from storage.ledger import Entry
from storage.people import Person
from storage.routes import State, Visit

_WEEKDAYS = set("0123456")


@operation("stock")
def report(
    uow: UnitOfWork,
    maker: Person,
    changes: Iterable[Change],
    *,
    at: datetime | None = None,
    message_id: int | None = None,
    before_visit: Visit | None = None,
) -> Entry:
    """`before_visit` is a stop to which the driver had not yet been when this was counted."""
    if before_visit and before_visit.state == State.DONE:
        taken = before_visit.collected
        changes = [(i, n if adds else max(0, n - taken.get(i, 0)), adds) for i, n, adds in changes]
    elif (
        before_visit and before_visit.state == State.OPEN and before_visit.route.over_at <= uow.now
    ):
        road.tick(uow, before_visit, None, at=None, answered=True)
    waited = stock.waited(maker)
    entry = stock.record(uow, maker, changes, at=at, message_id=message_id)
    journal.step(uow, "report", entry=entry.id, **waited)
    journal.touch(uow, maker)
    return entry


@operation("stock")
def correct(uow: UnitOfWork, maker: Person, entry: Entry, changes: Iterable[Change]) -> None:
    was = {"before": entry.changes, "was_undone": entry.undone, **stock.waited(maker)}
    stock.correct(uow, maker, entry, changes)
    journal.step(uow, "correction", entry=entry.id, after=entry.changes, **was)
    journal.touch(uow, maker)


def move(uow: UnitOfWork, maker: Person, home: tuple[float, float], notes: str = "") -> None:
    """Notes that come with an address replace the old ones."""
    moving = operation("home" if maker.home else "first_home")(journal.change)
    moving(uow, maker, lat=home[0], lon=home[1], notes=notes or maker.notes)


@operation("notes")
def set_notes(uow: UnitOfWork, maker: Person, notes: str) -> None:
    journal.change(uow, maker, notes=notes)


@operation("hours")
def set_hours(
    uow: UnitOfWork,
    maker: Person,
    usual: Sequence[Stretch] | None,
    exceptions: Mapping[str, Sequence[Stretch]] | None,
) -> None:
    """None leaves the usual hours as they are, or drops every exception. Exceptions add up."""
    kept: dict[str, list[int]] = {}
    if exceptions is not None:
        passed = uow.yesterday.isoformat()
        kept = {key: own for key, own in maker.hours_on.items() if len(key) == 1 or key >= passed}
        if usual is not None and kept.keys() >= _WEEKDAYS:  # or the new ones would hold on no day
            kept = {key: own for key, own in kept.items() if key not in _WEEKDAYS}
        kept |= {key: hours.flattened(stretches) for key, stretches in exceptions.items()}
    flat = maker.hours if usual is None else hours.flattened(usual)
    journal.change(uow, maker, hours=[] if flat == list(hours.ALL_DAY) else flat, hours_on=kept)
