"""Cells and rows as text, whatever kind of file they came from."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from bot.sheets.errors import SheetError
from bot.sheets.limits import MAX_COLUMNS

_INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069"
    "\ud800-\udfff\ufeff\ufffe\uffff]"
)
_LINE_BREAK = re.compile("\r\n?|[\x0b\x0c\u2028\u2029]")
_SPACE = re.compile("[\xa0\u2007\u2009\u202f]")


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


def words(text: str) -> list[str]:
    """The words of a text, without case, accents or punctuation."""
    decomposed = unicodedata.normalize("NFKD", text).casefold()
    return re.findall(r"[^\W_]+", "".join(c for c in decomposed if not unicodedata.combining(c)))


def filled(rows: Iterable[Row]) -> Iterator[Row]:
    for row in rows:
        if any(row.cells[MAX_COLUMNS:]):
            raise SheetError("too_many_columns", {"limit": MAX_COLUMNS})
        if any(row.cells):
            yield row._replace(cells=row.cells[:MAX_COLUMNS])
