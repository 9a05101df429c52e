"""Numbers as spreadsheets write them, with either decimal mark."""

import math
import re
from collections.abc import Iterable

from bot.sheets.cells import Number
from bot.sheets.vocabulary import BLANKS, listed

_BLANKS = listed(BLANKS) | {""}
_PLAIN = re.compile(r"[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d{1,3})?")
_GROUPED = re.compile(r"([1-9]\d{0,2}([.,'’ ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")
_UNITS = re.compile(r" ?(?:u|uds?|units?|unidad(?:es)?|unitats?|pcs)\.?$", re.IGNORECASE)
_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
_LONGEST = 40


def is_blank(cell: str) -> bool:
    return cell.lower() in _BLANKS


def decimal(cell: str) -> float | None:
    """The number, taking its one point or comma as the decimal mark."""
    text = cell if cell.isascii() else cell.translate(_FULL_WIDTH).replace("−", "-")
    if len(text) > _LONGEST or not _PLAIN.fullmatch(text):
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
    if isinstance(cell, Number) or len(cell) > _LONGEST:
        return decimal(cell), None
    text = _UNITS.sub("", cell.translate(_FULL_WIDTH))
    if grouped := _GROUPED.fullmatch(text):
        return decimal(text), float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")
    return decimal(text), None
