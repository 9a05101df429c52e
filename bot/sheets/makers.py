"""Reading a spreadsheet of makers, a row at a time."""

import hashlib
import re
from collections.abc import Mapping, Sequence
from types import MappingProxyType

from bot.accents import words
from bot.roads.places import Place
from bot.sheets.cells import Row, amounts, counts, decimal_mark
from bot.sheets.columns import Columns, find_label
from bot.sheets.errors import (
    MAX_QUANTITY,
    MAX_ROWS,
    MAX_TEXT,
    BadRow,
    RowProblem,
    SheetError,
    SheetQuestion,
    excerpt,
)
from bot.sheets.files import read_tabs
from bot.sheets.headers import STOCK, Headers
from bot.sheets.locating import Locator, settle_place
from bot.sheets.records import MakerRow, MakerSheet
from bot.sheets.tables import Table, maker_tables
from bot.sheets.vocabulary import TOTALS, listed

_TOTALS = listed(TOTALS)
# What a spreadsheet leaves of a long number, or of a formula that failed.
_SPOILT = re.compile(r"\d[.,]\d+E\+\d+|#(?:REF!|N/A|VALUE!|NAME\?|DIV/0!)")
_MAX_TELEGRAM_ID = 2**52


def read_makers(
    data: bytes,
    filename: str,
    *,
    items: Mapping[str, Sequence[str]],
    near: Place | None = None,
    columns: Mapping[str, str] = MappingProxyType({}),
) -> MakerSheet:
    """The makers in a CSV or .xlsx file, and what is wrong with the rows left out.

    `items` gives each item's names by key. `near` is somewhere in the community's area.
    Raises SheetError for a file that cannot be used, and SheetQuestion where a column is in
    doubt: add the answer to `columns` and call again.
    """
    known = Headers(items)
    answers = dict(columns)
    tabs = read_tabs(data, filename)
    shown = [Table(tab, known) for tab in tabs if not tab.hidden]
    tables = maker_tables(shown, answers.pop("tab", None))
    _check_size(tables)
    _check_answers(answers, tables, known)
    builder = _SheetBuilder()
    for table in tables:
        try:
            builder.add(_settled(table, known, answers, near), near)
        except SheetQuestion as question:
            if question.field not in answers:
                raise
            # The answer named another tab's column, and asking again would never end.
            builder.sheet.problems.append(
                RowProblem(table.header.number, table.name, "unclear_tab")
            )
    sheet = builder.sheet
    if not sheet.rows and not sheet.problems and not any(t.name == "makers" for t in tables):
        raise SheetError("empty")
    passed_over = [tab for tab in tabs if tab.hidden] + [
        table for table in shown if not table.is_empty and table not in tables
    ]
    sheet.ignored_tabs = [str(tab.name) for tab in passed_over]
    return sheet


def _check_size(tables: list[Table]) -> None:
    total = 0
    for table in tables:
        total += len(table.rows)
        if total > MAX_ROWS:
            raise SheetError("too_many_rows", {"limit": MAX_ROWS})


def _check_answers(answers: Mapping[str, str], tables: list[Table], known: Headers) -> None:
    for field, header in answers.items():
        if field not in known.fields:
            raise SheetError("unknown_field", {"field": field, "fields": ", ".join(known.fields)})
        if header and all(find_label(table, header) is None for table in tables):
            headers = excerpt(", ".join(tables[0].labels), 300)
            raise SheetError("unknown_column", {"header": header, "headers": headers})


def _settled(
    table: Table, known: Headers, answers: Mapping[str, str], near: Place | None
) -> Columns:
    columns = Columns(table, known, answers)
    if table.rows:
        settle_place(columns, near)
        columns.settle_name()
        columns.settle_goods()
    return columns


class _SheetBuilder:
    """The rows of every tab, each maker once."""

    def __init__(self) -> None:
        self.sheet = MakerSheet()
        self._seen: dict[str | int, MakerRow] = {}  # by key and by Telegram id

    def add(self, columns: Columns, near: Place | None) -> None:
        sheet, table = self.sheet, columns.table
        ignored = (table.labels[column] for column in columns.free())
        sheet.ignored_columns = [*dict.fromkeys([*sheet.ignored_columns, *ignored])]
        for field, chosen in columns.chosen.items():
            if chosen:
                sheet.columns.setdefault(field, columns.label(field))
        reader = RowReader(columns, near)
        for row in table.rows:
            if reader.is_total(row):
                sheet.totals += 1
                continue
            try:
                maker, warnings = reader.read(row)
                if self._admit(maker):
                    sheet.warnings += [
                        RowProblem(row.number, table.name, w.code, w.details) for w in warnings
                    ]
            except BadRow as bad:
                sheet.problems.append(RowProblem(row.number, table.name, bad.code, bad.details))

    def _admit(self, maker: MakerRow) -> bool:
        identities: list[str | int] = [maker.key, *filter(None, [maker.telegram_id])]
        earlier = next((self._seen[i] for i in identities if i in self._seen), None)
        if earlier is None:
            self._seen |= dict.fromkeys(identities, maker)
            self.sheet.rows.append(maker)
        elif earlier == maker:
            self.sheet.repeats += 1
        else:
            raise BadRow("conflict", other_row=earlier.row, other_tab=earlier.tab or "")
        return earlier is None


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
