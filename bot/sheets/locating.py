"""Where the maker in a row lives."""

import re
from typing import NamedTuple

from bot.roads.places import Place, km_between
from bot.sheets.axes import centre
from bot.sheets.cells import Row
from bot.sheets.columns import Columns
from bot.sheets.errors import BadRow, excerpt
from bot.sheets.numbers import is_blank
from bot.sheets.positions import Point, is_swapped, is_wordy, read_axes, read_position

_FAR_KM = 1000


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
