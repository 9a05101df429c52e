from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.dispatch.rules import stops
from bot.dispatch.rules.hours import ALL_DAY
from bot.dispatch.rules.stops import Cause, Kept, MakerFacts, StopFacts

HOME, TEN = (41.40, 2.17), {"shield": 10}
MAKER = MakerFacts(HOME, TEN, [ALL_DAY])
STOP = StopFacts(HOME, TEN, ALL_DAY, arrival=(560, 580), driving=(540, 780))
COUNTS = st.dictionaries(st.sampled_from(["shield", "mask"]), st.integers(1, 30))
STRETCH = st.tuples(st.integers(480, 800), st.integers(1, 300)).map(lambda s: (s[0], sum(s)))


@pytest.mark.parametrize(
    ("stop", "maker", "verdict"),
    [
        ({}, {}, Kept(TEN, ALL_DAY)),
        ({}, {"member": False}, Cause.LEFT),
        ({}, {"closed": True}, Cause.CLOSED),
        ({}, {"away": True}, Cause.AWAY),
        ({}, {"stock": {}}, Cause.NOTHING),
        ({"earlier": [TEN]}, {}, Cause.COVERED),
        ({"earlier": [TEN]}, {"stock": {"shield": 11}}, Kept(TEN, ALL_DAY)),
        ({}, {"home": (41.41, 2.17)}, Cause.MOVED),
        ({"offered": False}, {}, Cause.NO_SHIFT),
        ({"handed_back": True}, {}, Cause.HANDED_BACK),
        ({"offered": False}, {"away": True}, Cause.AWAY),  # so no other driver is sent
        ({}, {"stretches": [(1020, 1200)]}, Cause.HOURS),
        ({}, {"stretches": [(570, 700)]}, Cause.HOURS),  # the driver may come at 560
        ({}, {"stretches": [(0, 60), (540, 600)]}, Kept(TEN, (540, 600))),
        ({}, {"stock": {"shield": 30}}, Kept(TEN, ALL_DAY)),
        ({}, {"stock": {"mask": 30}}, Kept({"mask": 30}, ALL_DAY)),
        ({"limited_load": True}, {"stock": {"mask": 10}}, Kept({"mask": 10}, ALL_DAY)),
        ({"limited_load": True}, {"stock": {"mask": 11}}, Cause.OUTGREW),
    ],
)
def test_a_stop_stays_unless_a_fact_rules_it_out(stop, maker, verdict):
    assert stops.review(replace(STOP, **stop), replace(MAKER, **maker)) == verdict


@given(COUNTS, st.lists(STRETCH, max_size=2), st.booleans())
def test_a_kept_stop_has_something_to_do_and_a_second_review_changes_nothing(stock, hours, limited):
    stop, maker = replace(STOP, limited_load=limited), MakerFacts(HOME, stock, hours)
    if isinstance(kept := stops.review(stop, maker), Kept):
        assert kept.window in hours
        assert kept.planned.keys() & stock.keys()
        assert stops.review(replace(stop, planned=kept.planned, window=kept.window), maker) == kept


def test_an_overdue_stop_awaits_an_answer_while_its_items_are_still_listed():
    assert stops.review_overdue(TEN, {"shield": 3}, member=True) is None
    assert stops.review_overdue(TEN, {"mask": 3}, member=True) == Cause.NOTHING
    assert stops.review_overdue(TEN, TEN, member=False) == Cause.LEFT


@pytest.mark.parametrize(
    ("cause", "set_off", "retimed", "returns"),
    [
        (Cause.NO_SHIFT, True, False, True),
        (Cause.HANDED_BACK, True, False, True),
        (Cause.AWAY, False, False, True),
        (Cause.AWAY, True, False, False),
        (Cause.NO_TIME, False, False, False),
        (Cause.NO_TIME, False, True, True),
        (Cause.REPLANNED, False, True, False),
    ],
)
def test_a_stop_goes_back_only_where_its_place_is_still_good(cause, set_off, retimed, returns):
    assert stops.may_return(cause, set_off=set_off, retimed=retimed) == returns


def test_stock_that_another_stop_will_take_is_not_planned_twice():
    assert stops.to_plan({"shield": 25}, coming=[TEN], unsettled=[]) == {"shield": 15}
    assert stops.to_plan(TEN, coming=[TEN], unsettled=[]) == {}


def test_an_unticked_stop_holds_stock_back_only_if_it_may_have_taken_all():
    assert stops.to_plan(TEN, coming=[], unsettled=[TEN]) == {}
    assert stops.to_plan({"shield": 25}, coming=[], unsettled=[TEN]) == {"shield": 25}


@given(COUNTS, st.lists(COUNTS, max_size=2), st.lists(COUNTS, max_size=2))
def test_no_more_is_planned_than_a_maker_has(stock, coming, unsettled):
    planned = stops.to_plan(stock, coming, unsettled)
    assert all(0 < count <= stock[item] for item, count in planned.items())


def test_an_amount_surprises_only_when_far_above_every_known_figure():
    assert not stops.is_surprising({"shield": 30}, [TEN])
    assert stops.is_surprising({"shield": 31}, [TEN])
    assert not stops.is_surprising({"shield": 100}, [TEN, {"shield": 90}])
    assert stops.is_surprising({"mask": 11}, [TEN])
