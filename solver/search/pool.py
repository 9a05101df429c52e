"""Feasible routes met along the way. Routes are independent, so alike drivers can take any."""

import numpy as np

from solver.matrix import Flags, Ints
from solver.problem import Solution
from solver.search.layout import FIRST_STOP, KEY, LONGEST_HARVESTED, SIZE, PricedRoutes
from solver.search.tables import Tables

_ROOM = 3_000
_SOFTNESS = (0.3, 0.1, 0.03)
_ROUNDS_EACH = 15
_TRIES = 1_500_000


class Pool:
    def __init__(self, tables: Tables) -> None:
        self._tables = tables
        self._batches = [np.zeros((0, FIRST_STOP + LONGEST_HARVESTED), dtype=np.int64)]
        self._price = 0.6 * tables.stops["worth"][: tables.size]

    def add(self, harvest: Ints) -> None:
        self._batches.append(harvest)

    def better_than(self, worth: float) -> Solution | None:
        """A richer packing, if one is found. The least profitable routes are then forgotten."""
        from solver.search.kernel.packing import pack  # numba is slow to import

        priced, fleet = self._priced(), len(self._tables.routes)
        ranked = np.argsort(-priced.profit, kind="stable")[:_ROOM]
        routes = priced.routes[ranked]
        self._batches = [routes]
        work = np.zeros((2, fleet), dtype=np.int64)
        masks, floor = _masks(routes, self._tables.size), worth * (1 + 1e-12)
        ceiling = float(self._price.sum())
        if not pack(
            masks, priced.worth[ranked], priced.profit[ranked], ceiling, floor, work, _TRIES
        ):
            return None
        return [row[FIRST_STOP : FIRST_STOP + row[SIZE]].tolist() for row in routes[work[1]]]

    def _priced(self) -> PricedRoutes:
        from solver.search.kernel.packing import price_stops

        tables, routes = self._tables, np.concatenate(self._batches)
        routes = routes[np.unique(routes[:, KEY], return_index=True)[1]]
        worth = (tables.stops["worth"][routes[:, FIRST_STOP:]] * _in_use(routes)).sum(axis=1)
        priced = PricedRoutes(
            routes, worth, np.zeros(len(routes)), self._price, *np.zeros((2, tables.size))
        )
        for softness in _SOFTNESS:
            price_stops(priced, len(tables.routes), softness * tables.usual_worth, _ROUNDS_EACH)
        return priced


def _in_use(routes: Ints) -> Flags:
    return np.asarray(np.arange(LONGEST_HARVESTED) < routes[:, [SIZE]])


def _masks(routes: Ints, stops: int) -> Ints:
    visits = np.zeros((len(routes), -(-stops // 64) * 64), dtype=bool)
    rows, places = np.nonzero(_in_use(routes))
    visits[rows, routes[rows, FIRST_STOP + places]] = True
    return np.packbits(visits, axis=1).view(np.int64)
