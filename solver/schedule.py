"""A tour as it is driven: its departure, its unloadings and the window that each stop gets."""

import math
from typing import NamedTuple

import numpy as np

from solver import choices
from solver.choices import Call
from solver.matrix import Floats, Ints
from solver.problem import TOLERANCE, Problem, Tour


class Schedule(NamedTuple):
    """Its arrays cover the stops and the unloadings between them. `legs` goes on to the end."""

    departs: float
    legs: Floats
    services: Floats
    opens: Floats
    closes: Floats
    stops: Ints
    """Where in them the tour's stops are."""
    unloads: dict[int, int]
    """By place in the tour, the centre to go to first. The destination is centre 0."""


def as_given(problem: Problem, tour: Tour, driver: int) -> Schedule:
    """Leaving at once, never unloading, and with no gap between two windows."""
    times = problem.legs(tour, driver), problem.services(tour)
    windows = problem.opens[tour], problem.closes[tour]
    return Schedule(float(problem.departs[driver]), *times, *windows, np.arange(len(tour)), {})


def schedule_of(problem: Problem, tour: Tour, driver: int) -> Schedule:
    overloaded = is_overloaded(problem, tour, driver)
    flexible = bool(problem.flexible[driver]) and problem.has_windows(tour)
    if not (overloaded or flexible or np.isfinite(problem.pauses[tour]).any()):
        return as_given(problem, tour, driver)
    # As in the kernel, times are base minutes, and the clock runs at the driver's tempo.
    pace, earliest = float(problem.paces[driver]), float(problem.departs[driver])
    calls, centres = _calls(problem, tour, driver)
    hold, departs = problem.holds[driver] + TOLERANCE / 2, earliest / pace
    for _ in range(2):  # a later departure does away with the wait that an unloading was put in
        if overloaded:
            choices.choose_unloads(calls, len(calls), departs, problem.aboard[driver], hold)
        choices.add_up(calls, len(calls), problem.caution(driver))
        departs = choices.choose_times(calls, len(calls), earliest / pace, flexible)
        if not overloaded or departs == earliest / pace:
            break
    later = np.array([call.later for call in calls[:-1]])
    unloads = {at: int(centres[at]) for at, call in enumerate(calls) if call.unloads}
    places = list(unloads)
    opens = np.where(later, problem.resumes[tour], problem.opens[tour])
    closes = np.minimum(np.where(later, math.inf, problem.pauses[tour]), problem.closes[tour])
    return Schedule(
        earliest + pace * (departs - earliest / pace),
        *_times(problem, tour, driver, unloads),
        np.insert(opens, places, -math.inf),
        np.insert(closes, places, math.inf),
        np.arange(len(tour)) + np.searchsorted(places, np.arange(len(tour)), side="right"),
        unloads,
    )


def is_overloaded(problem: Problem, tour: Tour, driver: int) -> bool:
    """Whether it takes more than one trip."""
    load = problem.aboard[driver] + problem.load[tour].sum()
    return bool(tour and load > problem.holds[driver] + TOLERANCE / 2)


def _calls(problem: Problem, tour: Tour, driver: int) -> tuple[list[Call], Ints]:
    """Also the centre that is least out of the way before each."""
    way, path, mean = problem.way(driver), problem.path(tour, driver), problem.noise.pace
    legs, tempo = mean * problem.legs(tour, driver), 1 / problem.paces[driver]
    via = way.to_centres[path[:-2]] + way.travel[problem.centres[:, None], path[1:-1]].T
    detours = mean * via.min(axis=1) + (problem.day.unload_minutes or 0)
    together = [False, *problem.together(path[1:-2], path[2:-1]).tolist()]
    hours = problem.opens, problem.pauses, problem.resumes, problem.closes
    columns = legs[:-1], detours, problem.service[tour], problem.load[tour]
    rows = np.column_stack([*columns, *(tempo * each[tour] for each in hours)]).tolist()
    finish, last = float(tempo * problem.finishes[driver]), float(legs[-1])
    end = Call(False, last, last, 0, 0, -math.inf, math.inf, math.inf, finish)
    calls = [Call(beside, *row) for beside, row in zip(together, rows, strict=True)]
    return [*calls, end], via.argmin(axis=1)


def _times(
    problem: Problem, tour: Tour, driver: int, unloads: dict[int, int]
) -> tuple[Floats, Floats]:
    way, path, legs = problem.way(driver), problem.path(tour, driver), problem.legs(tour, driver)
    places, centres = (np.array(list(each), dtype=np.int64) for each in (unloads, unloads.values()))
    legs[places] = way.travel[problem.centres[centres], path[places + 1]]
    trips = np.split(path[1:-1], places)
    services = np.concatenate([problem.services(trip.tolist()) for trip in trips])
    return (
        np.insert(legs, places, way.to_centres[path[places], centres]),
        np.insert(services, places, problem.day.unload_minutes or 0),
    )
