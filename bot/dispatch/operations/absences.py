"""Being away, resting a series and closing a day: each adds dates to a set, or takes some out."""

from collections.abc import Iterable
from datetime import date

from bot.dispatch.operations import journal
from bot.dispatch.operations.journal import operation
from bot.dispatch.rules import dates
from bot.dispatch.unit_of_work import UnitOfWork
from storage import absences, routes
from storage.absences import EVERYONE, Absence
from storage.people import Person, Role


@operation("away")
def go_away(uow: UnitOfWork, maker: Person, days: Iterable[date]) -> None:
    add(uow, maker.id, Role.MAKER, days)


@operation("away")
def come_back(uow: UnitOfWork, maker: Person, days: Iterable[date]) -> None:
    remove(uow, maker.id, Role.MAKER, days)


@operation("closing")
def close(uow: UnitOfWork, days: Iterable[date]) -> None:
    add(uow, None, EVERYONE, days := set(days))
    journal.at_stake(
        uow, [i for run in dates.as_ranges(days) for i in routes.open_ids(uow.db, *run)]
    )


@operation("closing")
def reopen(uow: UnitOfWork, days: Iterable[date]) -> None:
    remove(uow, None, EVERYONE, days)


def add(uow: UnitOfWork, person_id: int | None, role: str, days: Iterable[date]) -> None:
    """Ranges already there are left as they are, so that each can be undone by itself."""
    known = dates.expanded(absences.ranges(uow.db, person_id, role, uow.yesterday))
    for first, last in dates.as_ranges(set(days) - known):
        journal.add(uow, Absence(person_id=person_id, role=role, first=first, last=last))


def remove(uow: UnitOfWork, person_id: int | None, role: str, days: Iterable[date]) -> None:
    days = set(days)
    for row in absences.of(uow.db, person_id, role, uow.yesterday):
        held = dates.expanded([(row.first, row.last)])
        if held & days:
            journal.delete(uow, row)
            add(uow, person_id, role, held - days)
