"""Rows of a CSV file, with whichever separator it uses."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from bot.sheets.cells import Row, Tab, clean, filled
from bot.sheets.errors import SheetError
from bot.sheets.headers import field_of
from bot.sheets.limits import MAX_COLUMNS, MAX_SCANNED_CELLS, MAX_TITLE_ROWS

_SEPARATORS = ",;\t|"
_DECLARATION = re.compile(r'\s*"?sep=(.)"?[,;\t ]*(?:\r\n?|\n)', re.IGNORECASE)
_MAX_LINES_IN_ROW = 50
_SAMPLE = 64_000


def read_delimited(text: str) -> Tab:
    if declared := _DECLARATION.match(text):
        text = text[declared.end() :]
    if declared and declared[1] not in '"\r\n':
        separator = declared[1]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _fit(text[:_SAMPLE], candidate))
    return Tab(None, filled(_rows(text, separator)))


def _fit(sample: str, separator: str) -> tuple[int, int, int]:
    """Known headers count most: decimal commas make a comma look regular too."""
    rows = (row.cells for row in _rows(sample, separator) if any(row.cells))
    split = [cells for cells in islice(rows, MAX_TITLE_ROWS + 1) if len(cells) > 1]
    known = (len({field_of(cell) for cell in cells[:MAX_COLUMNS]} - {None}) for cells in split)
    widths = Counter(map(len, split))
    return max(known, default=0), max(widths.values(), default=0), max(widths, default=0)


def _rows(text: str, separator: str) -> Iterator[Row]:
    if text.count(separator) + max(text.count("\n"), text.count("\r")) > MAX_SCANNED_CELLS:
        raise SheetError("too_many_cells", {"limit": MAX_SCANNED_CELLS})
    lines = io.StringIO(text, newline="").readlines()
    start = number = 0
    while start < len(lines):
        number += 1
        if '"' in lines[start]:
            cells, used, open_quote = _quoted(lines[start : start + _MAX_LINES_IN_ROW], separator)
        else:
            cells, used, open_quote = lines[start].split(separator), 1, False
        yield Row(number, [_unguarded(clean(cell)) for cell in cells], open_quote)
        start += used


def _quoted(lines: list[str], separator: str) -> tuple[list[str], int, bool]:
    """The first row's cells, the lines it takes, and whether a quote stays open."""
    strict = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    try:
        return next(strict), strict.line_num, False
    except csv.Error:
        pass
    # A stray quote must spoil its own line only, and not swallow the rows below.
    lenient = csv.reader([lines[0], ""], delimiter=separator, skipinitialspace=True)
    try:
        return next(lenient), 1, lenient.line_num > 1
    except csv.Error:
        raise SheetError("damaged") from None


def _unguarded(cell: str) -> str:
    """Undo the tricks that keep a spreadsheet from reading a cell as a number or formula."""
    if cell.startswith('="') and cell.endswith('"') and cell.count('"') == 2:
        return cell[2:-1]
    return cell[1:] if re.match(r"'[-+=@\d]", cell) else cell
