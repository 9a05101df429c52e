"""A child solution from two parents."""

import numpy as np

from solver.problem import Solution
from solver.search.tables import Tables


def cross(tables: Tables, mother: Solution, father: Solution, rng: np.random.Generator) -> Solution:
    """Some of the father's routes replace those of the mother's that they overlap most."""
    drivers = len(mother)
    child, taken = list(mother), set[int]()
    free = list(range(drivers))
    for source in rng.permutation(drivers)[: rng.integers(1, max(2, drivers))].tolist():
        stops = set(father[source])
        alike = [driver for driver in free if tables.kinds[driver] == tables.kinds[source]]
        target = max(alike, key=lambda driver: len(stops.intersection(mother[driver])))
        child[target] = father[source]
        free.remove(target)
        taken |= stops
    for driver in free:
        child[driver] = [stop for stop in mother[driver] if stop not in taken]
    return child
