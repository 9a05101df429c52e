"""For days with many routes: anneal a few neighbouring routes at a time, cooling over the day."""

import numpy as np

from solver.matrix import Ints
from solver.search.knobs import K
from solver.search.layout import NOBODY
from solver.search.running import Found, Job
from solver.search.tables import Tables


class Districts:
    def __init__(self, tables: Tables, first: Found, rate: float, rng: np.random.Generator) -> None:
        self.best = first
        self._tables, self._rate, self._rng = tables, rate, rng
        self._solution = [list(tour) for tour in first.solution]
        self._worth, self._effort = first.worth, first.effort
        self._free = np.ones(tables.size, dtype=bool)
        self._free[[stop for tour in self._solution for stop in tour]] = False
        self._busy = np.zeros(len(self._solution), dtype=bool)
        self._turns = np.zeros(len(self._solution))
        self._lent: dict[int, tuple[Ints, Ints]] = {}
        self._idle_steps = 0

    def propose(self, spent: float, steps_left: float) -> Job | None:
        if self._is_done() or np.count_nonzero(~self._busy) < K.part_routes:
            return None
        routes = self._neighbouring_routes()
        stops = self._stops_around(routes)
        self._busy[routes], self._free[stops] = True, False
        self._turns[routes] += 1
        part = self._tables.part(stops, routes)
        start = part.inward([self._solution[route] for route in routes.tolist()])
        hot = K.part_hot * (K.part_end / K.part_hot) ** spent
        steps = int(max(1, min(K.part_steps * len(stops), steps_left)))
        seed = int(self._rng.integers(2**63))
        self._lent[seed] = routes, stops
        price = K.time * self._rate * (5 if self._has_everything() else 1)
        return Job(part, start, steps, hot, K.part_cold, price, self._rate, seed, K.tuning)

    def accept(self, job: Job, found: Found) -> None:
        routes, stops = self._lent.pop(job.seed)
        self._busy[routes], self._free[stops] = False, True
        for route, tour in zip(routes.tolist(), job.tables.outward(found.solution), strict=True):
            self._solution[route], self._free[tour] = tour, False
        self._idle_steps += job.steps
        self._worth += found.worth - found.first_worth
        self._effort += found.effort - found.first_effort
        if found.worth > found.first_worth or found.effort < 0.998 * found.first_effort:
            self._idle_steps = 0
        self.best = found._replace(
            solution=list(self._solution), worth=self._worth, effort=self._effort
        )

    def reward(self) -> float:
        return self._tables.reward_of(self._solution)

    def _neighbouring_routes(self) -> Ints:
        """The route that has waited longest, and those that pass nearest to one of its stops."""
        idle, rng = np.flatnonzero(~self._busy), self._rng
        first = int(idle[np.argmin(self._turns[idle] + 2 * rng.random(len(idle)))])
        centre = rng.choice(self._solution[first] or [self._tables.size + first])
        if rng.random() < 0.3 and self._free.any():  # so that a route can move to unserved parts
            centre = rng.choice(np.flatnonzero(self._free))
        apart = np.array([self._minutes_to(int(centre), route) for route in idle.tolist()])
        apart = (apart + 1) * rng.uniform(1, 2, len(idle))
        apart[idle == first] = -np.inf
        self._centre = int(centre)
        return np.sort(idle[np.argsort(apart, kind="stable")[: K.part_routes]])

    def _minutes_to(self, centre: int, route: int) -> float:
        nodes = self._solution[route] or [self._tables.size + route]
        return (
            float(self._tables.travel[centre, nodes].min())
            if self._solution[route]
            else self._rng.exponential(5)
        )

    def _stops_around(self, routes: Ints) -> Ints:
        """The routes' own stops, and the unvisited ones that promise most for their distance."""
        tables = self._tables
        own = np.array([stop for route in routes for stop in self._solution[route]], dtype=np.int64)
        pins = tables.stops["pin"][: tables.size]
        free = np.flatnonzero(self._free & np.isin(pins, [NOBODY, *routes]))
        around = np.concatenate([own, [self._centre], tables.size + routes])
        minutes = tables.travel[np.ix_(around, free)].min(axis=0) + tables.stops["service"][free]
        promise = tables.stops["worth"][free] / np.maximum(minutes, 1e-9)
        promise *= self._rng.uniform(1, 2, len(free))
        chosen = free[np.argsort(-promise, kind="stable")[: 20 + int(K.part_free * len(own))]]
        return np.sort(np.concatenate([own, chosen]))

    def _has_everything(self) -> bool:
        return sum(map(len, self._solution)) == self._tables.size

    def _is_done(self) -> bool:
        size = self._tables.size
        return self._idle_steps >= (100 * size if self._has_everything() else 40 * size**3)
