"""Drivers' and stops' own terms, on days small enough to work out by hand."""

import numpy as np
import pytest

from solver import Day, Driver, InputError, Options, Point, Stop, evaluate, solve
from tests.solver.days import HERE, street, town, with_terms

EXACT = Options(noise="none", iterations=50)


def stops_of(plan):
    return {route.driver: route.stops for route in plan.routes}


def codes_of(plan):
    return {each.id: each.code for each in plan.skipped}


def test_extra_points_follow_the_destination():
    centre, home, office, other = (Point(lat=n, lon=0) for n in range(4))
    drivers = [Driver(id="a", origin=home, destination=office), Driver(id="b", destination=other)]
    day = town(1, drivers=drivers, centres=[centre])
    assert day.points()[2:] == [day.destination, centre, home, office, other]
    with pytest.raises(InputError, match="with 4 centres and drivers' own ends, need 7"):
        day.replace(travel_minutes=np.zeros((3, 3)))


def test_a_route_starts_at_its_drivers_origin_and_ends_at_the_nearest_centre():
    # Origin, stop, destination, centre and the driver's home, along one street.
    places = np.array([0, 80, 0, 90, 75])
    centre, home = Point(lat=1, lon=1), Point(lat=2, lon=2)
    day = street([80]).replace(
        drivers=[Driver(id="far"), Driver(id="near", origin=home)],
        centres=[centre],
        travel_minutes=abs(places[:, None] - places),
    )
    (route,) = solve(day, EXACT).routes
    assert (route.driver, route.minutes, route.destination) == ("near", 5 + 10, centre)


def test_a_drivers_own_destination_overrules_the_centres():
    home = Point(lat=41.5, lon=2.3)
    day = town(3, drivers=[Driver(id="a", destination=home)], centres=[HERE])
    assert solve(day, EXACT).routes[0].destination == home


def test_a_driver_who_is_early_waits_for_the_window():
    day = street([10, 20], drivers=[Driver(id="a", start_minutes=540)], service_minutes=2)
    day = with_terms(day, {"window": (580, 585)}, {"window": (0, 565), "service_minutes": 6})
    (route,) = solve(day, EXACT).routes
    assert route.stops == ["2", "1"]
    assert [arrival.expected for arrival in route.arrivals] == [20, 40]
    assert route.minutes == 40 + 2 + 10


def test_missing_a_window_counts_against_reliability():
    day = with_terms(street([20], max_minutes=500), {"window": (0, 20)})
    # A lognormal with log variance 0.1628 is below its mean with chance Φ(0.2017).
    assert evaluate(day, {"1": ["1"]}).reliability == pytest.approx(0.58, abs=0.02)
    assert codes_of(solve(day, Options(iterations=5))) == {"1": "window"}


@pytest.mark.parametrize(
    ("terms", "capacity", "code", "words"),
    [
        ([{}, {"window": (0, 5)}], None, "window", "even as their only stop"),
        ([{}, {"window": (95, 200)}], None, "window", "even as their only stop"),
        ([{"window": (10, 10)}, {"window": (10, 12)}], None, "window", "No driver is free"),
        ([{}, {"load": 6}], 5, "capacity", "too much for any car"),
        ([{"load": 3}, {"load": 3}], 5, "capacity", "room left"),
        ([{}, {"service_minutes": 70}], None, "no_time", "about 90 minutes"),
    ],
)
def test_a_skipped_stop_names_the_term_in_its_way(terms, capacity, code, words):
    day = street([10, -10], [9, 1], drivers=[Driver(id="a", capacity=capacity)])
    (skipped,) = solve(with_terms(day, *terms), EXACT).skipped
    assert (skipped.id, skipped.code) == ("2", code)
    assert words in skipped.reason


def test_a_pinned_stop_goes_to_its_driver_or_to_nobody():
    day = street([5, 30], drivers=[Driver(id="brief", max_minutes=20), Driver(id="long")])
    plan = solve(with_terms(day, {"driver": "brief"}, {"driver": "brief"}), EXACT)
    assert (stops_of(plan), codes_of(plan)) == ({"brief": ["1"]}, {"2": "pin"})
    assert plan.skipped[0].minutes == 60 - 20


@pytest.mark.parametrize("method", ["search", "paper"])
def test_must_visit_outranks_reward_and_those_that_cannot_hold_are_named(method):
    day = street([45, -45, 70, -44], [999, 0, 1, 5])
    day = with_terms(day, {}, {"must_visit": True}, {"must_visit": True}, {})
    plan = solve(day, Options(method=method, noise="none", iterations=50))
    assert sorted(plan.routes[0].stops) == ["2", "4"]
    assert plan.unmet == ["3"]
    assert "must-visit" in plan.skipped[-1].reason


def test_must_visit_stops_are_all_planned_on_a_full_day():
    day = town(60)
    poorest = sorted(day.stops, key=lambda stop: stop.reward)[:6]
    day = with_terms(day, *({"must_visit": stop in poorest} for stop in day.stops))
    plan = solve(day, Options(iterations=300))
    assert plan.skipped
    assert plan.unmet is None


@pytest.mark.parametrize("capacity", [None, 3])
def test_makers_at_one_address_cost_one_stop(capacity):
    flats = [Stop(id=f"flat{n}", lat=41.41, lon=2.17, reward=n + 1, load=1) for n in range(4)]
    one = Day(
        origin=HERE,
        destination=HERE,
        drivers=[Driver(id="a", capacity=capacity)],
        max_minutes=20,
        service_minutes=10,
        stops=flats,
    )
    plan = solve(one, EXACT)
    assert plan.reward == (10 if capacity is None else 9)
    assert plan.routes[0].minutes == solve(one.replace(stops=flats[:1]), EXACT).routes[0].minutes
    assert len({arrival.expected for arrival in plan.routes[0].arrivals}) == 1


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"window": (9, 3)}, "window: closes at 3, before it opens at 9"),
        ({"window": [9]}, "window: should be two times"),
        ({"window": (float("nan"), 3)}, r"window\[0\]: should be a finite number"),
        ({"load": -1}, "load: should be greater than or equal to 0"),
        ({"service_minutes": -1}, "service_minutes: should be greater than or equal to 0"),
        ({"driver": "zoe"}, r"stops\[0\] \(id '1'\): driver: there is no driver 'zoe'"),
    ],
)
def test_bad_terms_are_refused_by_name(terms, message):
    with pytest.raises(InputError, match=message):
        with_terms(street([1]), terms)


def test_a_window_may_name_its_two_times():
    assert Stop(id="a", **dict(HERE), reward=1, window={"from": 3, "until": 9}).window == (3, 9)
