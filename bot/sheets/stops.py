"""A file of stops done, with the columns driver, time, lat and lon."""

from collections.abc import Iterator
from datetime import datetime
from itertools import chain, islice
from typing import NamedTuple

from bot.sheets.cells import Row, Tab, decimal
from bot.sheets.errors import MAX_LINES, MAX_TITLE_ROWS, SheetError, excerpt
from bot.sheets.files import read_tabs
from bot.sheets.headers import field_of, header_words
from bot.sheets.moments import BadMoment, read_moments

COLUMNS = ("driver", "time", "lat", "lon")
_OTHER_NAMES = {
    "driver": ("driver id", "courier", "conductor"),
    "time": ("timestamp", "datetime", "date time", "hora", "fecha hora", "data hora"),
}
_NAMES = {name: column for column, names in _OTHER_NAMES.items() for name in (column, *names)}


class StopsError(ValueError):
    """Its message quotes the file, so it must not be logged."""


class DoneStop(NamedTuple):
    driver: str
    time: datetime
    lat: float
    lon: float


def read_stops(data: bytes, filename: str) -> list[DoneStop]:
    """One bad row refuses the file: leaving it out would join two legs into one."""
    try:
        rows = list(islice(_rows(read_tabs(data, filename)), MAX_LINES + 1))
        if len(rows) > MAX_LINES:
            raise SheetError("too_many_rows")
    except SheetError as error:
        too_long = error.code == "too_many_rows"
        message = f"The file has more than {MAX_LINES:,} rows." if too_long else str(error)
        raise StopsError(message) from None
    if not rows:
        raise StopsError("The file has no rows under its header.")
    try:
        times = read_moments([row.cells[1] for row in rows])
    except BadMoment as error:
        raise _bad(rows[error.index], "time", error.why) from None
    return [
        DoneStop(row.cells[0], time, _degrees(row, "lat", 90), _degrees(row, "lon", 180))
        for row, time in zip(rows, times, strict=True)
    ]


def _rows(tabs: list[Tab]) -> Iterator[Row]:
    """With just the cells of `COLUMNS`, in that order."""
    header, below = _table(tabs)
    names = list(map(_column, header.cells))
    if twice := [name for name in COLUMNS if names.count(name) > 1]:
        raise StopsError(f'Row {header.number}: two columns are called "{twice[0]}".')
    places = [names.index(name) for name in COLUMNS]
    for row in below:
        if row.cells == header.cells:  # files pasted one under another
            continue
        if row.open_quote:
            raise StopsError(f"Row {row.number}: a quotation mark is never closed.")
        if any(row.cells[len(names) :]):
            raise StopsError(
                f"Row {row.number} has more cells than the header. Look for a separator in a value."
            )
        cells = [row.cell(place) for place in places]
        if "" in cells:
            raise StopsError(f'Row {row.number}: "{COLUMNS[cells.index("")]}" is empty.')
        yield Row(row.number, cells)


def _table(tabs: list[Tab]) -> tuple[Row, Iterator[Row]]:
    """The first row that names every column, and those under it."""
    seen = []
    for tab in (tab for tab in tabs if not tab.hidden):
        top = list(islice(tab.rows, MAX_TITLE_ROWS + 1))
        for index, row in enumerate(top):
            if not _missing(row):
                return row, chain(top[index + 1 :], tab.rows)
        seen += top
    if not seen:
        raise StopsError("The file is empty.")
    nearest = min(seen, key=lambda row: len(_missing(row)))
    missing = " or ".join(f'"{name}"' for name in _missing(nearest))
    raise StopsError(f"No column is called {missing}. The header should be: {','.join(COLUMNS)}")


def _missing(row: Row) -> list[str]:
    names = set(map(_column, row.cells))
    return [name for name in COLUMNS if name not in names]


def _column(header: str) -> str | None:
    return _NAMES.get(" ".join(header_words(header))) or field_of(header)


def _degrees(row: Row, column: str, limit: int) -> float:
    value = decimal(row.cells[COLUMNS.index(column)])
    if value is None or abs(value) > limit:
        raise _bad(row, column, f"is not a number of degrees from -{limit} to {limit}")
    return value


def _bad(row: Row, column: str, why: str) -> StopsError:
    value = excerpt(row.cells[COLUMNS.index(column)])
    return StopsError(f'Row {row.number}: "{value}" under "{column}" {why}.')
