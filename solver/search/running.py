"""One call of the kernel."""

from typing import NamedTuple

import numpy as np

from solver.matrix import Ints
from solver.problem import Solution
from solver.search import layout
from solver.search.layout import NOBODY, Search, Tuning
from solver.search.tables import Tables


class Job(NamedTuple):
    tables: Tables
    start: Solution
    steps: int
    hot: float
    cold: float
    """The first and last temperature, in usual worths."""
    time_price: float
    """What a minute costs, in worth."""
    penalty: float
    """What a minute of excess costs at first."""
    seed: int
    tuning: Tuning = Tuning()


class Found(NamedTuple):
    solution: Solution
    worth: float
    effort: float
    first_worth: float
    first_effort: float
    """Of the job's start. The worth is negative if that broke its terms."""

    @property
    def score(self) -> tuple[float, float]:
        """Rounded, so that the order in which sums were added does not count."""
        return float(f"{self.worth:.12e}"), -round(self.effort, 6)


def run(job: Job, halt: Ints) -> Found:
    from solver.search.kernel.annealing import anneal  # numba is slow to import

    tables, rng = job.tables, np.random.default_rng(job.seed)
    search = _blank(tables, job.tuning, halt)
    state, after = search.state, search.marks["best_after"]
    state["random"] = rng.integers(2**63)
    state["time_price"], state["penalty"] = job.time_price, job.penalty
    ends = search.routes[["start", "end"]].tolist()
    for (start, end), tour in zip(ends, job.start, strict=True):
        after[[start, *tour]] = [*tour, end]
    order = np.argsort(-tables.stops["worth"][: tables.size] * rng.uniform(0.3, 1, tables.size))
    anneal(search, order, job.steps, job.hot * tables.usual_worth, job.cold * tables.usual_worth)
    following = after.tolist()
    solution = [_follow(following, start, end) for start, end in ends]
    return Found(
        solution, *state[["best_worth", "best_effort", "first_worth", "first_effort"]].item()
    )


def _blank(tables: Tables, tuning: Tuning, halt: Ints) -> Search:
    routes, nodes = tables.routes.copy(), len(tables.stops)
    starts = routes["start"] = tables.size + np.arange(len(routes))
    ends = routes["end"] = starts + len(routes)
    links = np.zeros(nodes, layout.LINK)
    links["route"] = np.concatenate([np.full(tables.size, NOBODY), *[starts - tables.size] * 2])
    links["after"][starts], links["before"][ends] = ends, starts
    return Search(
        travel=tables.travel,
        near=tables.near,
        stops=tables.stops,
        risk=tables.risk,
        tuning=np.array([tuple(tuning)], layout.TUNING)[0],
        halt=halt,
        links=links,
        marks=np.zeros(nodes, layout.MARK),
        routes=routes,
        saved=routes.copy(),
        # A step may move every stop once and then drop it, besides what it does with its offers.
        edits=np.zeros(4 * nodes + 4 * layout.MAX_OFFERS, layout.EDIT),
        touched=np.zeros(len(routes), dtype=np.int64),
        offers=np.zeros(layout.MAX_OFFERS, layout.OFFER),
        gaps=np.zeros(layout.MAX_GAPS, dtype=np.int64),
        state=np.zeros(1, layout.STATE)[0],
    )


def _follow(following: list[int], start: int, end: int) -> list[int]:
    tour = []
    while (start := following[start]) != end:
        tour.append(start)
    return tour
