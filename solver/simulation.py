"""Monte Carlo simulation of one route. Times count from the driver's departure."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.matrix import Flags, Floats
from solver.noise import Noise
from solver.plan import Arrival
from solver.problem import TOLERANCE, Problem, Tour

_BATCH_DRAWS = 50_000
_ARRIVAL_RUNS = 1_000


class Mornings(NamedTuple):
    """A row per run."""

    served: Floats
    """When service can begin at each stop, and last, when the route ends."""
    punctual: Flags
    """Whether every window was met."""


def drive(problem: Problem, tour: Tour, driver: int, legs: Floats, services: Floats) -> Mornings:
    """Follow the route with these times, a row per run, at the driver's pace."""
    served = legs.copy()
    served[:, 1:] += services
    served *= problem.paces[driver]
    np.cumsum(served, axis=1, out=served)
    if not problem.has_windows(tour):
        return Mornings(served, np.ones(len(served), dtype=bool))
    departs = problem.departs[driver]
    # Each wait delays all that follows, so the delay so far is the longest wait asked for so far.
    early = np.append(problem.opens[tour] - departs, 0) - served
    served += np.maximum.accumulate(np.maximum(early, 0), axis=1)
    punctual = served[:, :-1] <= problem.closes[tour] - departs + TOLERANCE
    return Mornings(served, np.all(punctual, axis=1))


def on_average(problem: Problem, tour: Tour, driver: int, noise: Noise) -> Mornings:
    """The one morning on which everything takes its mean time under `noise`."""
    legs = noise.pace * problem.legs(tour, driver)
    return drive(problem, tour, driver, legs[None], problem.services(tour)[None])


def mornings(
    problem: Problem, tour: Tour, driver: int, runs: int, rng: np.random.Generator
) -> Mornings:
    legs = problem.noise_of(driver).draw_legs(problem.legs(tour, driver), runs, rng)
    services = problem.noise.draw_services(problem.services(tour), runs, rng)
    return drive(problem, tour, driver, legs, services)


def durations(
    problem: Problem, tour: Tour, runs: int, rng: np.random.Generator, driver: int = 0
) -> Floats:
    """How long the route takes on each of `runs` mornings: for ever, if it misses a window."""
    if problem.noise.name == "none":
        return np.repeat(_ends(on_average(problem, tour, driver, problem.noise)), runs)
    batches = _batches(runs, max(1, _BATCH_DRAWS // (len(tour) + 1)))
    return np.concatenate([_ends(mornings(problem, tour, driver, size, rng)) for size in batches])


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


def _ends(mornings: Mornings) -> Floats:
    return np.where(mornings.punctual, mornings.served[:, -1], np.inf)


def _batches(total: int, size: int) -> Iterator[int]:
    for done in range(0, total, size):
        yield min(size, total - done)
