"""Starting from routes that drivers already have, and disturbing them as little as possible."""

from dataclasses import replace

import numpy as np

from solver import simulation
from solver.insertion import inserted, insertions
from solver.problem import Problem, Solution, Tour
from solver.search.running import AnnealingTask, run
from solver.search.tables import Tables
from solver.simulated_check import SimulatedCheck

_WORTH_REORDERING = 0.02
"""The gain in reliability for which a route under its target is put in another order."""

_MINUTES_WORTH_REORDERING = 10.0
_STEPS_PER_STOP = 100


def pinned(problem: Problem, kept: Solution) -> Problem:
    pins = problem.pins.copy()
    for driver, tour in enumerate(kept):
        pins[tour] = driver
    return replace(problem, pins=pins)


def is_full(simulated: SimulatedCheck, tour: Tour, driver: int) -> bool:
    """Whether the search would have to drop one of these stops, and so must leave them alone."""
    if not tour:
        return False
    tables = _alone(simulated, tour, driver)
    return run(AnnealingTask(tables, tables.inward([tour]))).first_worth < 0


def reordered_if_full(
    simulated: SimulatedCheck, tour: Tour, driver: int, rng: np.random.Generator
) -> Tour:
    """The same stops. If they do not fit, then in a better order, if that really helps."""
    if not is_full(simulated, tour, driver):
        return tour
    problem = simulated.problem
    tables = _alone(simulated, tour, driver).with_routes(capacity=np.inf, hold=np.inf, limit=1e12)
    steps, price = _STEPS_PER_STOP * len(tour), tables.usual_worth
    task = AnnealingTask(tables, tables.inward([tour]), steps, 3, 0.1, price, price)
    (other,) = tables.outward(run(task._replace(seed=int(rng.integers(2**63)))).solution)
    if len(other) < len(tour) or other == tour:
        return tour
    gain = simulated.chance(other, driver, simulated.runs) - simulated.chance(
        tour, driver, simulated.runs
    )
    return other if gain >= _WORTH_REORDERING or _saves_much(problem, other, tour, driver) else tour


def in_old_order(simulated: SimulatedCheck, tour: Tour, old: Tour, driver: int) -> Tour:
    """The stops of `tour` with the `old` ones in their old order, unless that does real harm."""
    problem, familiar = simulated.problem, old
    if [node for node in tour if node in old] == old:
        return tour
    for node in (node for node in tour if node not in old):
        added = insertions(problem, simulated.analytic, familiar, driver, np.array([node])).added[
            :, 0
        ]
        options = (inserted(familiar, place, node) for place in np.argsort(added).tolist())
        punctual = (each for each in options if _is_punctual(problem, each, driver))
        if not (familiar := next(punctual, [])):
            return tour
    if _saves_much(problem, tour, familiar, driver) or not simulated.fits(familiar, driver):
        return tour
    return familiar


def _alone(simulated: SimulatedCheck, tour: Tour, driver: int) -> Tables:
    fixed = np.isin(np.arange(simulated.problem.end + 1), tour)
    return Tables.of(
        simulated.problem, simulated.analytic, np.array(tour), np.array([driver]), fixed
    )


def _is_punctual(problem: Problem, tour: Tour, driver: int) -> bool:
    return bool(simulation.on_average(problem, tour, driver, problem.noise).punctual[0])


def _saves_much(problem: Problem, new: Tour, old: Tour, driver: int) -> bool:
    after, before = (
        simulation.on_average(problem, tour, driver, problem.noise).served[0, -1]
        for tour in (new, old)
    )
    return bool(before - after > max(_MINUTES_WORTH_REORDERING, 0.05 * before))
