"""A problem in the kernel's own layout, and parts of one."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from solver.insertion import allowed, alone
from solver.matrix import Flags, Floats, Ints
from solver.problem import TOLERANCE, Problem, Solution, Tour
from solver.rule import Rule
from solver.search.grouping import groups_of
from solver.search.layout import NEVER, NOBODY, ROUTE, STOP, Record, Records
from solver.search.risk import risk_of, third_per_leg

_NEIGHBOURS = 100


@dataclass(frozen=True)
class Tables:
    travel: Floats
    near: NDArray[np.uint16]
    stops: Records
    routes: Records
    risk: Record
    groups: list[Tour]
    """For each of the kernel's stops, the problem's nodes that it stands for."""
    usual_worth: float
    """About the mean worth, which sets the scale of temperatures."""

    @classmethod
    def of(cls, problem: Problem, rule: Rule, nodes: Ints, drivers: Ints, fixed: Flags) -> "Tables":
        """For some of the stops and drivers. Those that are `fixed` outweigh all others."""
        nodes = nodes[np.isin(problem.pins[nodes], [NOBODY, *drivers])]
        groups = groups_of(problem, rule, nodes, fixed)
        first = np.array([group[0] for group in groups], dtype=np.int64)
        travel = _travel(problem, first, drivers)
        worth, usual = _worths(problem, groups, fixed)
        stops = _stops(problem, rule, first, len(drivers))
        stops["worth"][: len(groups)] = worth
        stops["reward"][: len(groups)] = [problem.reward[group].sum() for group in groups]
        stops["pin"] = _renumbered(stops["pin"], drivers)
        stops["hopeless"][: len(groups)] = _hopeless(problem, rule, first, drivers)
        routes = np.zeros(len(drivers), ROUTE)
        routes["limit"], routes["departs"] = problem.limits[drivers], problem.departs[drivers]
        routes["capacity"] = problem.capacities[drivers] + TOLERANCE / 2
        near = _nearest(travel, len(groups))
        return cls(travel, near, stops, routes, risk_of(rule), groups, usual)

    @property
    def size(self) -> int:
        return len(self.groups)

    @cached_property
    def kinds(self) -> list[object]:
        """By route. Routes of one kind can change drivers."""
        size, fleet, pins = self.size, len(self.routes), set(self.stops["pin"].tolist())
        terms = self.routes[["limit", "capacity", "departs"]].tolist()
        outward, homeward = self.travel[size:, :size], self.travel[:size, size + fleet :].T
        return [
            (
                route in pins and [route],
                terms[route],
                outward[route].tobytes(),
                homeward[route].tobytes(),
            )
            for route in range(fleet)
        ]

    def reward_of(self, solution: Solution) -> float:
        return float(self.stops["reward"][[stop for tour in solution for stop in tour]].sum())

    def is_full(self, solution: Solution) -> bool:
        """Whether it has every stop that some driver could take."""
        covered = self.stops["hopeless"][: self.size].copy()
        covered[[stop for tour in solution for stop in tour]] = 1
        return bool(covered.all())

    def patience(self, full: bool) -> int:
        """Steps without a gain after which to stop: soon if only time is left to save."""
        return min(15 * self.size**2, 300 * self.size) if full else 40 * self.size**3

    def part(self, stops: Ints, routes: Ints) -> "Tables":
        """Its groups are these tables' stops. Leave out stops pinned to other routes."""
        nodes = np.concatenate([stops, self.size + routes, self.size + len(self.routes) + routes])
        travel, records = self.travel[np.ix_(nodes, nodes)], self.stops[nodes]
        records["pin"] = _renumbered(records["pin"], routes)
        near, groups = _nearest(travel, len(stops)), stops[:, None].tolist()
        return Tables(
            travel, near, records, self.routes[routes], self.risk, groups, self.usual_worth
        )

    def with_routes(self, **fields: Floats | float) -> "Tables":
        routes = self.routes.copy()
        for name, values in fields.items():
            routes[name] = values
        return replace(self, routes=routes)

    def inward(self, solution: Solution) -> Solution:
        """From the problem's nodes to the kernel's. A group goes where its first node is."""
        number = {group[0]: stop for stop, group in enumerate(self.groups)}
        return [[number[node] for node in tour if node in number] for tour in solution]

    def outward(self, solution: Solution) -> Solution:
        return [[node for stop in tour for node in self.groups[stop]] for tour in solution]


def _travel(problem: Problem, first: Ints, drivers: Ints) -> Floats:
    nodes = np.concatenate([first, problem.starts[drivers], problem.ends[drivers]])
    travel: Floats = problem.travel[np.ix_(nodes, nodes)]
    # Running sums of cubes would lose all precision to a leg that cannot be driven.
    np.minimum(travel, 4 * problem.limits.max() + 100, out=travel)
    starts = len(first) + np.arange(len(drivers))
    travel[starts, starts + len(drivers)] = 0  # a driver with no stops stays at home
    # Between stops at one address that could not be joined, the leg gives one service back.
    address = problem.address[first]
    for stop in np.flatnonzero(np.bincount(address)[address] > 1):
        beside = np.flatnonzero(problem.together(int(first[stop]), first))
        shared = np.minimum(problem.service[first[beside]], problem.service[first[stop]])
        travel[stop, beside] = -shared / problem.noise.pace
    return travel


def _worths(problem: Problem, groups: list[Tour], fixed: Flags) -> tuple[Floats, float]:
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


def _stops(problem: Problem, rule: Rule, first: Ints, drivers: int) -> Records:
    nodes = np.concatenate([first, np.zeros(2 * drivers, dtype=np.int64)])  # the ends are blank
    stops = np.zeros(len(nodes), STOP)
    stops["pin"], stops["load"] = problem.pins[nodes], problem.load[nodes]
    stops["key"] = np.random.default_rng(0).integers(1, 2**48, len(nodes))
    stops["timed"] = np.isfinite(problem.closes[nodes])
    stops["opens"] = np.maximum(problem.opens[nodes], -NEVER)
    stops["closes"] = np.minimum(problem.closes[nodes], NEVER)
    mean, variance, third = rule.noise.service(problem.service[nodes])
    stops["service"], stops["service_variance"] = mean, variance
    stops["service_third"] = third + third_per_leg(rule) * (
        np.arange(len(nodes)) < len(first) + drivers
    )
    return stops


def _hopeless(problem: Problem, rule: Rule, nodes: Ints, drivers: Ints) -> Flags:
    hopeless = np.ones(len(nodes), dtype=bool)
    for driver in drivers.tolist():
        if (left := nodes[hopeless]).size:
            can = alone(problem, rule, driver, left).in_window & allowed(problem, driver, left)
            hopeless[hopeless] = ~can
    return hopeless


def _renumbered(pins: Ints, drivers: Ints) -> Ints:
    """`drivers` is sorted."""
    return np.where(pins == NOBODY, NOBODY, np.searchsorted(drivers, pins))


def _nearest(travel: Floats, size: int) -> NDArray[np.uint16]:
    count = max(0, min(_NEIGHBOURS, size - 1))
    near = np.empty((size, count), dtype=np.uint16)
    for first in range(0, size if count else 0, 128):
        rows = np.arange(first, min(first + 128, size))
        block = slice(rows[0], rows[-1] + 1)
        apart = np.minimum(travel[block, :size], travel[:size, block].T)
        apart[rows - first, rows] = np.inf
        chosen = np.argpartition(apart, count - 1, axis=1)[:, :count]
        order = np.argsort(np.take_along_axis(apart, chosen, axis=1), axis=1, kind="stable")
        near[block] = np.take_along_axis(chosen, order, axis=1)
    return near
