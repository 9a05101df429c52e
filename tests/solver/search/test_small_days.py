import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver import Driver, Options, evaluate, solve
from tests.solver.days import day_of, with_terms
from tests.solver.exhaustive import best_merit, duration, fits, merit, tiny_days
from tests.solver.mixed_days import mixed_day
from tests.solver.referee import Referee


def routes_of(day, plan):
    stops = {stop.id: stop for stop in day.stops}
    own = {route.driver: [stops[name] for name in route.stops] for route in plan.routes}
    return [(driver, own.get(driver.id, [])) for driver in day.roster()]


@settings(max_examples=150)
@given(tiny_days(), st.booleans())
def test_the_search_finds_what_trying_everything_finds(day, even):
    plan = solve(day, Options(noise="none", iterations=100, even=even))
    routes = routes_of(day, plan)
    assert all(fits(day, driver, stops) for driver, stops in routes if stops)
    assert merit([stop for _, stops in routes for stop in stops]) == best_merit(day)
    minutes = [duration(day, driver, stops) for driver, stops in routes if stops]
    assert [route.minutes for route in plan.routes] == pytest.approx(minutes)


@given(tiny_days(), st.sampled_from(["none", "paper", "field"]))
def test_the_published_method_keeps_terms_that_it_does_not_know(day, noise):
    plan = solve(day, Options(method="paper", noise=noise, iterations=3))
    for each in (plan, plan.greedy, plan.bds):
        assert all(fits(day, driver, stops) for driver, stops in routes_of(day, each) if stops)


@given(tiny_days(), st.sampled_from(["paper", "field"]), st.sampled_from([0.6, 0.9, 0.95]))
def test_every_route_reaches_the_target_and_no_skipped_stop_could_join_one(day, noise, target):
    plan = solve(day, Options(noise=noise, reliability=target, iterations=20))
    routes = {route.driver: route.stops for route in plan.routes}
    again = Options(noise=noise, seed=99)
    assert all(route.reliability > target - 0.02 for route in evaluate(day, routes, again).routes)
    skipped = [stop for stop in day.stops if stop.id in {each.id for each in plan.skipped}]
    for driver, stops in routes_of(day, plan):
        for stop in skipped:
            for place in range(len(stops) + 1):
                longer = [*stops[:place], stop, *stops[place:]]
                if fits(day, driver, longer):
                    trial = evaluate(day, {driver.id: [each.id for each in longer]}, again)
                    assert trial.reliability < target + 0.02


@given(tiny_days(), st.sampled_from(["none", "field"]), st.sampled_from(["search", "paper"]))
def test_a_start_keeps_its_stops_whatever_terms_it_breaks(day, noise, method):
    roster = day.roster()
    start = {roster[0].id: ["s1"], roster[-1].id: [stop.id for stop in day.stops[::2]]}
    plan = solve(day, Options(method=method, noise=noise, iterations=20), start=start)
    unpinned = with_terms(day, *[{"driver": None}] * len(day.stops))  # the start overrules pins
    for driver, stops in routes_of(unpinned, plan):
        had, has = set(start.get(driver.id, [])), {stop.id for stop in stops}
        assert had <= has
        if had < has and noise == "none":
            assert fits(unpinned, driver, stops)


def test_a_stop_goes_to_a_distant_driver_when_that_makes_room_for_another():
    day = mixed_day(2184)  # a must-visit stop takes 102 of a walker's 103 minutes
    referee = Referee(day.model_dump(mode="json"))
    plan = solve(day, Options(noise="none", iterations=300, threads=1))
    assert referee.judge(plan.model_dump(mode="json"))[0] == referee.best()[0]


def test_an_empty_car_goes_by_the_centre_when_only_that_way_meets_a_window():
    # To stop 1 is 20 minutes straight, and 2 + 1 + 3 by way of the destination.
    matrix = [[0, 20, 20, 2], [20, 0, 5, 3], [20, 5, 0, 3], [2, 3, 3, 0]]
    day = day_of(matrix, drivers=[Driver(id="a", capacity=5)], unload_minutes=1)
    day = with_terms(day, {"load": 4, "window": (0, 8)}, {"load": 4})
    (route,) = solve(day, Options(noise="none", iterations=20, threads=1)).routes
    assert (route.stops, route.minutes) == (["1", "2"], 6 + 7 + 3)
