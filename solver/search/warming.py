"""Getting the compiled code ready before any clock starts."""

from functools import cache

import numpy as np

from solver.analytic_check import ON_BASE_TIMES
from solver.day import Day, Point, Stop
from solver.problem import Problem
from solver.search.pool import Pool
from solver.search.running import AnnealingTask, run
from solver.search.tables import Tables


@cache
def warm_up() -> None:
    """Load the compiled kernel, first compiling it if this installation never has."""
    here = Point(lat=0, lon=0)
    stops = [Stop(id="1", lat=0, lon=0, reward=1)]
    day = Day(origin=here, destination=here, drivers=1, max_minutes=1, stops=stops)
    nodes, drivers, fixed = np.array([1]), np.array([0]), np.zeros(3, dtype=bool)
    tables = Tables.of(Problem.of(day, "none"), ON_BASE_TIMES, nodes, drivers, fixed)
    run(AnnealingTask(tables, [[]]))
    Pool(tables).better_than(0.0)
