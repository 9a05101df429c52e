"""Bringing a spreadsheet's makers in. The same rows a second time change nothing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from sqlmodel import col, or_, select

from bot.dispatch import changes, stock
from bot.dispatch.text import NAME_LENGTH, folded, one_line
from bot.dispatch.unit_of_work import UnitOfWork
from bot.sheets import MakerRow
from storage.columns import Counts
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


def apply(uow: UnitOfWork, rows: Sequence[MakerRow]) -> None:
    for difference in list(differences(uow, rows)):
        row, maker = difference.row, difference.person
        if maker is None:
            maker = Person(sheet_key=row.key, telegram_id=row.telegram_id, last_seen=uow.now)
            uow.db.add(maker)
        maker.is_maker = True
        for name, value in difference.details.items():
            setattr(maker, name, value)
        uow.db.flush()
        if difference.stock:
            stock.record(uow, maker, [(item, n, False) for item, n in difference.stock.items()])
        if difference.person:
            _follow(uow, maker, difference)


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


def _follow(uow: UnitOfWork, maker: Person, difference: Difference) -> None:
    if maker.telegram_id is None:
        maker.last_seen = uow.now
    changes.stock_changed(uow, maker, corrected=False)
    if {"lat", "lon"} & set(difference.details):
        changes.maker_moved(uow, maker)
    elif "notes" in difference.details:
        changes.details_changed(uow, maker)
