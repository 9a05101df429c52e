"""Joining one-stop routes along a list of arcs."""

from dataclasses import dataclass

import numpy as np

from solver import moments
from solver.analytic_check import AnalyticCheck
from solver.moments import Moments
from solver.paper.savings import Nodes
from solver.problem import TOLERANCE, Problem, Tour

_BLOCK = 512


@dataclass(slots=True)
class _Chain:
    """A route under construction, with running sums so that a join is judged in constant time."""

    tour: Tour
    out: Moments
    between: Moments
    home: Moments
    services: Moments


class Merger:
    def __init__(self, problem: Problem, check: AnalyticCheck) -> None:
        self._problem, self._check = problem, check
        noise, nodes = check.noise, slice(problem.end + 1)
        out_of_origin, to_destination = problem.travel[0, nodes], problem.travel[nodes, problem.end]
        self._singles = [
            _Chain([node], noise.leg(out), moments.NOTHING, noise.leg(home), noise.service(service))
            for node, (out, home, service) in enumerate(
                np.stack([out_of_origin, to_destination, problem.service], 1).tolist()
            )
        ]
        self.alone = np.array([self._need(chain) for chain in self._singles])
        """For each node, the limit that a route to it alone needs."""

    def merge(self, nodes: Nodes, arcs: Nodes, limit: float) -> list[Tour]:
        """Read `arcs` in order, joining the route that ends at a tail to the one at its head."""
        limit += TOLERANCE
        nodes = nodes[self.alone[nodes] <= limit]
        ending = {node: self._singles[node] for node in nodes.tolist()}
        starting = dict(ending)
        is_end = np.zeros(len(self._singles), dtype=bool)
        is_end[nodes] = True
        is_start = is_end.copy()
        for first in range(0, arcs.shape[1], _BLOCK):
            # Most arcs touch the middle of a route by the time they come up: drop those in bulk.
            block = arcs[:, first : first + _BLOCK]
            for tail, head in block[:, is_end[block[0]] & is_start[block[1]]].T.tolist():
                if tail not in ending or head not in starting:
                    continue
                if joined := self._join(ending[tail], starting[head], limit):
                    del ending[tail], starting[head]
                    is_end[tail] = is_start[head] = False
                    starting[joined.tour[0]] = ending[joined.tour[-1]] = joined
        return [chain.tour for chain in starting.values()]

    def _join(self, front: _Chain, back: _Chain, limit: float) -> _Chain | None:
        if front is back:
            return None
        link = self._problem.travel.item(front.tour[-1], back.tour[0])
        legs = front.out[0] + front.between[0] + link + back.between[0] + back.home[0]
        if legs + front.services[0] + back.services[0] > limit:
            return None  # no check needs less than the mean
        between = moments.add(front.between, self._check.noise.leg(link), back.between)
        services = moments.add(front.services, back.services)
        joined = _Chain(front.tour + back.tour, front.out, between, back.home, services)
        return joined if self._need(joined) <= limit else None

    def _need(self, chain: _Chain) -> float:
        legs = moments.add(chain.out, chain.between, chain.home)
        return float(self._check.need(legs, chain.services))
