"""Monte Carlo simulation of one route."""

from collections.abc import Iterator

import numpy as np

from solver.matrix import Floats
from solver.plan import Arrival
from solver.problem import TOLERANCE, Problem, Tour

_BATCH_DRAWS = 200_000
_ARRIVAL_RUNS = 1_000


def durations(problem: Problem, tour: Tour, runs: int, rng: np.random.Generator) -> Floats:
    """How long the route takes on each of `runs` simulated mornings."""
    noise = problem.noise
    if noise.name == "none":
        return np.full(runs, problem.minutes(tour))
    legs, services = problem.legs(tour), problem.service[tour]
    return np.concatenate(
        [
            noise.draw_legs(legs, batch, rng).sum(axis=1)
            + noise.draw_services(services, batch, rng).sum(axis=1)
            for batch in _batches(runs, max(1, _BATCH_DRAWS // len(legs)))
        ]
    )


def reliability(
    problem: Problem, tour: Tour, limit: float, runs: int, rng: np.random.Generator
) -> float:
    return float(np.mean(durations(problem, tour, runs, rng) <= limit + TOLERANCE))


def arrivals(problem: Problem, tour: Tour, rng: np.random.Generator) -> list[Arrival]:
    """When the driver reaches each stop: after its leg and the services before it."""
    noise = problem.noise
    legs, services = problem.legs(tour)[:-1], problem.service[[0, *tour[:-1]]]
    runs = 1 if noise.name == "none" else _ARRIVAL_RUNS
    times = noise.draw_legs(legs, runs, rng) + noise.draw_services(services, runs, rng)
    early, late = np.quantile(times.cumsum(axis=1), [0.05, 0.95], axis=0)
    expected = np.cumsum(noise.pace * legs + services)
    # A very skewed time has its mean beyond its 95th percentile; the range still holds the mean.
    columns = np.minimum(early, expected), expected, np.maximum(late, expected)
    return [Arrival(early=a, expected=b, late=c) for a, b, c in zip(*columns, strict=True)]


def careful_runs(visits: int) -> int:
    """Runs for a reliability that people will rely on: fewer on huge plans, to stay quick."""
    return min(20_000, max(5_000, 20_000_000 // max(1, visits)))


def _batches(total: int, size: int) -> Iterator[int]:
    for done in range(0, total, size):
        yield min(size, total - done)
