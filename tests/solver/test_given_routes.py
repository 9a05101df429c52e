import subprocess
import sys

import pytest

from solver import Driver, InputError, Options, evaluate, solve
from solver.quick import quick_plan
from tests.solver.days import street, town, with_terms

EXACT = Options(noise="none", iterations=50)


def stops_of(plan):
    return {route.driver: route.stops for route in plan.routes}


def test_evaluating_a_plans_routes_gives_the_plan_again():
    day = town(30)
    plan = solve(day, Options(iterations=30))
    again = evaluate(day, stops_of(plan))
    assert (again.reward, stops_of(again)) == (plan.reward, stops_of(plan))
    for old, new in zip(plan.routes, again.routes, strict=True):
        assert new.minutes == old.minutes
        assert new.reliability == pytest.approx(old.reliability, abs=0.015)


def test_evaluate_takes_routes_as_they_are():
    plan = evaluate(street([60, 10, 5], drivers=2), {"1": ["2", "1"], "2": []}, EXACT)
    assert [(route.minutes, route.reliability) for route in plan.routes] == [(120, 0), (0, 1)]
    assert [(each.id, each.code) for each in plan.skipped] == [("3", "unassigned")]


def test_importing_and_evaluating_need_no_numba():
    code = (
        "import sys, solver; from solver import *; here = Point(lat=0, lon=0);"
        "day = Day(origin=here, destination=here, drivers=1, max_minutes=9, stops=[]);"
        "evaluate(day, {'1': []}); needs_compiling(); print('numba' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"


@pytest.mark.parametrize(
    ("routes", "message"),
    [
        ({"zoe": []}, "there is no driver 'zoe'"),
        ({"1": ["9"]}, "there is no stop '9'"),
        ({"1": ["1"], "2": ["1"]}, "the stop '1' is repeated"),
        ({"1": "12"}, "should be a list of stop ids"),
        ([["1"]], "should map driver ids"),
    ],
)
def test_bad_routes_are_refused_by_name(routes, message):
    day = street([1, 2], drivers=2)
    with pytest.raises(InputError, match=f"routes.*{message}"):
        evaluate(day, routes)
    with pytest.raises(InputError, match=f"start.*{message}"):
        solve(day, EXACT, start=routes)


def test_a_start_keeps_a_poor_stop_and_gains_what_still_fits():
    plan = solve(street([40, -40, 20], [1, 99, 1]), EXACT, start={"1": ["1"]})
    assert sorted(plan.routes[0].stops) == ["1", "3"]


def test_a_route_over_its_limit_loses_nothing_and_gains_nothing():
    plan = solve(street([60, 30], drivers=2), EXACT, start={"1": ["1"]})
    assert stops_of(plan) == {"1": ["1"], "2": ["2"]}


@pytest.mark.parametrize(
    ("positions", "limit", "minutes"),
    [
        ([20, 19, 21], 100, 44),  # another order would save only 2 minutes
        ([20, 2, 21], 100, 42),  # it saves 36
        ([20, 19, 21], 43, 42),  # it brings the route within its limit
    ],
)
def test_the_order_changes_only_when_that_really_helps(positions, limit, minutes):
    plan = solve(street(positions, max_minutes=limit), EXACT, start={"1": ["1", "2", "3"]})
    assert plan.routes[0].minutes == minutes


def test_an_idle_driver_takes_over_from_one_who_withdrew():
    day = town(40)
    before = solve(day, Options(iterations=100))
    start = {driver: stops for driver, stops in stops_of(before).items() if driver != "3"}
    drivers = [Driver(id="1"), Driver(id="2"), Driver(id="idle")]
    after = solve(day.replace(drivers=drivers), Options(iterations=100), start=start)
    assert all(set(stops) <= set(stops_of(after)[driver]) for driver, stops in start.items())
    assert after.reward >= 0.98 * before.reward


@pytest.mark.parametrize("plan_day", [solve, quick_plan])
def test_a_start_overrules_a_pin(plan_day):
    day = with_terms(street([5, 6], drivers=2), {"driver": "2"}, {})
    assert "1" in stops_of(plan_day(day, EXACT, start={"1": ["1", "2"]}))["1"]
