"""Where makers live: which columns say so, in which order, and what one row's cells give."""

import re
from collections.abc import Callable, Iterator, Sequence
from statistics import median
from typing import NamedTuple

from bot.roads.places import Place, km_between, looks_swapped, read_place
from bot.sheets.cells import Row, amounts, decimal, is_blank
from bot.sheets.columns import Columns
from bot.sheets.errors import BadRow, SheetError, excerpt
from bot.sheets.headers import header_words
from bot.sheets.tables import Table

Point = tuple[float, float]

_WELL_KNOWN_TEXT = re.compile(r"POINT ?\( ?(-?\d+(?:\.\d+)?) (-?\d+(?:\.\d+)?) ?\)", re.IGNORECASE)
_ANGLE = re.compile(r"[-−+\d.,°º'’′\"”″ NSEWO]{1,40}", re.IGNORECASE)
_LONGITUDE_FIRST = re.compile(r"\b(?:lon\w*|lng)\W+lat", re.IGNORECASE)
_BARE_NUMBERS = re.compile(r"[-\d.,; ()\[\]]+")
_LONGEST_POSITION = 2048

Pair = tuple[int, int]

# A UTM northing gives the latitude to within a quarter of a degree, whatever the zone.
_METRES_PER_DEGREE = 111_000
_SOUTHERN_ORIGIN = 10_000_000
_TOLERANCE = 0.3
_MOST = 0.8

_PRECISE = re.compile(r"-?\d{1,3}[.,]\d{3,}")
_SAMPLE = 20

_FAR_KM = 1000


# Coordinates in one cell or two, as written: not yet checked for range or order.


def read_axes(lat: str, lon: str) -> Point | None:
    first, second = decimal(lat), decimal(lon)
    if first is not None and second is not None:
        return first, second
    if _ANGLE.fullmatch(lat) and _ANGLE.fullmatch(lon):
        return read_position(f"{lat}; {lon}")
    # Both numbers, pasted from a map into the first of the two cells.
    return None if lon else read_position(lat)


def read_position(cell: str, header: str = "", near: Place | None = None) -> Point | None:
    if found := _WELL_KNOWN_TEXT.fullmatch(cell):
        return float(found[2]), float(found[1])
    if len(cell) > _LONGEST_POSITION or decimal(cell) is not None:  # "41,39" is one number
        return None
    # Among words, a rough pair of numbers is more likely a floor and a door.
    place = read_place(cell, near, expected=not is_wordy(cell))
    if not isinstance(place, Place):
        return None
    if _LONGITUDE_FIRST.search(header) and _BARE_NUMBERS.fullmatch(cell):
        return place.lon, place.lat
    return place.lat, place.lon


def is_wordy(cell: str) -> bool:
    """Whether it has words outside its links and plus codes, as an address has."""
    plain = (part for part in cell.split() if not re.search(r"[+]|:\S|\.\w+/", part))
    return any(re.search(r"[^\W\d_]{3}", part) for part in plain)


def is_swapped(lat: float, lon: float, near: Place) -> bool:
    return abs(lat) <= 180 and looks_swapped(Place(lat, lon), near)


# Which of x and y is the latitude. Files disagree, so only evidence decides.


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


# Which columns say where a maker is.


def settle_place(columns: Columns, near: Place | None) -> None:
    table = columns.table
    axes = columns.of("lat") + columns.of("lon")
    pairs = xy_pairs(table, sorted(columns.free() + axes))
    degrees = [pair for pair in pairs if all(holds_degrees(table.values[c]) for c in pair)]
    if len(axes) < 2:
        _settle_axes(columns, degrees, near)
    if not columns.of("lat") and not columns.of("location"):
        _settle_location(columns)
    if not any(columns.of(field) for field in ("lat", "location", "address")):
        if projected := [pair for pair in pairs if pair not in degrees]:
            headers = " and ".join(table.labels[column] for column in projected[0])
            raise SheetError("projected", {"headers": headers})
        _settle_address(columns)


def _settle_axes(columns: Columns, pairs: list[Pair], near: Place | None) -> None:
    table = columns.table
    paired = [column for pair in pairs for column in pair]
    is_open = len(pairs) == 1 and not {"lat", "lon"} & set(columns.chosen)
    if is_open and (order := latitude_first(table, pairs[0], near)):
        columns.chosen |= {"lat": [order[0]], "lon": [order[1]]}
    for field, other in (("lat", "lon"), ("lon", "lat")):
        for pair in pairs:
            if set(columns.of(other)) & set(pair):
                columns.chosen.setdefault(field, [c for c in pair if c not in columns.of(other)])
    if columns.chosen.get("lat") != [] and columns.chosen.get("lon") != []:
        precise = [column for column in columns.free() if _is_precise(table.values[column])]
        candidates = [column for column in paired if column in columns.free()] or precise
        if len(candidates) + len(columns.of("lat") + columns.of("lon")) > 1:
            columns.ask("lat", candidates)
            columns.ask("lon", candidates)
    if not (columns.of("lat") and columns.of("lon")):
        columns.chosen |= {"lat": [], "lon": []}


def _is_precise(cells: list[str]) -> bool:
    return holds_degrees(cells) and any(map(_PRECISE.fullmatch, cells))


def _settle_location(columns: Columns) -> None:
    """A column of map links needs no telling header; one of number pairs is confirmed."""
    values = columns.table.values
    candidates = [column for column in columns.wordy() if _holds_places(values[column][:_SAMPLE])]
    if len(candidates) == 1 and "://" in values[candidates[0]][0]:
        columns.chosen.setdefault("location", candidates)
    columns.ask("location", candidates)


def _holds_places(cells: list[str]) -> bool:
    return 2 * sum(read_position(cell) is not None for cell in cells) > len(cells)


def _settle_address(columns: Columns) -> None:
    wordy = columns.wordy()
    if columns.of("name") or columns.of("id") or len(wordy) > 1:
        columns.ask("address", [*dict.fromkeys(columns.suggesting("address", wordy) + wordy)])
    headers = excerpt(", ".join(columns.table.labels), 300)
    raise SheetError("no_place_column", {"headers": headers})


# Where the maker in a row lives.


class Whereabouts(NamedTuple):
    place: Place | None
    address: str
    was_swapped: bool = False


class Locator:
    def __init__(self, columns: Columns, near: Place | None) -> None:
        self._columns = columns
        self._near = near
        if near is None and columns.of("lat") and len(columns.table.rows) > 2:
            self._near = centre(columns.table, (columns.of("lat")[0], columns.of("lon")[0]))

    def locate(self, row: Row) -> Whereabouts:
        point, address = self._from_text(row, self._from_axes(row))
        if point is None:
            return Whereabouts(None, address)
        lat, lon = point
        if self._near and is_swapped(lat, lon, self._near):
            return Whereabouts(Place(lon, lat), address, was_swapped=True)
        # 0, 0 is what a failed geocoder leaves behind.
        if abs(lat) > 90 or abs(lon) > 180 or lat == lon == 0:
            raise BadRow("bad_place", value=f"{lat:.10g}, {lon:.10g}")
        return Whereabouts(Place(lat, lon), address)

    def is_home(self, row: Row) -> bool:
        """Whether the row has a believable place, which summed coordinates are not."""
        try:
            place, address, _ = self.locate(row)
        except BadRow:
            return False
        if place is None:
            return address not in ("", next(filter(None, row.cells)))  # the label is no address
        return self._near is None or km_between(place, self._near) < _FAR_KM

    def _from_axes(self, row: Row) -> Point | None:
        lat, lon = self._columns.cell(row, "lat"), self._columns.cell(row, "lon")
        if not lat and not lon:
            return None
        if point := read_axes(lat, lon):
            return point
        if lat and lon:
            raise BadRow("bad_place", value=f"{excerpt(lat, 28)}, {excerpt(lon, 28)}")
        raise BadRow("half_place", column=self._columns.label("lon" if lat else "lat"))

    def _from_text(self, row: Row, point: Point | None) -> tuple[Point | None, str]:
        """People put addresses under "location" and map links under "address"."""
        columns = self._columns
        written: list[str] = []
        unreadable: list[str] = []
        for column in columns.of("location") + columns.of("address"):
            if is_blank(cell := row.cell(column)):
                continue
            is_address = column in columns.of("address")
            found = read_position(cell, columns.table.header.cell(column), self._near)
            if is_address and not is_wordy(cell) and found and all(v.is_integer() for v in found):
                found = None  # "3, 2" is a floor and a door
            point = point or found
            if is_wordy(cell) and (is_address or (not found and re.search(r"\d", cell))):
                written.append(cell)
            elif not found:
                (written if is_address and written else unreadable).append(cell)
        if unreadable and not point and not written:
            raise BadRow("bad_place", value=unreadable[0])
        if written:
            written += columns.cells(row, "number") + columns.cells(row, "town")
        return point, ", ".join(written)
