"""Monte Carlo simulation of one route. Times count from the driver's departure."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.matrix import Flags, Floats
from solver.noise import Noise
from solver.plan import Arrival
from solver.problem import TOLERANCE, Problem, Tour
from solver.schedule import Schedule, as_given, schedule_of

_BATCH_DRAWS = 50_000
_ARRIVAL_RUNS = 1_000


class Mornings(NamedTuple):
    """A row per run."""

    served: Floats
    """When service can begin at each stop, and last, when the route ends."""
    punctual: Flags
    """Whether every window was met, and a driver who left later was still done in time."""


def drive(problem: Problem, tour: Tour, driver: int, legs: Floats, services: Floats) -> Mornings:
    """Follow the route `as_given` with these times, a row per run, at the driver's pace."""
    return _follow(problem, as_given(problem, tour, driver), driver, legs, services)


def on_average(problem: Problem, tour: Tour, driver: int, noise: Noise) -> Mornings:
    """The one morning on which everything takes its mean time under `noise`."""
    plan = schedule_of(problem, tour, driver)
    return _follow(problem, plan, driver, noise.pace * plan.legs[None], plan.services[None])


def mornings(
    problem: Problem, tour: Tour, driver: int, runs: int, rng: np.random.Generator
) -> Mornings:
    return _drawn(problem, schedule_of(problem, tour, driver), driver, runs, rng)


def durations(
    problem: Problem, tour: Tour, runs: int, rng: np.random.Generator, driver: int = 0
) -> Floats:
    """How long the route takes on each of `runs` mornings: for ever, if it misses a window."""
    if problem.noise.name == "none":
        return np.repeat(_ends(on_average(problem, tour, driver, problem.noise)), runs)
    batches = _batches(runs, max(1, _BATCH_DRAWS // (len(tour) + 1)))
    plan = schedule_of(problem, tour, driver)
    return np.concatenate([_ends(_drawn(problem, plan, driver, size, rng)) for size in batches])


def reliability(
    problem: Problem, tour: Tour, limit: float, runs: int, rng: np.random.Generator, driver: int = 0
) -> float:
    return float(np.mean(durations(problem, tour, runs, rng, driver) <= limit + TOLERANCE))


def timetable(
    problem: Problem, tour: Tour, rng: np.random.Generator, driver: int = 0
) -> list[Arrival]:
    """When the driver reaches each stop, and last, the route's end."""
    expected = on_average(problem, tour, driver, problem.noise).served[0]
    early = late = expected
    if problem.noise.name != "none":
        served = mornings(problem, tour, driver, _ARRIVAL_RUNS, rng).served
        early, late = np.quantile(served, [0.05, 0.95], axis=0)
        if problem.has_windows(tour):  # waiting has no closed form
            expected = served.mean(axis=0)
    # A very skewed time has its mean beyond its 95th percentile; the range still holds the mean.
    columns = np.minimum(early, expected), expected, np.maximum(late, expected)
    return [Arrival(early=a, expected=b, late=c) for a, b, c in zip(*columns, strict=True)]


def careful_runs(visits: int) -> int:
    """Runs for a reliability that people will rely on: fewer on huge plans, to stay quick."""
    return min(20_000, max(10_000, 20_000_000 // max(1, visits)))


def _drawn(
    problem: Problem, plan: Schedule, driver: int, runs: int, rng: np.random.Generator
) -> Mornings:
    legs = problem.noise_of(driver).draw_legs(plan.legs, runs, rng)
    return _follow(
        problem, plan, driver, legs, problem.noise.draw_services(plan.services, runs, rng)
    )


def _follow(
    problem: Problem, plan: Schedule, driver: int, legs: Floats, services: Floats
) -> Mornings:
    served = legs.copy()
    served[:, 1:] += services
    served *= problem.paces[driver]
    np.cumsum(served, axis=1, out=served)
    punctual = np.ones(len(served), dtype=bool)
    if np.isfinite(plan.closes).any():
        # Each wait delays all that follows, so the delay so far is the longest wait asked for.
        early = np.append(plan.opens - plan.departs, 0) - served
        served += np.maximum.accumulate(np.maximum(early, 0), axis=1)
        finish = problem.finishes[driver] if plan.departs > problem.departs[driver] else np.inf
        punctual = np.all(served <= np.append(plan.closes, finish) - plan.departs + TOLERANCE, 1)
    return Mornings(served[:, np.append(plan.stops, -1)] if plan.unloads else served, punctual)


def _ends(mornings: Mornings) -> Floats:
    return np.where(mornings.punctual, mornings.served[:, -1], np.inf)


def _batches(total: int, size: int) -> Iterator[int]:
    for done in range(0, total, size):
        yield min(size, total - done)
