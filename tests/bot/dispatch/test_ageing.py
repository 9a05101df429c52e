from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.dispatch.ageing import aged_rewards

makers = st.tuples(st.just(0.0) | st.floats(0.01, 1e6), st.integers(0, 400))
queues = st.lists(makers, max_size=30)


def aged(queue, **options):
    return aged_rewards([reward for reward, _ in queue], [days for _, days in queue], **options)


def test_at_the_end_of_patience_the_lift_is_just_over_the_mean_reward():
    # The usual wait is 0.5 + 1 days, so 3 days are two of them. The lift is 60 × (0.1 + 1).
    queue = [(100, 0), (70, 0), (0, 9), (10, 3)]
    assert aged(queue, patience=2) == pytest.approx([100, 70, 0, 76])


def test_one_skipped_day_barely_changes_the_order():
    assert 10 < aged([(10, 1), (20, 0), (100, 0)])[0] < 15


@given(queues)
def test_only_skipped_makers_with_something_to_give_are_lifted(queue):
    for (reward, days), result in zip(queue, aged(queue), strict=True):
        assert result > reward if reward and days else result == reward


@given(queues, st.floats(0.01, 1e6))
def test_a_priority_grows_every_day_even_as_the_whole_queue_waits(others, reward):
    queue = [(reward, 0), *others]
    priorities = [aged([(r, days + day) for r, days in queue])[0] for day in range(40)]
    assert all(before < after for before, after in pairwise(priorities))


@given(queues, st.floats(0.01, 100))
def test_the_unit_of_reward_does_not_matter(queue, unit):
    scaled = aged([(reward * unit, days) for reward, days in queue])
    assert scaled == pytest.approx([reward * unit for reward in aged(queue)])


def test_the_smallest_maker_overtakes_the_largest_within_a_week():
    fresh = [(reward, 0) for reward in range(20, 400, 10)]
    *others, smallest = aged([*fresh, (1, 7)])
    assert smallest > max(others)


def test_a_longer_backlog_makes_the_same_wait_less_urgent():
    assert aged([(50, 4)] + [(50, 5)] * 9)[0] < aged([(50, 4)] + [(50, 1)] * 9)[0]


def test_makers_out_of_reach_for_a_year_do_not_hold_back_the_others():
    queue = [(10, 7)] + [(100, 1)] * 30
    assert aged(queue + [(100, 365)] * 2)[0] > 100


def test_a_date_in_the_future_counts_as_no_wait():
    assert aged([(10, -3), (20, 0)]) == [10, 20]


def test_lists_of_different_lengths_are_refused():
    with pytest.raises(ValueError, match="shorter"):
        aged_rewards([1, 2], [0])
