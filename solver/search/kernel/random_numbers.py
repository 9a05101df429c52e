"""Random numbers from a state that the caller owns, so that threads repeat exactly."""

import numpy as np

from solver.search.kernel.jit import inline
from solver.search.layout import Record

_MULTIPLIER = np.uint64(6364136223846793005)
_INCREMENT = np.uint64(1442695040888963407)
_WEAK_BITS = np.uint64(11)


@inline
def uniform(state: Record) -> float:
    """From [0, 1), by the top 53 bits of Knuth's 64-bit linear congruential generator."""
    state.random = state.random * _MULTIPLIER + _INCREMENT
    return float(np.int64(state.random >> _WEAK_BITS)) * 2.0**-53


@inline
def below(state: Record, bound: float) -> int:
    return int(uniform(state) * bound)


@inline
def happens(state: Record, chance: float) -> bool:
    return uniform(state) < chance
