"""From one row of cells to one maker."""

import hashlib
import re

from bot.roads.places import Place
from bot.sheets.cells import Row, words
from bot.sheets.columns import Columns
from bot.sheets.errors import BadRow
from bot.sheets.headers import STOCK
from bot.sheets.limits import MAX_QUANTITY, MAX_TEXT
from bot.sheets.locating import Locator
from bot.sheets.numbers import amounts, counts, decimal_mark
from bot.sheets.records import MakerRow
from bot.sheets.vocabulary import TOTALS, listed

_TOTALS = listed(TOTALS)
# What a spreadsheet leaves of a long number, or of a formula that failed.
_SPOILT = re.compile(r"\d[.,]\d+E\+\d+|#(?:REF!|N/A|VALUE!|NAME\?|DIV/0!)")
_MAX_TELEGRAM_ID = 2**52


class RowReader:
    def __init__(self, columns: Columns, near: Place | None) -> None:
        self._columns = columns
        self._table = table = columns.table
        self._stock_fields = [field for field in columns.chosen if field.startswith(STOCK)]
        numeric = [c for f in ("lat", "lon", "reward", *self._stock_fields) for c in columns.of(f)]
        self._mark = decimal_mark(cell for column in numeric for cell in table.values[column])
        self._locator = Locator(columns, near)

    def is_total(self, row: Row) -> bool:
        """A maker called "Total Print" has a place and a total has none."""
        opening = words(next(cell for cell in row.cells if cell)[:100])
        return bool(opening) and opening[0] in _TOTALS and not self._locator.is_home(row)

    def read(self, row: Row) -> tuple[MakerRow, list[BadRow]]:
        """The maker and any warnings. Raises BadRow if the row cannot go in."""
        self._check_shape(row)
        warnings: list[BadRow] = []
        given_id = self._id(row)
        name = " ".join(self._texts(row, "name") + self._columns.cells(row, "surname"))
        name = re.sub(r"\s*[\n\t]\s*", " ", name)
        if not name and not given_id and self._columns.of("name"):
            raise BadRow("no_name")
        place, address, was_swapped = self._locator.locate(row)
        if was_swapped:
            warnings.append(BadRow("swapped"))
        telegram_id = self._telegram_id(row, warnings)
        if place is None and not address:
            # An export lists makers who have not sent their pin yet.
            if not (telegram_id or (given_id and self._columns.of("telegram_id"))):
                raise BadRow("no_place")
            warnings.append(BadRow("unplaced"))
        maker = MakerRow(
            row=row.number,
            tab=self._table.name,
            key=given_id or _digest(name, place, address),
            has_id=bool(given_id),
            name=name or given_id or address or _digest(name, place, address),
            lat=place.lat if place else None,
            lon=place.lon if place else None,
            address=address,
            notes=" · ".join(self._texts(row, "notes")),
            phone=" / ".join(self._texts(row, "phone")),
            telegram_id=telegram_id,
            stock=self._stock(row),
            reward=self._reward(row),
        )
        return maker, warnings

    def _texts(self, row: Row, field: str) -> list[str]:
        """As typed: "Nan" is a name, though in a column of numbers it means none."""
        return list(filter(None, map(row.cell, self._columns.of(field))))

    def _check_shape(self, row: Row) -> None:
        if row.open_quote:
            raise BadRow("open_quote")
        if self._table.is_shifted(row):
            raise BadRow("extra_cells")
        for field, columns in self._columns.chosen.items():
            if any(len(row.cell(column)) > MAX_TEXT for column in columns):
                raise BadRow("too_long", column=self._columns.label(field), limit=MAX_TEXT)

    def _id(self, row: Row) -> str:
        cell = self._columns.cell(row, "id")
        if _SPOILT.fullmatch(cell):
            raise BadRow("bad_id", value=cell)
        return str(cell)

    def _telegram_id(self, row: Row, warnings: list[BadRow]) -> int | None:
        cell = self._columns.cell(row, "telegram_id")
        readings = [] if _SPOILT.fullmatch(cell) else counts(cell, None)
        if readings and 0 < readings[0] < _MAX_TELEGRAM_ID:
            return readings[0]
        if cell:
            warnings.append(BadRow("bad_telegram_id", value=cell))
        return None

    def _stock(self, row: Row) -> dict[str, int]:
        stock = {}
        for field in self._stock_fields:
            if cell := self._columns.cell(row, field):
                readings, column = counts(cell, self._mark), self._columns.label(field)
                if len(readings) > 1:
                    raise BadRow("ambiguous_number", value=cell, column=column)
                if not readings or readings[0] > MAX_QUANTITY:
                    raise BadRow("bad_quantity", value=cell, column=column, limit=MAX_QUANTITY)
                stock[field.removeprefix(STOCK)] = readings[0]
        return stock

    def _reward(self, row: Row) -> float | None:
        if not (cell := self._columns.cell(row, "reward")):
            return None
        readings = amounts(cell, self._mark)
        if len(readings) != 1:
            code = "ambiguous_number" if readings else "bad_reward"
            raise BadRow(code, value=cell, column=self._columns.label("reward"))
        return readings[0]


def _digest(name: str, place: Place | None, address: str) -> str:
    """The same for the same person at the same door, however the file spells them."""
    where = f"{place.lat:z.5f},{place.lon:z.5f}" if place else " ".join(words(address))
    identity = f"{' '.join(words(name)) or name}|{where}"
    return "s-" + hashlib.sha256(identity.encode()).hexdigest()[:12]
