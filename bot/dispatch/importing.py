"""Bringing a spreadsheet's makers in. The same rows a second time change nothing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from sqlmodel import col, or_, select

from bot.dispatch import progress
from bot.dispatch.operations import journal, makers
from bot.dispatch.operations.journal import operation
from bot.dispatch.stock import Change
from bot.dispatch.text import NAME_LENGTH, folded, one_line
from bot.dispatch.unit_of_work import UnitOfWork
from bot.sheets import MakerRow
from storage import queues
from storage.columns import Counts
from storage.operations import Operation
from storage.people import Person


@dataclass(frozen=True)
class Difference:
    row: MakerRow
    person: Person | None
    details: dict[str, Any]  # a Person's fields that would change
    stock: Counts  # new totals, zeros included

    @property
    def is_new(self) -> bool:
        return self.person is None or not self.person.is_maker


class Held(NamedTuple):
    """New totals that await an answer: a driver may have been to this stop without ticking it."""

    visit_id: int
    changes: Sequence[Change]


def key_of(maker: Person) -> str:
    """What an export puts in the id column."""
    return maker.sheet_key or f"tg-{maker.telegram_id}"


def differences(uow: UnitOfWork, rows: Sequence[MakerRow]) -> Iterator[Difference]:
    keys = col(Person.sheet_key).in_([key for row in rows for key in (row.key, _own_key(row))])
    ids = col(Person.telegram_id).in_([row.telegram_id for row in rows if row.telegram_id])
    known = uow.db.exec(select(Person).where(or_(keys, ids))).all()
    by_key = {person.sheet_key: person for person in known}
    by_telegram = {person.telegram_id: person for person in known if person.telegram_id}
    for row in rows:
        if (holder := by_key.get(row.key)) and _is_someone_else(row, holder):
            row = replace(row, key=_own_key(row))
        person = by_telegram.get(row.telegram_id or 0) or by_key.get(row.key)
        held = person or Person()
        details = {k: v for k, v in _details(row, held).items() if v != getattr(held, k)}
        counts = {item: n for item, n in row.stock.items() if n != held.stock.get(item, 0)}
        if details or counts or not held.is_maker:
            yield Difference(row, person, details, counts)


@operation("import")
def begin(uow: UnitOfWork, by: Person, sheet: dict[str, Any]) -> None:
    """A job does the work, as parts of this operation."""
    journal.step(uow, "parts")
    queues.add_job(uow.db, "import_sheet", by.id, operation=journal.number(uow), **sheet)


def apply(uow: UnitOfWork, rows: Sequence[MakerRow], part_of: int | None = None) -> list[Held]:
    """Each row is a part of that operation, so that one which cannot be undone spoils no other."""
    whole, held = uow.db.get(Operation, part_of) if part_of else None, []
    for difference in list(differences(uow, rows)):
        if whole:
            journal.begin(uow, uow.db.get_one(Person, whole.person_id), part_of=whole.id)
        held += _bring_in(uow, difference)
        journal.end(uow)
    return held


@operation("import")
def _bring_in(uow: UnitOfWork, difference: Difference) -> list[Held]:
    row, maker = difference.row, difference.person
    if maker is None:
        maker = Person(sheet_key=row.key, telegram_id=row.telegram_id)
        uow.db.add(maker)
        uow.db.flush()
        journal.step(uow, "imported", person=maker.id)
    if maker.telegram_id is None or maker.last_seen is None:
        maker.last_seen = uow.now
    journal.change(uow, maker, is_maker=True, **difference.details)
    totals: list[Change] = [(item, count, False) for item, count in difference.stock.items()]
    if totals and (visit := progress.maybe_collected(uow, maker, totals, uow.now)):
        return [Held(visit.id, totals)]
    if totals:
        makers.report(uow, maker, totals)
    return []


def _is_someone_else(row: MakerRow, holder: Person) -> bool:
    """Two unrelated sheets may both number their rows 1, 2, 3."""
    moved = row.lat is not None and (row.lat, row.lon) != holder.home
    return moved and holder.telegram_id is None and folded(row.name) != folded(holder.name)


def _own_key(row: MakerRow) -> str:
    return f"{row.key} {folded(row.name)}"


def _details(row: MakerRow, person: Person) -> dict[str, Any]:
    """An empty cell leaves things as they are. Someone on Telegram keeps their own name."""
    given: dict[str, Any] = {"notes": one_line(row.door_notes), "phone": one_line(row.phone)}
    if person.telegram_id is None or not person.name:
        given["name"] = one_line(row.name)[:NAME_LENGTH]
    place = {} if row.lat is None else {"lat": row.lat, "lon": row.lon}
    return {name: value for name, value in given.items() if value} | place
