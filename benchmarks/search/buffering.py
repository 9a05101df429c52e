"""Making a deterministic solver reliable the usual way: by holding back a share of the limit."""

from dataclasses import replace

from benchmarks.search.peers import pyvrp_routes
from benchmarks.search.referee import Case

RUNS, SECONDS = 6, 3
RELIABLE = 0.945
"""The same bar that Recull's routes must clear."""

_BUFFERS = {"field": (0.06, 0.30), "paper": (0.0, 0.06)}


def buffered_pyvrp(case: Case, noise: str) -> dict[str, float]:
    """Bisect on the buffer over mean times, and keep the richest plan that proves reliable."""
    low, high = _BUFFERS[noise]
    travel = case.travel * (1.05 if noise == "paper" else 1)
    best = {"reward": 0.0, "buffer": high}
    for _ in range(RUNS):
        buffer = (low + high) / 2
        routes = pyvrp_routes(
            replace(case, travel=travel, limit=case.limit * (1 - buffer)), SECONDS
        )
        if all(case.reliability(route, noise) >= RELIABLE for route in routes):
            high = buffer
            if case.reward(routes) > best["reward"]:
                best = {"reward": case.reward(routes), "buffer": buffer}
        else:
            low = buffer
    return best
