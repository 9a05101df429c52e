from datetime import date
from itertools import pairwise

from hypothesis import given
from hypothesis import strategies as st

from bot.dispatch.rules import hours
from bot.dispatch.rules.hours import ALL_DAY

MONDAY, TUESDAY, NEXT_MONDAY = date(2026, 12, 21), date(2026, 12, 22), date(2026, 12, 28)
MORNING, EVENING = (540, 660), (960, 1140)
STRETCH = st.tuples(st.integers(0, 40), st.integers(1, 12)).map(lambda s: (s[0], sum(s)))


def minutes(stretches):
    return {minute for start, end in stretches for minute in range(start, end)}


def test_a_date_comes_before_its_weekday_and_that_before_the_usual_hours():
    usual, exceptions = [*MORNING, *EVENING], {"0": EVENING, "2026-12-21": MORNING}
    assert hours.on(MONDAY, usual, exceptions) == [MORNING]
    assert hours.on(NEXT_MONDAY, usual, exceptions) == [EVENING]
    assert hours.on(TUESDAY, usual, exceptions) == [MORNING, EVENING]


def test_no_usual_hours_mean_all_day_but_an_empty_exception_means_not_in():
    assert hours.on(TUESDAY, [], {"0": []}) == [ALL_DAY]
    assert hours.on(MONDAY, [], {"0": []}) == []


def test_hours_join_across_midnight_unless_they_are_away_next_day():
    late = {"0": [1320, 1440], "1": [0, 60]}
    assert hours.through_next_day(MONDAY, [], late, away_next=False) == [(1320, 1500)]
    assert hours.through_next_day(MONDAY, [], late, away_next=True) == [(1320, 1440)]


def test_a_cut_drops_the_scraps_that_it_makes_but_no_other_short_stretch():
    assert hours.without([(0, 10), (540, 780)], (560, 720), shortest=30) == [(0, 10), (720, 780)]


def test_a_stretch_holds_only_what_lies_wholly_inside_it():
    assert hours.holding([MORNING, EVENING], (960, 1140)) == EVENING
    assert hours.holding([MORNING, EVENING], (600, 1000)) is None


def test_the_stretch_with_most_driving_is_tried_first():
    assert hours.ranked([MORNING, EVENING], [(600, 1200)]) == [EVENING, MORNING]
    assert hours.ranked([MORNING, EVENING], [(900, 1000)]) == [EVENING]
    assert hours.ranked([MORNING, EVENING], []) == [MORNING]


@given(st.lists(STRETCH))
def test_merging_keeps_every_minute_and_leaves_gaps_between_stretches(stretches):
    merged = hours.merged(stretches)
    assert minutes(merged) == minutes(stretches)
    assert all(one[1] < other[0] for one, other in pairwise(merged))


@given(st.lists(STRETCH), STRETCH)
def test_a_cut_removes_its_own_minutes_and_no_others(stretches, cut):
    assert minutes(hours.without(stretches, cut, shortest=1)) == minutes(stretches) - minutes([cut])


@given(STRETCH, STRETCH)
def test_overlap_counts_the_minutes_shared(one, other):
    shared = minutes([one]) & minutes([other])
    assert hours.overlap(one, other) == len(shared)
    assert hours.apart(one, [other]) == (not shared)
