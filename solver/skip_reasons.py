"""Why a stop is left out, and why a plan is empty."""

import math
from typing import NamedTuple

import numpy as np

from solver.analytic_check import AnalyticCheck
from solver.insertion import allowed, alone, has_room, insertions
from solver.matrix import Flags, Floats, Ints
from solver.plan import Note, SkipCode, Skipped
from solver.problem import ANYONE, NO_WAY, TOLERANCE, Problem, Solution

EXPLANATIONS: dict[Note, str] = {
    "no_stops": "There is nothing to collect.",
    "no_drivers": "There are no drivers.",
    "no_reward": "No stop has any reward.",
    "limit_too_short": "The time limit is too short even for the direct trip to the destination.",
    "out_of_reach": "No stop can be reached within the time limit and its own terms.",
}


class _Prospects(NamedTuple):
    """A row per driver and a column per stop left out. Each test includes the ones above it."""

    over: Floats
    """The minutes beyond the limit that it needs as the only stop."""
    carries: Flags
    """It would fit as the only stop, in an empty car..."""
    in_window: Flags
    """...and within its window..."""
    has_room: Flags
    """...and the car still has room for it..."""
    has_time: Flags
    """...and the route still has time for it, were there no windows."""
    detour: Floats


def skipped_stops(problem: Problem, solution: Solution, check: AnalyticCheck) -> list[Skipped]:
    left = problem.left_out(solution)
    rows = [_prospects(problem, check, tour, driver, left) for driver, tour in enumerate(solution)]
    table = [np.array(part) for part in zip(*rows, strict=True)]
    skipped = []
    for column, node in enumerate(left.tolist()):
        code, reason, minutes = _why(problem, node, [part[:, column] for part in table])
        if problem.must[node]:
            reason = f"This must-visit stop could not be planned. {reason}"
        name = problem.day.stops[node - 1].id
        skipped.append(Skipped(id=name, code=code, reason=reason, minutes=minutes))
    return skipped


def why_empty(problem: Problem, check: AnalyticCheck) -> Note:
    if not problem.day.stops:
        return "no_stops"
    if not problem.limits.size:
        return "no_drivers"
    if not problem.wanted.any():
        return "no_reward"
    direct = [check.need_of(problem, [], driver) for driver in range(len(problem.limits))]
    return "limit_too_short" if all(direct > problem.limits + TOLERANCE) else "out_of_reach"


def _prospects(
    problem: Problem, check: AnalyticCheck, tour: list[int], driver: int, nodes: Ints
) -> _Prospects:
    limit = problem.limits[driver]
    over, carries, in_window = alone(problem, check, driver, nodes)
    room = in_window & has_room(problem, tour, driver, nodes)
    now = insertions(problem, check, tour, driver, nodes)
    has_time = room & (now.need.min(axis=0) <= limit + TOLERANCE) & allowed(problem, driver, nodes)
    return _Prospects(over, carries, in_window, room, has_time, now.added.min(axis=0))


def _why(problem: Problem, node: int, columns: list[Floats]) -> tuple[SkipCode, str, int | None]:
    if not problem.limits.size:
        return "no_drivers", EXPLANATIONS["no_drivers"], None
    if not problem.wanted[node]:
        return "no_reward", "It has no reward.", None
    everyone, pin = _Prospects._make(columns), int(problem.pins[node])
    timed = problem.has_windows([node])
    if pin == ANYONE:
        return _obstacle(everyone, timed)
    code, reason, minutes = _obstacle(_Prospects._make(each[[pin]] for each in columns), timed)
    if np.delete(everyone.in_window, pin).any():
        code, name = "pin", problem.day.roster()[pin].id
        reason = f"It is pinned to driver {name}, so no other driver counts. {reason}"
    return code, reason, minutes


def _obstacle(drivers: _Prospects, timed: bool) -> tuple[SkipCode, str, int | None]:
    over = float(drivers.over.min())
    if math.isinf(over):
        return (
            "unreachable",
            "There is no way to it from the origin, or on to the destination.",
            None,
        )
    if over > TOLERANCE:
        reason = f"Even on its own it needs about {_spell(over)} more than the time limit."
        return "out_of_reach", reason, _whole(over)
    if not drivers.carries.any():
        return "capacity", "Its load is too much for any car that could reach it.", None
    if not drivers.in_window.any():
        return "window", "No driver can meet its time window, even as their only stop.", None
    if not drivers.has_room.any():
        return "capacity", "No car that could reach it has room left for its load.", None
    if timed and drivers.has_time.any():
        return "window", "No driver is free during its time window.", None
    detour = float(drivers.detour[drivers.has_room].min())
    if detour >= NO_WAY / 2:
        return "no_time", "No driver has time left for it.", None
    return (
        "no_time",
        f"No driver has time left: it would add about {_spell(detour)}.",
        _whole(detour),
    )


def _whole(minutes: float) -> int:
    return max(1, math.ceil(minutes - TOLERANCE))


def _spell(minutes: float) -> str:
    return "1 minute" if _whole(minutes) == 1 else f"{_whole(minutes):,} minutes"
