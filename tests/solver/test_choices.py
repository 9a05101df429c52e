"""Departures, second windows, near pins, modes, trips, parts and the fewest drivers."""

import numpy as np
import pytest

from solver import Driver, InputError, Options, Point, Stop, evaluate, solve
from solver.quick import quick_plan
from tests.solver.days import HERE, day_of, street, town, with_terms
from tests.solver.mixed_days import mixed_day
from tests.solver.referee import Referee

EXACT = Options(noise="none", iterations=200, threads=1)
FREE = Driver(id="a", end_minutes=600)


def judged(day, plan):
    return Referee(day.model_dump(mode="json")), plan.model_dump(mode="json")


def test_days_of_every_term_get_what_trying_everything_gets():
    """A share of `python -m benchmarks.exhaustion`, with a fifth of its search."""
    slow = []
    for seed in range(50):
        day = mixed_day(seed, most=7)
        referee, plan = judged(day, solve(day, EXACT))
        (merit, minutes), (best, least) = referee.judge(plan), referee.best()
        assert merit == best, seed
        assert minutes == pytest.approx(sum(route["minutes"] for route in plan["routes"])), seed
        slow += [seed] if minutes > 1.01 * least else []
    assert len(slow) <= 1, slow


@pytest.mark.parametrize("seed", range(40, 48))
@pytest.mark.parametrize("method", ["search", "paper", "quick"])
def test_a_noisy_route_holds_as_often_as_quoted_when_driven_as_the_plan_says(seed, method):
    day = mixed_day(seed)
    options = Options(iterations=5, threads=1, method=method.replace("quick", "search"))
    referee, plan = judged(day, (quick_plan if method == "quick" else solve)(day, options))
    referee.judge(plan)
    for route in plan["routes"]:
        held = np.isfinite(referee.durations(route, runs=10_000)).mean()
        assert held == pytest.approx(route["reliability"], abs=0.05 if method == "paper" else 0.015)
        assert held > 0.935 or method == "paper"


def test_a_driver_leaves_in_time_for_the_door_and_no_sooner():
    day = with_terms(street([10], drivers=[FREE]), {"window": (400, 460)})
    (route,) = solve(day, EXACT).routes
    assert (route.start_minutes, route.minutes, route.arrivals[0].expected) == (390, 20, 10)
    assert solve(day.replace(drivers=1), EXACT).skipped[0].code == "window"


def test_a_later_departure_leaves_a_margin_for_a_narrow_window():
    day = with_terms(street([30], drivers=[FREE], max_minutes=260), {"window": (400, 405)})
    for target in (0.9, 0.999):
        (route,) = solve(day, Options(reliability=target, iterations=5)).routes
        assert route.reliability >= target
        assert 250 < route.start_minutes < 350


def test_among_equal_rewards_waiting_counts_as_time():
    # Going by the near stop first drives as far, but then waits 40 minutes at the far one.
    day = with_terms(street([10, -30]), {"window": (60, 100)}, {})
    (route,) = solve(day.replace(max_minutes=200), EXACT).routes
    assert (route.stops, route.minutes) == (["2", "1"], 80)


def test_the_second_window_is_used_when_the_first_would_mean_a_wait():
    terms = {"window": (0, 50), "second_window": (300, 350)}, {"window": (290, 400)}
    (route,) = solve(with_terms(street([10, 20], drivers=[FREE]), *terms), EXACT).routes
    assert (route.second_windows, route.minutes) == (["1"], 40)


def test_a_stop_that_only_pays_with_its_neighbour_is_found():
    # Neither fits alone: the first has no quick way on, and the second no quick way there.
    matrix = [[0, 4, 30, 9], [4, 0, 1, 30], [30, 1, 0, 6], [9, 30, 6, 0]]
    assert solve(day_of(matrix, [1, 300], max_minutes=12), EXACT).reward == 301


def block(metres, **fields):
    """Stops so many metres apart, in a row."""
    stops = [
        Stop(id=str(n), lat=41.41 + m / 111_195, lon=2.18, reward=1) for n, m in enumerate(metres)
    ]
    return town(0, drivers=1, max_minutes=25, service_minutes=10, **fields).replace(
        stops=stops, destination=HERE
    )


def test_near_pins_are_one_address_but_a_terrace_is_not():
    assert solve(block([0, 10, 20]), EXACT).reward == 1
    assert solve(block([0, 10, 20, 40, 60], same_address_metres=25), EXACT).reward == 3


def test_near_pins_with_a_railway_between_them_stay_apart():
    day = block([0, 10], same_address_metres=25).replace(travel_minutes=np.full((4, 4), 3.0))
    assert solve(day, EXACT).reward == 1


def test_each_driver_has_the_times_of_their_own_mode():
    drivers = [Driver(id="car"), Driver(id="bicycle", mode="bicycle")]
    by_bicycle = street([-5, 90]).travel_minutes
    plan = solve(street([-80, 40], drivers=drivers, bicycle_minutes=by_bicycle), EXACT)
    assert {route.driver: route.minutes for route in plan.routes} == {"car": 80, "bicycle": 10}


def test_a_full_car_unloads_at_the_centre_that_is_least_out_of_its_way():
    places = np.array([0, 10, 30, 0, 25.0])
    centre = Point(lat=41.5, lon=2.2)
    day = street([10, 30], drivers=[Driver(id="a", capacity=5)])
    day = day.replace(centres=[centre], travel_minutes=abs(places[:, None] - places))
    day = with_terms(day, {"load": 5}, {"load": 5})
    assert solve(day, EXACT).reward == 1
    (route,) = solve(day.replace(unload_minutes=4), EXACT).routes
    assert [(each.before, each.centre) for each in route.unloads] == [("2", centre)]
    assert route.minutes == 30 + 4 + 5


def test_a_full_car_may_take_the_only_way_there_is_through_the_centre():
    matrix = [[0, 5, np.inf, 1], [5, 0, np.inf, 5], [5, np.inf, 0, 5], [1, 5, 5, 0]]
    day = day_of(matrix, drivers=[Driver(id="a", capacity=5)], unload_minutes=2)
    (route,) = solve(with_terms(day, {"load": 5}, {"load": 5}), EXACT).routes
    assert (route.stops, route.minutes) == (["1", "2"], 22)


def test_what_is_on_board_counts_against_the_first_trip():
    day = with_terms(street([10], drivers=[Driver(id="a", capacity=5, load=3)]), {"load": 4})
    assert solve(day, EXACT).skipped[0].code == "capacity"
    assert evaluate(day.replace(unload_minutes=4), {"a": ["1"]}, EXACT).routes[0].minutes == 24


def test_a_load_larger_than_any_car_is_taken_in_parts():
    day = street(
        [10], [50], drivers=[Driver(id="a", capacity=10)], max_minutes=45, unload_minutes=2
    )
    assert solve(with_terms(day, {"load": 25}), EXACT).reward == 0
    day = with_terms(day, {"load": 25, "max_visits": 5})
    plan = solve(day, EXACT)
    assert (plan.reward, plan.parts) == (40, {"1": 10, "1#2": 10, "1#3": 5})
    assert [each.id for each in plan.skipped] == ["1#3"]
    assert evaluate(day, {"a": plan.routes[0].stops}, EXACT).routes[0].minutes == 42


def test_many_drivers_of_every_kind_keep_their_terms_in_districts():
    modes = ["car", "bicycle", "foot"]
    drivers = [Driver(id=str(n), mode=modes[n % 3], capacity=9, end_minutes=300) for n in range(9)]
    day = town(210, drivers=drivers, unload_minutes=3, centres=[HERE], max_minutes=150)
    day = with_terms(day, *({"load": n % 5, "window": (n, n + 90)} for n in range(210)))
    referee, plan = judged(day, solve(day, EXACT.model_copy(update={"iterations": 10})))
    assert referee.judge(plan)[0] == (0, plan["reward"])
    assert any(route["unloads"] for route in plan["routes"])


def test_the_fewest_drivers_share_the_work_and_gain_reliability():
    day = town(24, drivers=5, max_minutes=180)
    plain = solve(day, Options(iterations=60, threads=1))
    fewest = solve(day, Options(iterations=200, threads=1, fewest_drivers=True))
    minutes = [route.expected_minutes for route in fewest.routes]
    assert (fewest.skipped, len(minutes)) == ([], 2)
    assert max(minutes) - min(minutes) < 15
    assert fewest.reliability > plain.reliability


def test_the_fewest_drivers_for_stops_that_nobody_can_reach_is_none():
    day = street([100], drivers=2, max_minutes=20)
    plan = solve(day, EXACT.model_copy(update={"fewest_drivers": True}))
    assert (plan.routes, len(plan.skipped)) == ([], 1)


def test_one_long_shift_replaces_two_short_ones_even_if_it_drives_further():
    drivers = [Driver(id=name, max_minutes=20) for name in "ab"] + [Driver(id="long", pace=1.5)]
    day = street([10, -10], drivers=drivers)
    assert len(solve(day, EXACT).routes) == 2
    plan = solve(day, EXACT.model_copy(update={"fewest_drivers": True}))
    assert [route.driver for route in plan.routes] == ["long"]


@pytest.mark.parametrize(
    ("make", "fault"),
    [
        (lambda: Driver(id="a", start_minutes=9, end_minutes=8), "end_minutes: is before"),
        (lambda: Driver(id="a", mode="horse"), "mode: should be"),
        (lambda: with_terms(street([1]), {"second_window": (1, 2)}), "second_window"),
        (lambda: with_terms(street([1]), {"window": (1, 5), "second_window": (4, 9)}), "second_"),
        (lambda: street([1], foot_minutes=np.zeros((2, 2))), "foot_minutes: has 2 rows"),
    ],
)
def test_a_bad_term_is_refused_by_name(make, fault):
    with pytest.raises(InputError, match=fault):
        make()
