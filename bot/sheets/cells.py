"""Cells and rows as text, whatever kind of file they came from, and the numbers in them."""

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from bot.sheets.errors import MAX_COLUMNS, SheetError
from bot.sheets.vocabulary import BLANKS, listed

_INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069"
    "\ud800-\udfff\ufeff\ufffe\uffff]"
)
_LINE_BREAK = re.compile("\r\n?|[\x0b\x0c\u2028\u2029]")
_SPACE = re.compile("[\xa0\u2007\u2009\u202f]")

_BLANKS = listed(BLANKS) | {""}
_PLAIN = re.compile(r"[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d{1,3})?")
_GROUPED = re.compile(r"([1-9]\d{0,2}([.,'’ ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")
_UNITS = re.compile(r" ?(?:u|uds?|units?|unidad(?:es)?|unitats?|pcs)\.?$", re.IGNORECASE)
_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
_LONGEST_NUMBER = 40


class Number(str):
    """A workbook's numeric cell: its point is certainly a decimal point."""


class Row(NamedTuple):
    number: int  # as a spreadsheet program shows it
    cells: list[str]
    open_quote: bool = False

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


class Tab(NamedTuple):
    name: str | None  # None for a CSV file
    rows: Iterator[Row]  # read on demand, empty ones left out
    hidden: bool = False


def visible(text: str) -> str:
    """The text without control characters and byte-order marks."""
    return _INVISIBLE.sub("", _LINE_BREAK.sub("\n", text))


def clean(text: str) -> str:
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _SPACE.sub(" ", visible(text)))
    return text.strip()


def filled(rows: Iterable[Row]) -> Iterator[Row]:
    for row in rows:
        if any(row.cells[MAX_COLUMNS:]):
            raise SheetError("too_many_columns", {"limit": MAX_COLUMNS})
        if any(row.cells):
            yield row._replace(cells=row.cells[:MAX_COLUMNS])


# Numbers as spreadsheets write them, with either decimal mark.


def is_blank(cell: str) -> bool:
    return cell.lower() in _BLANKS


def decimal(cell: str) -> float | None:
    """The number, taking its one point or comma as the decimal mark."""
    text = cell if cell.isascii() else cell.translate(_FULL_WIDTH).replace("−", "-")
    if len(text) > _LONGEST_NUMBER or not _PLAIN.fullmatch(text):
        return None
    value = float(text.replace(",", "."))
    return value if math.isfinite(value) else None


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark that the cells' decimals agree on, leaving out those like "1.200"."""
    marks = {
        mark
        for cell in cells
        if not isinstance(cell, Number) and _PLAIN.fullmatch(cell) and not _GROUPED.fullmatch(cell)
        for mark in ".,"
        if mark in cell
    }
    return marks.pop() if len(marks) == 1 else None


def amounts(cell: str, mark: str | None) -> list[float]:
    """What the cell can mean: "1.200" has two readings unless the decimal mark is known."""
    as_decimal, as_grouped = _readings(cell)
    if as_decimal is not None and as_grouped is not None and mark:
        return [as_decimal if mark in cell else as_grouped]
    return [value for value in (as_decimal, as_grouped) if value is not None and value >= 0]


def counts(cell: str, mark: str | None) -> list[int]:
    """What the cell can mean as a whole number: "1.200" is 1200, but "1.000" may be 1."""
    if cell.startswith("+"):  # in chat this adds, whereas a sheet states totals
        return []
    as_decimal, as_grouped = _readings(cell)
    if as_grouped is not None and not (mark and mark in cell):
        as_decimal = None
    readings = (value for value in (as_decimal, as_grouped) if value is not None)
    return [int(value) for value in readings if value >= 0 and value.is_integer()]


def _readings(cell: str) -> tuple[float | None, float | None]:
    if isinstance(cell, Number) or len(cell) > _LONGEST_NUMBER:
        return decimal(cell), None
    text = _UNITS.sub("", cell.translate(_FULL_WIDTH))
    if grouped := _GROUPED.fullmatch(text):
        return decimal(text), float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")
    return decimal(text), None
