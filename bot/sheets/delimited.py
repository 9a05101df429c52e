"""Rows of a CSV file, with whichever separator it uses."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice

from bot.sheets.cells import Row, Tab, clean, filled
from bot.sheets.errors import SheetError
from bot.sheets.headers import field_of
from bot.sheets.limits import MAX_COLUMNS, MAX_SCANNED_CELLS, MAX_TITLE_ROWS

_SEPARATORS = ",;\t|"
_DECLARATION = re.compile(r'\s*"?sep=(.)"?[,;\t ]*(?:\r\n?|\n)', re.IGNORECASE)
_LINE_END = re.compile(r"[\r\n]")
_MAX_LINES_IN_ROW = 50
_SAMPLE = 64_000


def read_delimited(text: str) -> Tab:
    if declared := _DECLARATION.match(text):
        text = text[declared.end() :]
    if padding := _LINE_END.search(text, len(text.rstrip(_SEPARATORS + "\r\n "))):
        text = text[: padding.start()]
    if declared and declared[1] not in '"\r\n':
        separator = declared[1]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _fit(text[:_SAMPLE], candidate))
    return Tab(None, filled(_rows(text, separator)))


def unfolded(tab: Tab) -> Tab:
    """Split a table that sits whole in column A, as after opening a CSV in the wrong locale."""
    top = list(islice(tab.rows, MAX_TITLE_ROWS + 1))
    rows: Iterator[Row] = chain(top, tab.rows)
    if not any(any(row.cells[1:]) for row in top):
        sample = "\n".join(row.cells[0] for row in top)[:_SAMPLE]
        known, separator = max((_fit(sample, candidate)[0], candidate) for candidate in _SEPARATORS)
        if known > 1:
            rows = filled(_split(row, separator) for row in rows)
    return tab._replace(rows=rows)


def _split(row: Row, separator: str) -> Row:
    line = ";".join(row.cells).rstrip(";").replace("\n", " ")
    return next(_rows(line, separator), row)._replace(number=row.number)


def _fit(sample: str, separator: str) -> tuple[int, int, int]:
    """Known headers count most: decimal commas make a comma look regular too."""
    rows = (row.cells for row in _rows(sample, separator) if any(row.cells))
    split = [cells for cells in islice(rows, MAX_TITLE_ROWS + 1) if len(cells) > 1]
    known = (len({field_of(cell) for cell in cells[:MAX_COLUMNS]} - {None}) for cells in split)
    widths = Counter(map(len, split))
    return max(known, default=0), max(widths.values(), default=0), max(widths, default=0)


def _rows(text: str, separator: str) -> Iterator[Row]:
    if text.count(separator) > MAX_SCANNED_CELLS:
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
