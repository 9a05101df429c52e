"""For days with many routes: anneal a few neighbouring routes at a time, ever more gently."""

import numpy as np

from solver.matrix import Ints
from solver.problem import Solution
from solver.search.layout import NOBODY
from solver.search.running import AnnealingTask, Found
from solver.search.styles import Styles
from solver.search.tables import Tables

_MOST_ROUTES = 6
_FIRST_HOT, _LAST_HOT = 0.35, 0.07
_TURNS = 40
"""About how many times each route is to be annealed within the budget."""

_STEPS_PER_STOP = (30, 200)
_ROAMING = 0.3
"""The share of districts that are centred on an unvisited stop, so that routes can move."""


class Districts:
    def __init__(self, tables: Tables, first: Found, styles: Styles) -> None:
        self.solution: Solution = list(first.solution)
        self._tables, self._styles, self._rng = tables, styles, styles.rng
        self._routes_each = min(_MOST_ROUTES, len(self.solution) // 2)
        self._free = np.ones(tables.size, dtype=bool)
        self._free[[stop for tour in self.solution for stop in tour]] = False
        self._busy = np.zeros(len(self.solution), dtype=bool)
        self._turns = np.zeros(len(self.solution))
        self._in_search: dict[int, tuple[Ints, Ints]] = {}
        self._just_back = False
        self._idle_steps = 0

    def propose(self, spent: float, steps_left: float) -> AnnealingTask | None:
        tables, left = self._tables, self._tables.share_left(self.solution)
        # With no others to choose from, the routes that just came back would meet again for ever.
        needed = self._routes_each + (2 if self._just_back else 0)
        if np.count_nonzero(~self._busy) < needed or self._idle_steps >= tables.patience(not left):
            return None
        routes, centre = self._neighbouring_routes()
        stops = self._stops_around(routes, centre)
        self._busy[routes], self._free[stops], self._just_back = True, False, False
        self._turns[routes] += 1
        part = tables.part(stops, routes)
        start = part.inward([self.solution[route] for route in routes.tolist()])
        each = np.clip(steps_left / (1 - spent) / (_TURNS * tables.size), *_STEPS_PER_STOP)
        hot = _FIRST_HOT * (_LAST_HOT / _FIRST_HOT) ** spent
        task = self._styles.task(
            part, start, min(each * max(10, len(stops)), steps_left), hot, left
        )
        self._in_search[task.seed] = routes, stops
        return task

    def accept(self, task: AnnealingTask, found: Found) -> None:
        routes, stops = self._in_search.pop(task.seed)
        self._busy[routes], self._free[stops], self._just_back = False, True, True
        for route, tour in zip(routes.tolist(), task.tables.outward(found.solution), strict=True):
            self.solution[route], self._free[tour] = tour, False
        gained = found.worth > found.first_worth or found.effort < 0.998 * found.first_effort
        self._idle_steps = 0 if gained else self._idle_steps + task.steps

    def _neighbouring_routes(self) -> tuple[Ints, int]:
        """A route that has had few turns, and those that pass nearest to a chosen centre."""
        idle, rng = np.flatnonzero(~self._busy), self._rng
        first = int(idle[np.argmin(self._turns[idle] + 2 * rng.random(len(idle)))])
        centre = int(rng.choice(self.solution[first] or [self._tables.size + first]))
        if rng.random() < _ROAMING and self._free.any():
            centre = int(rng.choice(np.flatnonzero(self._free)))
        apart = np.array([self._minutes_to(centre, route) for route in idle.tolist()])
        apart = (apart + 1) * rng.uniform(1, 2, len(idle))
        apart[idle == first] = -np.inf
        return np.sort(idle[np.argsort(apart, kind="stable")[: self._routes_each]]), centre

    def _minutes_to(self, centre: int, route: int) -> float:
        """A driver with no stops is near everything, but should not crowd out real neighbours."""
        tour = self.solution[route]
        return float(self._tables.travel[centre, tour].min() if tour else self._rng.exponential(60))

    def _stops_around(self, routes: Ints, centre: int) -> Ints:
        """The routes' own stops, and the unvisited ones that promise most for their distance."""
        tables = self._tables
        own = np.array([stop for route in routes for stop in self.solution[route]], dtype=np.int64)
        pins = tables.stops["pin"][: tables.size]
        free = np.flatnonzero(self._free & np.isin(pins, [NOBODY, *routes]))
        around = np.concatenate([own, [centre], tables.size + routes])
        minutes = tables.travel[np.ix_(around, free)].min(axis=0) + tables.stops["service"][free]
        promise = tables.stops["worth"][free] / np.maximum(minutes, 1e-9)
        promise *= self._rng.uniform(1, 2, len(free))
        wanted = 10 + int(min(len(own), 0.6 * len(free)))  # other districts need some too
        return np.sort(np.concatenate([own, free[np.argsort(-promise, kind="stable")[:wanted]]]))
