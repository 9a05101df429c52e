"""Building the kernel's read-only arrays. `first` holds the first node of each group of stops."""

import math

import numpy as np
from numpy.typing import NDArray

from solver import moments
from solver.analytic_check import AnalyticCheck
from solver.day import Mode
from solver.insertion import allowed, alone
from solver.matrix import Flags, Floats, Ints
from solver.problem import TOLERANCE, Problem, Tour
from solver.search.layout import NEVER, NOBODY, ROUTE, STOP, Records
from solver.ways import Way

_NEIGHBOURS = 100
_WAIT_SHARE = 0.3
_WAIT_MARGIN = 100.0
"""Minutes. Service seldom starts as a window closes, so a wait counts from this much earlier."""


def travel_table(problem: Problem, first: Ints, drivers: Ints) -> Floats:
    blocks = [
        _block(problem, problem.ways[mode], first, drivers) for mode in _modes(problem, drivers)
    ]
    return blocks[0] if len(blocks) == 1 else np.concatenate(blocks)


def _modes(problem: Problem, drivers: Ints) -> list[Mode]:
    return [mode for mode in problem.ways if any(problem.modes[each] == mode for each in drivers)]


def _block(problem: Problem, way: Way, first: Ints, drivers: Ints) -> Floats:
    nodes = np.concatenate([first, problem.starts[drivers], problem.ends[drivers]])
    if np.isfinite(problem.holds[drivers]).any():
        nodes = np.concatenate([nodes, problem.centres])
        travel: Floats = way.travel[np.ix_(nodes, nodes)]
        travel[:, -len(problem.centres) :] = way.to_centres[nodes]
    else:
        travel = way.travel[np.ix_(nodes, nodes)]
    # Running sums of cubes would lose all precision to a leg that cannot be driven.
    np.minimum(travel, 4 * problem.base_limits.max() + 100, out=travel)
    starts = len(first) + np.arange(len(drivers))
    travel[starts, starts + len(drivers)] = 0  # a driver with no stops stays at home
    # Between stops at one address that could not be joined, the leg gives one service back.
    address = problem.address[first]
    for stop in np.flatnonzero(np.bincount(address)[address] > 1):
        beside = np.flatnonzero(problem.together(int(first[stop]), first))
        shared = np.minimum(problem.service[first[beside]], problem.service[first[stop]])
        travel[stop, beside] = -np.maximum(shared, 1e-15) / problem.noise.pace
    return travel


def worths(problem: Problem, groups: list[Tour], fixed: Flags) -> tuple[Floats, float]:
    """A must-visit stop outweighs all rewards together, and a fixed one all of those."""
    nodes = np.array([node for group in groups for node in group], dtype=np.int64)
    owner = np.repeat(np.arange(len(groups)), [len(group) for group in groups])

    def summed(values: Floats | Flags) -> Floats:
        return np.bincount(owner, values[nodes], len(groups)).astype(float)

    worth = summed(problem.reward)
    rewards = worth[worth > 0] if worth.any() else np.ones(1)
    # One giant must not set the scale for all. Scaling by a power of two keeps sums exact.
    usual, power = math.frexp(np.minimum(rewards, 20 * np.median(rewards)).mean())
    worth = np.ldexp(worth, -power)
    worth += summed(problem.must & ~fixed) * (worth.sum() + 10 * usual)
    worth += (summed(fixed) > 0) * (worth.sum() + 10 * usual)
    return worth, usual


def stop_table(problem: Problem, check: AnalyticCheck, first: Ints, drivers: int) -> Records:
    nodes = np.concatenate([first, np.zeros(2 * drivers, dtype=np.int64)])  # the ends are blank
    stops = np.zeros(len(nodes), STOP)
    stops["pin"], stops["load"] = problem.pins[nodes], problem.load[nodes]
    stops["key"] = np.random.default_rng(0).integers(1, 2**48, len(nodes))
    stops["pauses"], stops["resumes"] = problem.pauses[nodes], problem.resumes[nodes]
    stops["timed"] = np.isfinite([problem.closes[nodes], stops["pauses"]]).sum(axis=0)
    stops["opens"] = np.maximum(problem.opens[nodes], -NEVER)
    stops["closes"] = np.minimum(problem.closes[nodes], NEVER)
    mean, variance, third = check.noise.service(problem.service[nodes])
    stops["service"], stops["service_variance"] = mean, variance
    stops["service_third"] = third
    return stops


def route_table(problem: Problem, check: AnalyticCheck, drivers: Ints, nodes: int) -> Records:
    """`nodes` is the width of the travel table."""
    routes, modes = np.zeros(len(drivers), ROUTE), _modes(problem, drivers)
    routes["rows"] = [nodes * modes.index(problem.modes[each]) for each in drivers]
    routes["true_rows"] = routes["rows"]
    routes["pace"], routes["tempo"] = problem.paces[drivers], 1 / problem.paces[drivers]
    routes["limit"] = problem.base_limits[drivers]
    routes["departs"] = problem.departs[drivers] * routes["tempo"]
    routes["capacity"] = problem.capacities[drivers] + TOLERANCE / 2
    routes["hold"] = problem.holds[drivers] + TOLERANCE / 2
    routes["aboard"], routes["flexible"] = problem.aboard[drivers], problem.flexible[drivers]
    routes["choosy"] = problem.flexible[drivers] | np.isfinite(problem.pauses).any()
    routes["leeway"] = problem.leeways[drivers] * routes["tempo"]
    routes["caution"] = [problem.caution(each).route for each in drivers]
    if check.target is not None and check.noise.name == "field":
        shared = moments.lognormal(1.0, problem.spreads[drivers] ** 2)
        _, routes["shared_variance"], routes["shared_third"] = shared
    return routes


def hopeless_stops(problem: Problem, check: AnalyticCheck, nodes: Ints, drivers: Ints) -> Flags:
    hopeless = np.ones(len(nodes), dtype=bool)
    for driver in drivers.tolist():
        if (left := nodes[hopeless]).size:
            can = alone(problem, check, driver, left).in_window & allowed(problem, driver, left)
            hopeless[hopeless] = ~can
    return hopeless


def renumbered(pins: Ints, drivers: Ints) -> Ints:
    """`drivers` is sorted."""
    return np.where(pins == NOBODY, NOBODY, np.searchsorted(drivers, pins))


def nearest(travel: Floats, size: int, stops: Records | None = None) -> NDArray[np.uint16]:
    """Given the `stops`, those whose hours lie apart count as further."""
    count = max(0, min(_NEIGHBOURS, size - 1))
    near = np.empty((size, count), dtype=np.uint16)
    for first in range(0, size if count else 0, 128):
        rows = np.arange(first, min(first + 128, size))
        block = slice(rows[0], rows[-1] + 1)
        there, back = travel[block, :size], travel[:size, block].T
        if stops is not None and stops["timed"].any():
            there = _with_hours(there, stops[block, None], stops[None, :size])
            back = _with_hours(back, stops[None, :size], stops[block, None])
        apart = np.minimum(there, back)
        apart[rows - first, rows] = np.inf
        chosen = np.argpartition(apart, count - 1, axis=1)[:, :count]
        order = np.argsort(np.take_along_axis(apart, chosen, axis=1), axis=1, kind="stable")
        near[block] = np.take_along_axis(chosen, order, axis=1)
    return near


def _with_hours(legs: Floats, source: Records, target: Records) -> Floats:
    """Plus a share of the least wait, and the least lateness, of going from one to the other."""
    minutes = source["service"] + legs
    wait = np.maximum(target["opens"] - source["closes"] - minutes + _WAIT_MARGIN, 0)
    late = np.maximum(source["opens"] + minutes - target["closes"], 0)
    return np.asarray(legs + _WAIT_SHARE * wait + late)
