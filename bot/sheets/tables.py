"""The header of a tab and the rows under it, and which tabs of a workbook list makers."""

from collections import Counter
from functools import cached_property
from itertools import chain, islice

from openpyxl.utils import get_column_letter

from bot.accents import words
from bot.sheets.cells import Row, Tab, decimal, is_blank
from bot.sheets.errors import MAX_ROWS, MAX_TITLE_ROWS, SheetError, SheetQuestion, excerpt
from bot.sheets.headers import STOCK, Headers
from bot.sheets.vocabulary import MAKER_TABS, OTHER_TABS, listed

_PLACES = {"lat", "lon", "location", "address"}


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


def maker_tables(tables: list[Table], answer: str | None) -> list[Table]:
    tables = [table for table in tables if not table.is_empty]
    if not tables or answer == "":
        raise SheetError("empty")
    if answer is not None:
        tables = [table for table in tables if table.name == answer] or _unknown(answer, tables)
    tables = [table for table in tables if table.header.cells]
    if not tables:
        raise SheetError("no_header")
    tables = [table for table in tables if not _is_called(table, OTHER_TABS)] or tables
    tables = [table for table in tables if table.fields] or tables
    tables = [table for table in tables if _has_places(table)] or tables
    if plain := [table for table in tables if _is_called(table, MAKER_TABS) or _has_goods(table)]:
        return plain
    if any(table.header.cells != tables[0].header.cells for table in tables):
        raise SheetQuestion("tab", [str(table.name) for table in tables])
    return tables


def _unknown(answer: str, tables: list[Table]) -> list[Table]:
    names = ", ".join(table.name or "" for table in tables)
    raise SheetError("unknown_column", {"header": answer, "headers": names})


def _is_called(table: Table, names: str) -> bool:
    return not listed(names).isdisjoint(words(table.name or ""))


def _has_places(table: Table) -> bool:
    header = {word for cell in table.header.cells for word in words(cell)}
    return bool(table.fields & _PLACES) or {"x", "y"} <= header


def _has_goods(table: Table) -> bool:
    return any(field == "reward" or field.startswith(STOCK) for field in table.fields)
