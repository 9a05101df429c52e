import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks import learning_ticks as ticks
from bot.dispatch.learning import Interval, Pace, learn
from bot.dispatch.learning.fit import BOUNDS

PRIOR = Pace(1.0, 7.0)
SLOW = Pace(1.4, 9.8)


def mornings(truth, ages=range(1, 15), drivers=12, habit=ticks.careful, share=1.0, seed=0):
    """Routes of 14 stops. `truth` is a pace, or a function from age to pace."""
    rng, intervals = np.random.default_rng(seed), []
    for age in ages:
        for _ in range(drivers):
            route = seed * 10**6 + len(intervals)
            pace = truth(age) if callable(truth) else truth
            own_habit = habit if rng.random() < share else ticks.careful
            intervals += ticks.ticked(route, age, rng.lognormal(1.5, 0.6, 15), pace, own_habit, rng)
    return intervals


def route_minutes(pace):
    return 80 * pace.slowdown + 14 * pace.service_minutes


def test_no_data_gives_exactly_the_prior():
    prior = Pace(9.0, 0.0, leg_spread=0.0)
    assert learn([], prior) == prior


@pytest.mark.parametrize("count", [1, 3])
def test_a_few_ticks_made_hours_late_do_not_become_the_pace(count):
    late = [Interval(route, 0, 9.0, 1, 500.0) for route in range(count)]
    assert learn(late, PRIOR) == PRIOR


@pytest.mark.parametrize(
    "truth",
    [SLOW, PRIOR, Pace(3.0, 20.0), Pace(0.7, 2.0), Pace(1.4, 4.0, 0.25, 0.3, 0.2)],
    ids=["slow", "as assumed", "very slow", "quick", "other spreads"],
)
def test_travel_and_service_are_told_apart_though_only_seen_together(truth):
    pace = learn(mornings(truth, drivers=25), PRIOR)
    assert pace.slowdown == pytest.approx(truth.slowdown, rel=0.07)
    assert pace.service_minutes == pytest.approx(truth.service_minutes, rel=0.07)
    assert pace.leg_spread == pytest.approx(truth.leg_spread, abs=0.05)
    assert pace.service_spread == pytest.approx(truth.service_spread, abs=0.1)
    assert pace.route_spread == pytest.approx(truth.route_spread, abs=0.03)


def test_thin_data_stays_near_the_prior_and_more_data_moves_further():
    def twice_as_slow(count):
        return learn([Interval(n // 15, 1, 5.0, 1, 24.0) for n in range(count)], PRIOR)

    leg_and_stop = [5 * p.slowdown + p.service_minutes for p in map(twice_as_slow, (1, 5, 600))]
    assert 12 < leg_and_stop[0] < 15
    assert leg_and_stop[0] < leg_and_stop[1] < 21
    assert leg_and_stop[2] == pytest.approx(24, rel=0.02)
    assert twice_as_slow(1).route_spread == pytest.approx(PRIOR.route_spread, abs=0.01)


@pytest.mark.parametrize("habit", ticks.SLOPPY)
def test_half_the_drivers_ticking_sloppily_changes_little(habit):
    pace = learn(mornings(SLOW, drivers=25, habit=habit, share=0.5), PRIOR)
    assert route_minutes(pace) == pytest.approx(route_minutes(SLOW), rel=0.03)
    assert pace.service_spread == pytest.approx(SLOW.service_spread, abs=0.12)
    assert pace.route_spread == pytest.approx(SLOW.route_spread, abs=0.04)


@pytest.mark.parametrize("habit", [ticks.all_at_the_end, ticks.in_bursts])
def test_drivers_who_never_tick_at_the_door_teach_nothing(habit):
    assert learn(mornings(SLOW, drivers=2, habit=habit), PRIOR) == PRIOR


@pytest.mark.parametrize(
    ("minutes", "trusted"),
    [
        ([12, 12, 12, 12, 12, 12, 12, 12], 8),
        ([12, 12, 24, 0.1, 12, 12, 12, 12], 5),  # a burst spoils both its neighbours
        ([12, 12, 12, 70, 12, 12, 12, 12], 7),
        ([12, 12, 12, 12, 12, 12, 12, 1500], 7),  # "delivered" tapped the next day
    ],
)
def test_only_trusted_intervals_are_counted(minutes, trusted):
    assert learn([Interval(1, 1, 5.0, 1, m) for m in minutes], PRIOR).intervals == trusted


def test_one_freak_route_does_not_widen_every_quote():
    usual, freak = mornings(PRIOR, drivers=6), mornings(Pace(4, 7), [1], drivers=1, seed=1)
    before, after = learn(usual, PRIOR), learn(usual + freak, PRIOR)
    assert route_minutes(after) == pytest.approx(route_minutes(before), rel=0.02)
    assert after.route_spread == pytest.approx(before.route_spread, abs=0.03)


def test_legs_alone_leave_the_service_as_assumed():
    pace = learn([i for i in mornings(SLOW) if not i.services], PRIOR)
    assert (pace.service_minutes, pace.service_spread) == pytest.approx((7.0, 0.6))
    assert pace.slowdown == pytest.approx(1.4, rel=0.1)


def test_a_service_time_set_to_zero_is_still_learned():
    assert learn(mornings(SLOW), Pace(1.0, 0.0)).service_minutes == pytest.approx(9.8, rel=0.07)


@pytest.mark.parametrize(("old", "new"), [(1.0, 1.4), (1.4, 1.0)])
def test_recent_weeks_count_more(old, new):
    history = mornings(lambda age: Pace(new if age <= 21 else old, 7), range(1, 57), drivers=6)
    assert learn(history, PRIOR).slowdown == pytest.approx(new, abs=0.13)


def test_a_steady_slowing_is_not_lagged_but_not_carried_across_a_pause():
    history = mornings(lambda age: Pace(1.8 - age / 100, 7), range(1, 57), drivers=6)
    assert learn(history, PRIOR, days_ahead=0).slowdown == pytest.approx(1.8, abs=0.08)
    assert learn(history, PRIOR, days_ahead=70).slowdown < 1.9


def test_the_coming_weekday_gets_its_own_pace():
    history = mornings(lambda age: Pace(1.0 if age % 7 in (5, 6) else 1.6, 7), range(1, 43), 6)
    # Six days ago plus one day ahead is a whole week.
    assert learn(history, PRIOR, days_ahead=1).slowdown == pytest.approx(1.0, abs=0.15)
    slow_day, any_day = learn(history, PRIOR, days_ahead=0), learn(history, PRIOR)
    assert slow_day.slowdown == pytest.approx(1.6, abs=0.15)
    assert slow_day.route_spread < any_day.route_spread


def test_a_long_history_is_learned_from_whole():
    history = mornings(SLOW, range(1, 29), drivers=30, habit=ticks.takes_a_break, share=0.3)
    pace = learn(history, PRIOR)
    assert route_minutes(pace) == pytest.approx(route_minutes(SLOW), rel=0.02)
    assert 0.97 * len(history) < pace.intervals < 0.995 * len(history)


def test_routes_may_be_interleaved():
    history = mornings(SLOW, drivers=2, habit=ticks.forgetful)
    interleaved = [interval for leg in range(15) for interval in history[leg::15]]
    assert learn(interleaved, PRIOR) == learn(history, PRIOR)


@pytest.mark.parametrize("field", ["age_days", "base_minutes", "minutes"])
@pytest.mark.parametrize("value", [math.nan, math.inf, -math.inf, 1e300, -1e9])
def test_an_unreadable_interval_is_ignored(field, value):
    history = mornings(SLOW, drivers=1)
    broken = replace(history[0], route=-1, **{field: value})
    assert learn([*history, broken], PRIOR) == learn(history, PRIOR)


numbers = st.floats(0, 60) | st.floats()
spreads = st.floats(0, 3)


@pytest.mark.filterwarnings("error")
@given(
    st.lists(st.builds(Interval, st.integers(0, 3), numbers, numbers, st.integers(0, 2), numbers)),
    st.builds(Pace, st.floats(0.01, 100), st.floats(0, 600), spreads, spreads, spreads),
    st.none() | st.floats(-2, 30),
)
def test_any_ticks_give_the_prior_or_a_sane_pace(intervals, prior, days_ahead):
    pace = learn(intervals, prior, days_ahead)
    if pace != prior:
        assert 0 < pace.intervals <= len(intervals)
        assert all(low <= getattr(pace, name) <= top for name, (low, top) in BOUNDS.items())
