"""Keeping the feasible routes that a run passes through, for the pool to recombine."""

from solver.search.kernel.jit import inner
from solver.search.kernel.pricing import is_overdue, is_overfull
from solver.search.layout import FIRST_STOP, KEY, LONGEST_HARVESTED, SIZE, Search


@inner
def harvest(search: Search) -> None:
    """Each set of stops has its own row, which a later and so cooler route may take over."""
    rows = search.harvest
    for index in range(len(search.routes) if len(rows) else 0):
        route = search.routes[index]
        row, node = route.key % len(rows), route.start
        if (
            rows[row, KEY] != route.key
            and route.size <= LONGEST_HARVESTED
            and not (is_overdue(route) or is_overfull(route))
        ):
            rows[row, KEY], rows[row, SIZE] = route.key, route.size
            for place in range(route.size):
                node = search.links[node].after
                rows[row, FIRST_STOP + place] = node
