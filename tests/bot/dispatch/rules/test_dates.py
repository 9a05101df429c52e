from datetime import date
from itertools import pairwise

from hypothesis import given
from hypothesis import strategies as st

from bot.dispatch.rules.dates import DAY, as_ranges, covers, expanded

DAYS = st.dates(date(2026, 12, 20), date(2027, 1, 10))


def test_a_range_includes_both_ends_and_crosses_a_year():
    days = {date(2026, 12, 31), date(2027, 1, 1), date(2027, 1, 2)}
    assert expanded([(min(days), max(days))]) == days


@given(st.lists(DAYS))
def test_ranges_hold_exactly_their_dates_and_never_touch(days):
    ranges = as_ranges(days)
    assert expanded(ranges) == set(days)
    assert all(one[1] + DAY < other[0] for one, other in pairwise(ranges))


@given(st.sets(DAYS), DAYS)
def test_a_date_is_covered_only_if_it_was_named(days, day):
    assert covers(as_ranges(days), day) == (day in days)
