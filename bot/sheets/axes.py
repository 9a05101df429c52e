"""Which of x and y is the latitude. Files disagree, so only evidence decides."""

from collections.abc import Callable, Iterator, Sequence
from statistics import median

from bot.roads.places import Place
from bot.sheets.headers import header_words
from bot.sheets.numbers import amounts, decimal
from bot.sheets.positions import is_swapped
from bot.sheets.tables import Table

Pair = tuple[int, int]

# A UTM northing gives the latitude to within a quarter of a degree, whatever the zone.
_METRES_PER_DEGREE = 111_000
_SOUTHERN_ORIGIN = 10_000_000
_TOLERANCE = 0.3
_MOST = 0.8


def xy_pairs(table: Table, columns: Sequence[int]) -> list[Pair]:
    """Columns whose headers differ only in an x and a y."""
    names = {column: header_words(table.header.cell(column)) for column in columns}
    return [
        (x, y)
        for x in columns
        for y in columns
        if "x" in names[x] and ["y" if word == "x" else word for word in names[x]] == names[y]
    ]


def holds_degrees(cells: Sequence[str]) -> bool:
    return _mostly(cells, lambda cell: "°" in cell or _within(cell, 180))


def latitude_first(table: Table, pair: Pair, near: Place | None) -> Pair | None:
    """The pair as (latitude, longitude), or None if nothing tells them apart."""
    tests: list[Callable[[int, int], bool]] = [
        lambda lat, lon: _mostly(table.values[lat], lambda cell: _within(cell, 90)),
        lambda lat, lon: _mostly(table.values[lat], lambda cell: cell[-1] in "NS"),
        lambda lat, lon: any(_is_northing(table, lat, n) for n in _projected_columns(table)),
        lambda lat, lon: _is_nearer(table, (lat, lon), near),
    ]
    for test in tests:
        passing = [order for order in (pair, (pair[1], pair[0])) if test(*order)]
        if len(passing) == 1:
            return passing[0]
    return None


def centre(table: Table, pair: Pair) -> Place | None:
    """Where most rows are."""
    points = [point for point in _points(table, pair) if max(map(abs, point)) <= 180]
    if not points:
        return None
    lat, lon = map(median, zip(*points, strict=True))
    return Place(lat, lon) if abs(lat) <= 90 else None


def _is_nearer(table: Table, pair: Pair, near: Place | None) -> bool:
    middle = centre(table, pair)
    return bool(near and middle and is_swapped(middle.lon, middle.lat, near))


def _projected_columns(table: Table) -> Iterator[int]:
    paired = {column for pair in xy_pairs(table, range(len(table.labels))) for column in pair}
    for column, label in enumerate(table.labels):
        if column in paired or {"utm", "northing"} & set(header_words(label)):
            yield column


def _is_northing(table: Table, lat_column: int, column: int) -> bool:
    agreements = []
    for row in table.rows:
        lat, metres = decimal(row.cell(lat_column)), max(amounts(row.cell(column), None), default=0)
        if lat is not None and metres:
            from_equator = metres if lat >= 0 else metres - _SOUTHERN_ORIGIN
            # Anything under a million could be an easting, and match by chance.
            close = abs(from_equator / _METRES_PER_DEGREE - lat) < _TOLERANCE
            agreements.append(close and metres >= 1_000_000)
    return sum(agreements) > _MOST * len(agreements)


def _points(table: Table, pair: Pair) -> Iterator[tuple[float, float]]:
    for row in table.rows:
        first, second = (decimal(row.cell(column)) for column in pair)
        if first is not None and second is not None:
            yield first, second


def _within(cell: str, limit: float) -> bool:
    value = decimal(cell)
    return value is not None and abs(value) <= limit


def _mostly(cells: Sequence[str], test: Callable[[str], bool]) -> bool:
    return 2 * sum(map(test, cells)) > len(cells)
