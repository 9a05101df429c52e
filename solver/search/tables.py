"""A problem in the kernel's own layout, and parts of one."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from solver.analytic_check import AnalyticCheck
from solver.matrix import Flags, Floats, Ints
from solver.problem import Problem, Solution, Tour
from solver.search import arrays
from solver.search.grouping import groups_of
from solver.search.layout import NOBODY, Record, Records
from solver.search.risk import risk_of
from solver.search.shortcuts import with_shortcuts

_LEAST_WITH_WAITING = 4_000
"""Steps. Waiting makes even a tiny day's times jump about from one order to the next."""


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
    def of(
        cls, problem: Problem, check: AnalyticCheck, nodes: Ints, drivers: Ints, fixed: Flags
    ) -> "Tables":
        """For some of the stops and drivers. Those that are `fixed` outweigh all others."""
        nodes = nodes[np.isin(problem.pins[nodes], [NOBODY, *drivers])]
        groups = groups_of(problem, check, nodes, fixed)
        first = np.array([group[0] for group in groups], dtype=np.int64)
        travel = arrays.travel_table(problem, first, drivers)
        worth, usual = arrays.worths(problem, groups, fixed)
        stops = arrays.stop_table(problem, check, first, len(drivers))
        stops["worth"][: len(groups)] = worth
        stops["reward"][: len(groups)] = [problem.reward[group].sum() for group in groups]
        stops["pin"] = arrays.renumbered(stops["pin"], drivers)
        stops["hopeless"][: len(groups)] = arrays.hopeless_stops(problem, check, first, drivers)
        routes = arrays.route_table(problem, check, drivers, travel.shape[1])
        near = arrays.nearest(travel, len(groups), stops)
        risk = risk_of(check)
        risk["leg_caution"], risk["service_caution"], _ = problem.caution(int(drivers[0]))
        unloading = check.noise.service(problem.day.unload_minutes or 0.0)
        risk["unloading"], risk["unloading_variance"], risk["unloading_third"] = unloading
        travel = with_shortcuts(travel, routes, len(groups), risk["unloading"] / risk["pace"])
        if not risk["noisy"] and travel.min() >= 0:
            routes["plain"] = (routes["choosy"] == 0) & np.isinf(routes["hold"])
        return cls(travel, near, stops, routes, risk, groups, usual)

    @property
    def size(self) -> int:
        return len(self.groups)

    @cached_property
    def has_capacities(self) -> bool:
        """Whether some car could not take every stop."""
        return bool(self.routes["capacity"].min() < self.stops["load"].sum())

    @cached_property
    def worth_per_load(self) -> float:
        """What a unit of load usually earns. A giant or a must-visit stop does not set it."""
        worth = np.minimum(self.stops["worth"], 20 * self.usual_worth).sum()
        return float(worth / max(self.stops["load"].sum(), 1e-9))

    @cached_property
    def kinds(self) -> list[object]:
        """By route. Routes of one kind can change drivers."""
        size, fleet, pins = self.size, len(self.routes), set(self.stops["pin"].tolist())
        terms = self.routes.tolist()
        return [
            (
                route in pins and [route],
                terms[route],
                self.travel[rows + size + route, :size].tobytes(),
                self.travel[rows : rows + size, size + fleet + route].tobytes(),
            )
            for route, rows in enumerate(self.routes["true_rows"].tolist())
        ]

    def reward_of(self, solution: Solution) -> float:
        return float(self.stops["reward"][[stop for tour in solution for stop in tour]].sum())

    def share_left(self, solution: Solution) -> float:
        """The share of all stops that it lacks though some driver could take them."""
        covered = self.stops["hopeless"][: self.size].copy()
        covered[[stop for tour in solution for stop in tour]] = 1
        return float(np.mean(covered == 0))

    def patience(self, full: bool) -> int:
        """Steps without a gain after which to stop: soon if only time is left to save."""
        steps = min(15 * self.size**2, 300 * self.size) if full else 40 * self.size**3
        return max(steps, _LEAST_WITH_WAITING) if self.routes["impatience"].any() else steps

    def part(self, stops: Ints, routes: Ints) -> "Tables":
        """Its groups are these tables' stops. Leave out stops pinned to other routes."""
        nodes = np.concatenate([stops, self.size + routes, self.size + len(self.routes) + routes])
        height, width = self.travel.shape
        columns = np.concatenate([nodes, np.arange(len(self.stops), width)])
        rows = np.add.outer(np.arange(0, height, width), columns).ravel()
        travel, records, own = (
            self.travel[np.ix_(rows, columns)],
            self.stops[nodes],
            self.routes[routes],
        )
        for name in ("rows", "true_rows"):
            own[name] = own[name] // width * len(columns)
        records["pin"] = arrays.renumbered(records["pin"], routes)
        near, groups = arrays.nearest(travel, len(stops), records), stops[:, None].tolist()
        return Tables(travel, near, records, own, self.risk, groups, self.usual_worth)

    def with_routes(self, **fields: Floats | float) -> "Tables":
        routes = self.routes.copy()
        for name, values in fields.items():
            routes[name] = values
        return replace(self, routes=routes)

    def with_worths(self, factor: float) -> "Tables":
        """Temperatures and prices stay as they are."""
        stops = self.stops.copy()
        stops["worth"] *= factor
        return replace(self, stops=stops)

    def inward(self, solution: Solution) -> Solution:
        """From the problem's nodes to the kernel's. A group goes where its first node is."""
        number = {group[0]: stop for stop, group in enumerate(self.groups)}
        return [[number[node] for node in tour if node in number] for tour in solution]

    def outward(self, solution: Solution) -> Solution:
        return [[node for stop in tour for node in self.groups[stop]] for tour in solution]
