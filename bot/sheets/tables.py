"""The header of a tab, wherever it is, and the rows under it."""

from collections import Counter
from functools import cached_property
from itertools import chain, islice

from openpyxl.utils import get_column_letter

from bot.sheets.cells import Row, Tab
from bot.sheets.errors import SheetError, excerpt
from bot.sheets.headers import Headers
from bot.sheets.limits import MAX_ROWS, MAX_TITLE_ROWS
from bot.sheets.numbers import decimal, is_blank


class Table:
    """Reads only the top of the tab until its rows are asked for."""

    def __init__(self, tab: Tab, known: Headers) -> None:
        self.name = tab.name
        top = list(islice(tab.rows, MAX_TITLE_ROWS + 1))
        self.is_empty = not top
        at = _header_index(top, known)
        self.header = Row(0, []) if at is None else _completed(top[at], top[:at], known)
        self.fields = {field for cell in self.header.cells for field in known.named(cell)}
        self._below = iter(()) if at is None else chain(top[at + 1 :], tab.rows)

    @cached_property
    def rows(self) -> list[Row]:
        # Lists pasted one under another repeat the header.
        below = (row for row in self._below if row.cells != self.header.cells)
        rows = list(islice(below, MAX_ROWS + 1))
        if len(rows) > MAX_ROWS:
            raise SheetError("too_many_rows", {"limit": MAX_ROWS})
        return rows

    @cached_property
    def labels(self) -> list[str]:
        """A distinct name for each column. A blank or repeated header gets its letter."""
        width = max(len(row.cells) for row in (self.header, *self.rows))
        names = [excerpt(self.header.cell(column)) for column in range(width)]
        return [
            name if name and names.count(name) == 1 else f"{name} ({get_column_letter(i)})".strip()
            for i, name in enumerate(names, 1)
        ]

    @cached_property
    def values(self) -> list[list[str]]:
        """Each column's cells, without the blank ones."""
        columns = ((row.cell(column) for row in self.rows) for column in range(len(self.labels)))
        return [[cell for cell in cells if not is_blank(cell)] for cells in columns]

    @cached_property
    def _usual_width(self) -> int:
        return Counter(len(row.cells) for row in self.rows).most_common(1)[0][0]

    def is_shifted(self, row: Row) -> bool:
        """Whether a separator inside a value has pushed a CSV row's cells to the right."""
        if self.name is not None:
            return False
        width = len(self.header.cells)
        return any(row.cells[width:]) or len(row.cells) > max(width, self._usual_width)


def _header_index(top: list[Row], known: Headers) -> int | None:
    """The row that names most fields, or else the first wide one that is all words."""
    scores = [known.count(row.cells) for row in top]
    if max(scores, default=0) > 1:
        return scores.index(max(scores))
    widths = [sum(map(bool, row.cells)) for row in top]
    for index, row in enumerate(top):
        if widths[index] > max(widths) / 2:
            return index if all(decimal(cell) is None for cell in row.cells) else None
    return None


def _completed(header: Row, above: list[Row], known: Headers) -> Row:
    """A header two rows tall leaves some names in the upper row only."""
    if not above or above[-1].number != header.number - 1 or sum(map(bool, above[-1].cells)) < 2:
        return header
    upper = [cell if known.named(cell) else "" for cell in above[-1].cells]
    width = max(len(header.cells), len(upper))
    cells = [header.cell(column) or "".join(upper[column : column + 1]) for column in range(width)]
    return header._replace(cells=cells)
