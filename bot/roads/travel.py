"""Giving a day real travel times, without letting a bad point or a bad server spoil the plan."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import compress
from typing import Literal

import numpy as np

from bot.roads.errors import RoadError
from bot.roads.osrm.client import REFUSE_METRES, WARN_METRES, RoadClient, Table
from bot.roads.spot import Spot
from solver import Day, Plan, Point, Skipped, Stop
from solver.day import MATRICES, Mode
from solver.estimate import estimate_minutes
from solver.matrix import Flags, Floats

Fallback = Literal["engine_failed", "depot_off_road", "depots_not_connected"]
Fit = Literal["on_road", "far_from_road", "off_road", "unreachable", "unknown"]

_DEPOTS = "the origin and the destination"
_SECOND_LOOKS = 100
_OTHER_MODES: tuple[Mode, ...] = ("bicycle", "foot")


@dataclass(frozen=True)
class RoadDay:
    day: Day
    """Ready to solve: without the skipped stops."""
    skipped: list[Skipped] = field(default_factory=list)
    far_from_road: list[str] = field(default_factory=list)
    """Stops that are planned, though 100 to 500 m from a road."""
    unmet: list[str] = field(default_factory=list)
    """The must-visit stops among the skipped."""
    ends_off_road: int = 0
    """Centres and drivers' own ends that no road serves. Their legs are estimates."""
    fallback: Fallback | None = None
    """Set when roads were asked for but the day runs on estimates."""
    cause: str | None = None
    """The fallback in English, free of coordinates."""
    estimated_modes: list[Mode] = field(default_factory=list)
    """Other modes than the car that are in use, and have no road times."""

    def complete(self, plan: Plan) -> Plan:
        """Add the stops skipped here to a plan of `day`."""
        changes: dict[str, object] = {"skipped": [*self.skipped, *plan.skipped]}
        changes["unmet"] = [*self.unmet, *(plan.unmet or [])] or None
        if self.skipped and plan.note == "no_stops":
            changes |= {"note": "out_of_reach", "explanation": "No stop can be reached by road."}
        for name, other in {"greedy": plan.greedy, "bds": plan.bds}.items():
            changes[name] = other and self.complete(other)
        return plan.model_copy(update=changes)


def with_road_times(day: Day, client: RoadClient | None) -> RoadDay:
    """Never raises for the road engine's sake. Without a client, the day comes back as it is."""
    if client is None or not day.stops:
        return RoadDay(day)
    try:
        table = client.table(day.points())
    except RoadError as error:
        return _on_estimates(day, "engine_failed", str(error))
    origin, destination = _row_of(day, day.origin), _row_of(day, day.destination)
    for name, row in {"origin": origin, "destination": destination}.items():
        if table.metres_to_road[row] > REFUSE_METRES:
            return _on_estimates(day, "depot_off_road", f"the {name} is off the road network")
    if np.isinf(table.minutes[origin, destination]):
        return _on_estimates(day, "depots_not_connected", f"no road joins {_DEPOTS}")
    return _on_roads(day, table, client)


def road_fit(client: RoadClient, point: Spot, origin: Spot | None = None) -> Fit:
    """A quick verdict on one point, for the moment it is entered. "unknown" if the server fails."""
    try:
        metres = client.metres_to_road(point)
        if metres > REFUSE_METRES:
            return "off_road"
        if origin:
            table = replace(client, timeout=2.0, attempts=1).table([origin, point])
            if table.metres_to_road[0] <= REFUSE_METRES:
                metres = table.metres_to_road[1]
                if metres > REFUSE_METRES or np.isinf(table.minutes).any():
                    return "unreachable"
    except RoadError:
        return "unknown"
    return "far_from_road" if metres > WARN_METRES else "on_road"


def _on_estimates(day: Day, fallback: Fallback, cause: str) -> RoadDay:
    return RoadDay(day, fallback=fallback, cause=cause)


def _on_roads(day: Day, table: Table, client: RoadClient) -> RoadDay:
    points, (minutes, metres) = day.points(), table
    is_stop = np.array([isinstance(point, Stop) for point in points])
    off_road = metres > REFUSE_METRES
    ends = ~is_stop & ~off_road
    connected = np.isfinite(minutes[ends]).any(axis=0) & np.isfinite(minutes[:, ends]).any(axis=1)
    dropped = is_stop & (off_road | ~connected)
    stranded = np.flatnonzero(~is_stop & off_road).tolist()
    _estimate_rows(points, table, stranded)

    stops = {row: point for row, point in enumerate(points) if isinstance(point, Stop)}
    skipped = [
        _skip(stops[row], metres[row], client if count < _SECOND_LOOKS else None)
        for count, row in enumerate(np.flatnonzero(dropped).tolist())
    ]
    kept = {row: stop for row, stop in stops.items() if not dropped[row]}
    if skipped:
        minutes = minutes[np.ix_(~dropped, ~dropped)]
    modes = sorted({driver.mode for driver in day.roster()} - {"car"})
    others = {MATRICES[mode]: _by_mode(day, mode, client, ~dropped) for mode in _OTHER_MODES}
    return RoadDay(
        day.replace(stops=list(kept.values()), travel_minutes=minutes, **others),
        skipped,
        far_from_road=[stop.id for row, stop in kept.items() if metres[row] > WARN_METRES],
        unmet=[stop.id for row, stop in stops.items() if dropped[row] and stop.must_visit],
        ends_off_road=len(stranded),
        estimated_modes=[mode for mode in modes if others[MATRICES[mode]] is None],
    )


def _by_mode(day: Day, mode: Mode, client: RoadClient, kept: Flags) -> Floats | None:
    """Between the points that are kept. Failing that mode's server, the day's own times if any."""
    points = list(compress(day.points(), kept))
    if (own := client.by(mode)) and any(driver.mode == mode for driver in day.roster()):
        with suppress(RoadError):
            table = own.table(points)
            off = np.flatnonzero(table.metres_to_road > REFUSE_METRES).tolist()
            _estimate_rows(points, table, off, mode)
            homes = [row for row in off if isinstance(points[row], Stop)]
            table.minutes[homes] = table.minutes[:, homes] = np.inf  # only a car gets there
            return table.minutes
    given = day.minutes_by(mode)
    return None if given is None else given[np.ix_(kept, kept)]


def _estimate_rows(
    points: list[Point | Stop], table: Table, rows: list[int], mode: Mode = "car"
) -> None:
    """A driver's home or a centre beyond the map keeps its place, on estimated legs."""
    if rows:
        estimates = estimate_minutes(points, mode)
        table.minutes[rows], table.minutes[:, rows] = estimates[rows], estimates[:, rows]


def _skip(stop: Stop, metres: float, client: RoadClient | None) -> Skipped:
    # A table snaps a point on a small island across the water. Only `nearest` sees its own road.
    if metres > REFUSE_METRES and client and road_fit(client, stop) in ("on_road", "far_from_road"):
        metres = 0
    if metres <= REFUSE_METRES:
        return Skipped(id=stop.id, code="unreachable", reason=f"No road joins it to {_DEPOTS}.")
    reason = f"It is {metres / 1000:,.1f} km from the map's roads: check where it is."
    return Skipped(id=stop.id, code="off_road", reason=reason)


def _row_of(day: Day, point: Point) -> int:
    return day.points().index(point)
