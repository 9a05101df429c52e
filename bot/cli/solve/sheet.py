"""A day from a spreadsheet of makers."""

import math
import re
import shlex
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any

from bot.accents import words
from bot.locales import starter_items
from bot.roads.places import Place
from bot.sheets import MakerRow, MakerSheet, SheetError, SheetQuestion, read_makers
from solver import Day, InputError, Point, Skipped, Stop

_DEFAULTS = {"drivers": 1, "max_minutes": 300, "service_minutes": 7}
_NO_PLACE = "It has no coordinates, and an address alone is never taken on trust."

Items = dict[str, list[str]]


def day_from_sheet(
    data: bytes,
    filename: str,
    fields: Mapping[str, Any],
    values: Sequence[str],
    columns: Sequence[str],
) -> tuple[Day, list[Skipped], list[str]]:
    """The day, the makers who cannot be placed, and what the user should hear about the sheet."""
    if "origin" not in fields:
        raise InputError("a spreadsheet needs --origin LAT,LON: where the drivers start")
    items, unit_values = _catalogue(values)
    sheet = _read(data, filename, items, fields["origin"], dict(_pairs("column", columns)))
    _check(sheet, unit_values)
    stops, unplaced = [], []
    for name, row in zip(_ids(sheet.rows), sheet.rows, strict=True):
        if row.lat is None or row.lon is None:
            unplaced.append(Skipped(id=name, code="off_road", reason=_NO_PLACE))
        else:
            reward = _reward(row, sheet, unit_values)
            stops.append(Stop(id=name, lat=row.lat, lon=row.lon, reward=reward))
    if unplaced and not stops:
        raise InputError("no row has coordinates; add latitude and longitude columns")
    day = Day(**{"destination": fields["origin"], **_DEFAULTS, **fields, "stops": stops})
    return day, unplaced, _notices(sheet)


def _read(data: bytes, name: str, items: Items, near: Point, columns: dict[str, str]) -> MakerSheet:
    answers = {
        f"stock:{field}" if field in items else field: header for field, header in columns.items()
    }
    try:
        return read_makers(data, name, items=items, near=Place(near.lat, near.lon), columns=answers)
    except SheetQuestion as question:
        field = question.field.removeprefix("stock:")
        some, none = (shlex.quote(f"{field}={header}") for header in (question.candidates[0], ""))
        raise InputError(
            f"{question} Answer like --column {some}, or --column {none} for none."
        ) from None
    except SheetError as error:
        raise InputError(str(error)) from None


def _catalogue(values: Sequence[str]) -> tuple[Items, dict[str, float]]:
    """The bot's first items, and any other that is given a value."""
    items = {
        key: [*chain(*names.values()), *synonyms]
        for key, (names, synonyms) in starter_items().items()
    }
    unit_values = {}
    for name, number in _pairs("value", values):
        known = (key for key, names in items.items() if words(name) in map(words, [key, *names]))
        key = next(known, name)
        items.setdefault(key, [name])
        # Three digits after a comma could be decimals or thousands.
        if not re.fullmatch(r"\d{1,9}(\.\d+|,\d{1,2})?", number):
            raise InputError(f"--value {name}: expected a number of 0 or more, such as 2.5")
        unit_values[key] = float(number.replace(",", "."))
    return items, unit_values


def _pairs(option: str, texts: Sequence[str]) -> list[tuple[str, str]]:
    parts = [text.partition("=") for text in texts]
    for name, equals, _ in parts:
        if not equals or not name.strip():
            raise InputError(f"--{option} {name}: expected a name, then =, then its {option}")
    return [(name.strip(), value.strip()) for name, _, value in parts]


def _check(sheet: MakerSheet, unit_values: Mapping[str, float]) -> None:
    if sheet.problems and not sheet.rows:
        raise InputError(f"no row can be used. {sheet.problems[0]}")
    for key in unit_values:
        if f"stock:{key}" not in sheet.columns:
            answer = shlex.quote(f"{key}=HEADER")
            raise InputError(f"--value {key}: no column holds it; name one with --column {answer}")


def _ids(rows: Sequence[MakerRow]) -> list[str]:
    """What people know a maker by. Namesakes are told apart by their rows."""
    # A row with no name is given its key for one, which means nothing to a reader.
    names = [
        row.key if row.has_id else "Maker" if row.name == row.key else row.name for row in rows
    ]
    counts = Counter(names)
    return [
        name if counts[name] == 1 else f"{name} ({f'{row.tab} ' if row.tab else ''}row {row.row})"
        for name, row in zip(names, rows, strict=True)
    ]


def _reward(row: MakerRow, sheet: MakerSheet, unit_values: Mapping[str, float]) -> float:
    if row.reward is not None and not unit_values:
        return row.reward
    if not _has_goods(sheet):
        return 1
    return math.fsum(count * unit_values.get(key, 1) for key, count in row.stock.items())


def _has_goods(sheet: MakerSheet) -> bool:
    return any(field == "reward" or field.startswith("stock:") for field in sheet.columns)


def _notices(sheet: MakerSheet) -> list[str]:
    notices = [f"Left out. {problem}" for problem in sheet.problems]
    notices += map(str, sheet.warnings)
    if sheet.ignored_columns:
        notices.append(f"Columns not used: {', '.join(sheet.ignored_columns)}.")
    if sheet.ignored_tabs:
        notices.append(f"Tabs not used: {', '.join(sheet.ignored_tabs)}.")
    if not _has_goods(sheet):
        notices.append("No column holds quantities or a reward, so every maker counts 1.")
    return notices
