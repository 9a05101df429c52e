"""A share of the simulated weeks. `python -m benchmarks.weeks` plays as many as you like."""

import pytest

from tests.simulation import search


@pytest.mark.parametrize("seed", range(3))
def test_a_week_of_anything_at_all_breaks_no_invariant(seed):
    result = search.play(seed)
    assert not result.check, f"{result}\nTo shorten it: python -m benchmarks.weeks --replay {seed}"
