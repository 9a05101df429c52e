"""Legs that are quicker by way of a centre, even with the unloading. Real roads have few.

The kernel's running sums must never exceed a route's true time. So a driver who may unload gets a
block of the lesser times for the sums, and every route of theirs is walked on the true ones.
"""

import numpy as np

from solver.matrix import Floats
from solver.search.layout import Records

_CHUNK = 256


def with_shortcuts(travel: Floats, routes: Records, stops: int, unloading: float) -> Floats:
    """Adds the blocks that are needed, and points `routes` at them."""
    width, unloads = travel.shape[1], np.isfinite(routes["hold"])
    for rows in np.unique(routes["rows"][unloads]).tolist():
        lesser = _lesser(travel[rows : rows + width], stops, len(routes), unloading)
        if lesser is not None:
            own = unloads & (routes["rows"] == rows)
            routes["rows"][own], routes["timed"][own] = len(travel), 1
            travel = np.concatenate([travel, lesser])
    return travel


def _lesser(block: Floats, stops: int, fleet: int, unloading: float) -> Floats | None:
    lesser = None
    for centre in range(stops + 2 * fleet, len(block)):
        for first in range(0, stops + fleet, _CHUNK):
            rows = slice(first, min(first + _CHUNK, stops + fleet))
            via = block[rows, centre, None] + unloading + block[centre, :stops]
            if np.any(via < block[rows, :stops] - 1e-9):
                lesser = block.copy() if lesser is None else lesser
                np.minimum(lesser[rows, :stops], via, out=lesser[rows, :stops])
    return lesser
