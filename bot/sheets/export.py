"""Workbooks to hand out."""

import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from bot.sheets.cells import visible
from bot.sheets.headers import STOCK, field_of
from bot.sheets.records import Maker

Value = str | int | float | date | None

_MAKER_HEADER = ("id", "name", "telegram id", "lat", "lon", "notes", "phone")
_NARROWEST, _WIDEST = 8, 50
_LONGEST_CELL = 32_767
_LONGEST_TITLE = 31
# Longer whole numbers are shown as 1.2E+11, and saved like that in a CSV file.
_LONGEST_WHOLE = 10**11


def maker_table(makers: Iterable[Maker], items: Iterable[str]) -> list[list[Value]]:
    """The "makers" tab, which `read_makers` reads back. `items` are the items' keys."""
    keys = list(items)
    # An item may be called "notes" or "phone".
    header: list[Value] = [*_MAKER_HEADER, *(STOCK + key if field_of(key) else key for key in keys)]
    return [header] + [
        [m.key, m.name, m.telegram_id, m.lat, m.lon, m.notes, m.phone, *map(m.stock.get, keys)]
        for m in makers
    ]


def write_workbook(tabs: Mapping[str, Iterable[Sequence[Value]]]) -> bytes:
    """An .xlsx file with a tab for each table, whose first row is its header."""
    if not tabs:
        raise ValueError("a workbook needs at least one tab")
    book = Workbook()
    book.remove(book.worksheets[0])
    for name, rows in tabs.items():
        title = re.sub(r"[\\/*?:\[\]'\s]+", " ", visible(name)).strip()[:_LONGEST_TITLE]
        _fill(book.create_sheet(title or None), rows)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def _fill(sheet: Any, rows: Iterable[Sequence[Value]]) -> None:
    widths: dict[int, int] = {}
    for number, row in enumerate(rows, 1):
        for column, value in enumerate(row, 1):
            if value is not None and value != "":
                cell = sheet.cell(number, column)
                _put(cell, value)
                widths[column] = max(widths.get(column, _NARROWEST), len(str(cell.value)) + 2)
    for cell in sheet[1]:
        cell.font = Font(bold=True)
    for column, width in widths.items():
        sheet.column_dimensions[get_column_letter(column)].width = min(width, _WIDEST)
    sheet.freeze_panes = "A2"


def _put(cell: Any, value: Value) -> None:
    if isinstance(value, datetime):
        cell.value = value.replace(tzinfo=None)  # a cell has no time zone: keep the clock time
    elif isinstance(value, date) or (isinstance(value, int) and abs(value) < _LONGEST_WHOLE):
        cell.value = value
    elif isinstance(value, float) and math.isfinite(value):
        cell.value = repr(float(value))  # openpyxl would drop the last digit
        cell.data_type = "n"
    else:
        # In a workbook _x0041_ stands for "A", unless its underscore is escaped.
        text = re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", visible(str(value)))
        cell.value = text[:_LONGEST_CELL]
        cell.data_type = "s"
        if text.lstrip().startswith(("=", "+", "-", "@")):
            cell.quotePrefix = True  # it stays text even after someone edits the cell
