"""Which columns say where a maker is."""

import re

from bot.roads.places import Place
from bot.sheets.axes import Pair, holds_degrees, latitude_first, xy_pairs
from bot.sheets.columns import Columns
from bot.sheets.errors import SheetError, excerpt
from bot.sheets.positions import read_position

_PRECISE = re.compile(r"-?\d{1,3}[.,]\d{3,}")
_SAMPLE = 20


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
