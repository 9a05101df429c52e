"""The day that `recull solve` plans: a file, changed by the options."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, ValidationError

from bot.roads.places import Place, read_place
from solver import Day, InputError, Point, Skipped
from solver.day import MATRICES
from solver.files import parse
from solver.files.day_json import looks_like_json
from solver.files.instance import looks_like_instance
from solver.files.text import decode, read_bytes

Kind = Literal["day", "instance", "sheet"]

_DEPOTS = {"origin", "destination"}
_SHEET_SUFFIXES = {".csv", ".tsv", ".xlsx", ".xls", ".ods"}


@dataclass(frozen=True)
class Loaded:
    day: Day
    kind: Kind
    skipped: list[Skipped] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)


def load_day(
    path: Path,
    options: Mapping[str, Any],
    values: Sequence[str],
    columns: Sequence[str],
    *,
    on_roads: bool,
) -> Loaded:
    """`options` are fields of the day, None where not given, with the depots as typed."""
    changes = {name: value for name, value in options.items() if value is not None}
    changes |= {name: _point(name, changes[name]) for name in _DEPOTS & changes.keys()}
    try:
        data = read_bytes(path)
        kind = _kind(data, path, has_origin="origin" in changes)
        if kind == "sheet":
            from bot.cli.solve.sheet import day_from_sheet

            day, skipped, notices = day_from_sheet(data, path.name, changes, values, columns)
            return Loaded(day, kind, skipped, notices)
        day = parse(decode(data))
        if values or columns:
            raise InputError("--value and --column are for spreadsheets, and this is not one")
        if kind == "instance" and on_roads:
            raise InputError("a benchmark instance is on no map: leave out --map and --osrm-url")
        if _DEPOTS & changes.keys() and any(day.minutes_by(m) is not None for m in MATRICES):
            if not on_roads:
                raise InputError("it has its own travel times, so its depots cannot be moved")
            changes |= dict.fromkeys(MATRICES.values())
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return Loaded(day.replace(**changes) if changes else day, kind)


class _EarlierRoute(BaseModel, coerce_numbers_to_str=True):
    driver: str
    stops: list[str]


class _EarlierPlan(BaseModel):
    routes: list[_EarlierRoute]


def load_start(path: Path, loaded: Loaded) -> dict[str, list[str]]:
    """Each driver's stops in an earlier plan. Drivers and stops may have gone since."""
    try:
        routes = _EarlierPlan.model_validate_json(decode(read_bytes(path))).routes
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except ValidationError as error:
        fault = error.errors()[0]
        place = ".".join(map(str, fault["loc"])) or "the file"
        raise InputError(f"{path}: not a plan from --json: {place}: {fault['msg']}") from None
    start = {route.driver: route.stops for route in routes}
    if len(start) < len(routes):
        raise InputError(f"{path}: a driver has two routes")
    earlier = {stop for route in routes for stop in route.stops}
    if earlier and earlier.isdisjoint(stop.id for stop in loaded.day.stops):
        raise InputError(f"{path}: none of its stops is in this day")
    return start


def _kind(data: bytes, path: Path, *, has_origin: bool) -> Kind:
    """The content decides. Where it is unclear, the name chooses whose error is the more useful."""
    start = data[:4000].replace(b"\0", b"").decode("ascii", "ignore").replace("\r", "\n")
    suffix = path.suffix.lower()
    if looks_like_instance(start):
        return "instance"
    if looks_like_json(start) and (suffix not in _SHEET_SUFFIXES or start.lstrip()[0] == "{"):
        return "day"
    return "sheet" if suffix in _SHEET_SUFFIXES or (has_origin and suffix != ".json") else "day"


def _point(name: str, text: str) -> Point:
    place = read_place(text, expected=True)
    if not isinstance(place, Place):
        raise InputError(f"--{name}: expected latitude and longitude, such as 41.39,2.16")
    return Point(lat=place.lat, lon=place.lon)
