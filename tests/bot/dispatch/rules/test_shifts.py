from datetime import UTC, date, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.dispatch.rules.dates import DAY
from bot.dispatch.rules.shifts import Series, departure, hours_on, match

MONDAY, WEEK = date(2026, 12, 21), 7 * DAY
HALF_A_YEAR = [MONDAY + n * DAY for n in range(182)]
DAYS = st.sampled_from(HALF_A_YEAR[:60])


@st.composite
def any_series(draw):
    first = draw(DAYS)
    last = draw(st.none() | st.integers(0, 60).map(lambda n: first + n * DAY))
    return Series(first.weekday(), 540, 240, draw(st.integers(1, 3)), first, last)


def dates_of(*series):
    return {day for day in HALF_A_YEAR if any(each.falls_on(day) for each in series)}


def at(hour, minute=0):
    return datetime(2026, 12, 21, tzinfo=UTC) + timedelta(hours=hour, minutes=minute)


def test_a_fortnight_is_counted_from_the_first_date_up_to_the_last():
    series = Series(0, 540, 240, every=2, first=MONDAY + WEEK, last=MONDAY + 5 * WEEK)
    assert dates_of(series) == {MONDAY + n * WEEK for n in (1, 3, 5)}


@given(any_series(), DAYS)
def test_the_next_date_is_the_earliest_that_is_left(series, day):
    assert series.next_from(day) == min((d for d in dates_of(series) if d >= day), default=None)


@given(any_series(), any_series(), DAYS)
def test_series_meet_only_if_they_share_a_date(one, other, since):
    shared = dates_of(one) & dates_of(other)
    assert one.meets(other, since) == any(day >= since for day in shared)


@given(any_series(), DAYS, st.none() | st.integers(0, 30))
def test_cutting_dates_out_of_a_series_keeps_its_rhythm(series, first, length):
    last = None if length is None else first + length * DAY
    left = {day for day in dates_of(series) if not first <= day <= (last or date.max)}
    assert dates_of(*series.outside(first, last)) == left


@pytest.mark.parametrize(
    ("dated", "absent", "expected"),
    [
        ([], False, [(540, 780)]),
        ([], True, []),
        ([(960, 1020)], True, [(960, 1020)]),
        ([(600, 660), (540, 600)], False, [(540, 600), (600, 660)]),  # back to back: two routes
        ([(540, 720), (660, 900)], False, [(540, 840)]),  # joined, then cut to the longest
    ],
)
def test_dated_shifts_replace_a_series_and_an_absence_rests_it(dated, absent, expected):
    assert hours_on(MONDAY, dated, [Series(0, 540, 240)], absent=absent, longest=300) == expected


def test_a_route_belongs_to_the_shift_that_it_overlaps_most():
    shifts = [(at(8), at(10)), (at(10), at(14))]
    assert match({7: (at(9), at(13))}, shifts) == {7: 1}
    assert match({7: (at(14), at(16))}, shifts) == {}


def test_one_shift_has_one_route():
    assert match({7: (at(9), at(11)), 8: (at(12), at(14))}, [(at(9), at(14))]) == {7: 0}


def test_a_shift_that_has_begun_leaves_time_to_reach_the_car():
    assert departure(at(9), now=at(8)) == at(9)
    assert departure(at(9), now=at(9, 31)) == at(9, 45)


def test_a_departure_stays_while_it_fits_the_shift_or_the_driver_has_left():
    assert departure(at(9), now=at(9, 31), planned=at(9)) == at(9)
    assert departure(at(10), now=at(8), planned=at(9)) == at(10)
    assert departure(at(8), now=at(7), planned=at(9)) == at(8)
    assert departure(at(10), now=at(9, 31), planned=at(9), under_way=True) == at(9)
