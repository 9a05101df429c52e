"""Improving one solution with the strategy that suits its size."""

import numpy as np

from solver.problem import Solution
from solver.search.breeding import Breeding
from solver.search.crew import Crew
from solver.search.districts import Districts
from solver.search.knobs import K
from solver.search.running import Job, run
from solver.search.tables import Tables


def improve(
    tables: Tables,
    start: Solution,
    crew: Crew,
    share: float,
    rng: np.random.Generator,
    *,
    counts: bool = True,
) -> Solution:
    """The result is full, keeps every route's terms, and is no worse than a `start` that does."""
    if not tables.size:
        return [[] for _ in start]
    filling = Job(tables, tables.inward(start), 0, 1.0, 1.0, 1.0, 1.0, int(rng.integers(2**63)))
    first = run(filling, np.zeros(1, dtype=np.int64))
    visits = sum(map(len, first.solution))
    minutes = first.effort / visits if visits and first.effort > 0 else 1.0
    many = len(start) > K.many and tables.size > 150
    strategy = (Districts if many else Breeding)(tables, first, tables.usual_worth / minutes, rng)
    crew.pursue(strategy, share, counts=counts)
    return tables.outward(strategy.best.solution)
