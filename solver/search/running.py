"""One call of the kernel."""

from typing import NamedTuple

import numpy as np

from solver.matrix import Ints
from solver.problem import Solution
from solver.search import layout
from solver.search.layout import NOBODY, Search
from solver.search.tables import Tables

_PROHIBITIVE = 1e12
_NEVER_HALTED = np.zeros(1, dtype=np.int64)


class AnnealingTask(NamedTuple):
    """With no steps, the start is only trimmed to its terms and filled."""

    tables: Tables
    start: Solution
    steps: int = 0
    hot: float = 1.0
    cold: float = 1.0
    """The first and last temperature, in usual worths."""
    time_price: float = 1.0
    """What a minute costs, in worth."""
    penalty: float = 1.0
    """What a minute of excess costs at first."""
    on_time_share: float = 0.5
    """The share of routes that the penalty is to keep within their limits."""
    seed: int = 0
    harvest: int = 0
    """How many of the routes met on the way to bring back, at most."""
    load_penalty: float = 0.0
    """What a unit of load over a capacity costs at first. Without it, none is allowed."""
    within_load_share: float = 0.5
    """The share of steps after which that penalty is to have every route within its capacity."""


class Found(NamedTuple):
    solution: Solution
    worth: float
    effort: float
    first_worth: float
    first_effort: float
    """Of the task's start. The worth is negative if that broke its terms."""

    harvest: Ints

    @property
    def score(self) -> tuple[float, float]:
        """Rounded, so that the order in which sums were added does not count."""
        return float(f"{self.worth:.12e}"), -round(self.effort, 6)


def run(task: AnnealingTask, halt: Ints = _NEVER_HALTED) -> Found:
    from solver.search.kernel.annealing import anneal  # numba is slow to import

    tables, rng = task.tables, np.random.default_rng(task.seed)
    search = _blank(task, halt)
    state, after = search.state, search.marks["best_after"]
    state["random"] = rng.integers(2**63)
    state["time_price"], state["penalty"] = task.time_price, task.penalty
    state["on_time_share"] = task.on_time_share
    if tables.has_capacities:
        state["load_penalty"] = task.load_penalty or _PROHIBITIVE
        state["within_load_share"] = task.within_load_share
    ends = search.routes[["start", "end"]].tolist()
    for (start, end), tour in zip(ends, task.start, strict=True):
        after[[start, *tour]] = [*tour, end]
    order = np.argsort(-tables.stops["worth"][: tables.size] * rng.uniform(0.3, 1, tables.size))
    anneal(search, order, task.steps, task.hot * tables.usual_worth, task.cold * tables.usual_worth)
    following = after.tolist()
    solution = [_follow(following, start, end) for start, end in ends]
    scores = state[["best_worth", "best_effort", "first_worth", "first_effort"]].item()
    harvest = search.harvest[search.harvest[:, layout.KEY] != 0]
    return Found._make([solution, *scores, harvest])


def _blank(task: AnnealingTask, halt: Ints) -> Search:
    tables = task.tables
    routes, nodes = tables.routes.copy(), len(tables.stops)
    starts = routes["start"] = tables.size + np.arange(len(routes))
    ends = routes["end"] = starts + len(routes)
    routes["plain"] &= (routes["impatience"] == 0) & (routes["steepness"] == 0)
    links = np.zeros(nodes, layout.LINK)
    links["route"] = np.concatenate([np.full(tables.size, NOBODY), *[starts - tables.size] * 2])
    links["rows"][starts] = routes["rows"]
    links["after"][starts], links["before"][ends] = ends, starts
    return Search(
        travel=tables.travel,
        near=tables.near,
        stops=tables.stops,
        risk=tables.risk,
        halt=halt,
        links=links,
        marks=np.zeros(nodes, layout.MARK),
        routes=routes,
        saved=routes.copy(),
        # A step may move every stop once and then drop it, besides what it does with its offers.
        edits=np.zeros(4 * nodes + 4 * layout.MAX_OFFERS, layout.EDIT),
        touched=np.zeros(len(routes), dtype=np.int64),
        offers=np.zeros(layout.MAX_OFFERS, layout.OFFER),
        places=np.zeros(nodes + 64, dtype=np.int64),
        calls=np.zeros(tables.size + 1, layout.CALL),
        harvest=np.zeros(
            (task.harvest, layout.FIRST_STOP + layout.LONGEST_HARVESTED), dtype=np.int64
        ),
        state=np.zeros(1, layout.STATE)[0],
    )


def _follow(following: list[int], start: int, end: int) -> list[int]:
    tour = []
    while (start := following[start]) != end:
        tour.append(start)
    return tour
