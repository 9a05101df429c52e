"""A driver's own pace and spread."""

import pytest

from solver import Driver, InputError, Options, evaluate, solve
from solver.quick import quick_plan
from tests.solver.days import street, town, with_terms

EXACT = Options(noise="none", iterations=20)


def test_pace_multiplies_travel_and_service_but_not_the_clock():
    day = street([10, 20], drivers=[Driver(id="a", pace=1.5, start_minutes=60)], service_minutes=2)
    (route,) = evaluate(
        with_terms(day, {}, {"window": (100, 110)}), {"a": ["1", "2"]}, EXACT
    ).routes
    assert [arrival.expected for arrival in route.arrivals] == [15, 40]
    assert route.minutes == 40 + 1.5 * (2 + 20)


@pytest.mark.parametrize("method", ["search", "paper"])
def test_only_the_quick_driver_reaches_the_far_stop(method):
    drivers = [Driver(id="slow", pace=2), Driver(id="quick", pace=0.5)]
    plan = solve(street([-20, 95], drivers=drivers), EXACT.model_copy(update={"method": method}))
    assert {route.driver: route.minutes for route in plan.routes} == {"slow": 80, "quick": 95}


def test_a_skipped_stop_counts_its_minutes_at_the_drivers_pace():
    (skipped,) = solve(street([40], drivers=[Driver(id="a", pace=1.5)]), EXACT).skipped
    assert (skipped.code, skipped.minutes) == ("out_of_reach", 20)


@pytest.mark.parametrize("plan_with", [solve, quick_plan])
def test_a_slower_or_less_certain_driver_gets_a_shorter_route_that_still_holds(plan_with):
    def route(**terms):
        day = town(25, drivers=[Driver(id="a", **terms)])
        return plan_with(day, Options(iterations=30)).routes[0]

    usual, slow, unsure = route(), route(pace=1.4), route(spread=0.5)
    assert max(len(slow.stops), len(unsure.stops)) < len(usual.stops)
    assert min(slow.reliability, unsure.reliability) > 0.94


def test_a_drivers_spread_stands_in_for_the_days():
    own, routes = town(6, drivers=[Driver(id="a", spread=0.4)]), {"a": ["m0", "m1", "m2"]}
    shared = town(6, drivers=[Driver(id="a")], spreads={"route": 0.4})
    assert evaluate(own, routes) == evaluate(shared, routes)


@pytest.mark.parametrize("terms", [{"pace": 0}, {"pace": True}, {"spread": -1}])
def test_a_bad_pace_or_spread_is_refused_by_name(terms):
    with pytest.raises(InputError, match=f"{next(iter(terms))}: should be"):
        Driver(id="a", **terms)
