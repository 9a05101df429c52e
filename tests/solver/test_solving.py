import math
import pickle
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import Driver, Options, Plan, simulation, solve
from solver.problem import Problem
from tests.solver.days import awkward_days, day_of, even_legs, street, town

both_methods = pytest.mark.parametrize("method", ["search", "paper"])


def exact(day, method):
    return solve(day, Options(method=method, noise="none", iterations=100))


@given(
    awkward_days(),
    st.sampled_from(["search", "paper"]),
    st.sampled_from(["none", "paper", "field"]),
)
def test_every_plan_is_valid(day, method, noise):
    result = solve(day, Options(method=method, noise=noise, iterations=10))
    limits = {driver.id: day.limit_of(driver) for driver in day.roster()}
    for plan in filter(None, [result, result.greedy, result.bds]):
        visited = [stop for route in plan.routes for stop in route.stops]
        everyone = visited + [skipped.id for skipped in plan.skipped]
        assert sorted(everyone) == [stop.id for stop in day.stops]
        assert plan.reward == sum(stop.reward for stop in day.stops if stop.id in visited)
        assert plan.reliability == math.prod(route.reliability for route in plan.routes)
        assert len({route.driver for route in plan.routes}) == len(plan.routes)
        assert (plan.note is None) == bool(plan.routes)
        for route in plan.routes:
            legs = pairwise([0, *map(int, route.stops), -1])
            travel = sum(day.travel_minutes[leg] for leg in legs)
            assert route.minutes == pytest.approx(travel + day.service_minutes * len(route.stops))
            assert route.minutes <= limits[route.driver] + 1e-6
    assert all(route.expected_minutes <= limits[route.driver] + 1e-6 for route in result.routes)


@both_methods
def test_each_drivers_own_limit_binds(method):
    drivers = [
        Driver(id="brief", max_minutes=10),
        Driver(id="long"),
        Driver(id="no", max_minutes=1),
    ]
    plan = exact(street([-50, 5, 6], [9, 1, 5], drivers=drivers), method)
    assert {route.driver: route.stops for route in plan.routes} == {"brief": ["2"], "long": ["1"]}


@both_methods
@pytest.mark.parametrize(
    ("day", "note", "codes"),
    [
        (street([]), "no_stops", []),
        (street([1], drivers=0), "no_drivers", ["no_drivers"]),
        (street([1], [0]), "no_reward", ["no_reward"]),
        (street([51]), "out_of_reach", ["out_of_reach"]),
        (even_legs(1, 101), "limit_too_short", ["out_of_reach"]),
        (day_of([[0, None, 1], [1, 0, 1], [1, 1, 0]]), "out_of_reach", ["unreachable"]),
    ],
)
def test_an_empty_plan_says_why(method, day, note, codes):
    plan = exact(day, method)
    assert (plan.routes, plan.reward, plan.note) == ([], 0, note)
    assert [skipped.code for skipped in plan.skipped] == codes
    assert plan.explanation


def test_a_skipped_stop_says_how_many_more_minutes_it_takes():
    plan = exact(street([48, -10, 60], [9, 1, 1], service_minutes=4), "paper")
    assert [(each.code, each.minutes) for each in plan.skipped] == [
        ("no_time", 2 * 10 + 4),
        ("out_of_reach", 2 * 60 + 4 - 100),
    ]


def test_the_bss_gives_up_a_stop_that_fits_only_on_paper():
    # Four stops take 100 minutes, and 105 on average.
    bss = solve(even_legs(4, 20), Options(method="paper", noise="paper", iterations=10))
    assert (bss.greedy.reward, bss.bds.reward, bss.reward) == (4, 4, 3)
    assert bss.bds.reliability == 0
    assert bss.reliability > 0.99


def test_the_multistart_improves_on_greedy():
    bss = solve(town(40), Options(method="paper", noise="paper", iterations=100))
    assert bss.bds.reward > bss.greedy.reward
    assert bss.bds.reward >= bss.reward


@pytest.mark.parametrize("noise", ["field", "paper"])
def test_search_routes_reach_the_target_and_quote_it_truly(noise):
    day = town(40)
    plan = solve(day, Options(noise=noise, iterations=30))
    problem, rng = Problem.of(day, noise), np.random.default_rng(99)
    assert len(plan.routes) == 3
    for route in plan.routes:
        tour = [int(stop[1:]) + 1 for stop in route.stops]
        true = simulation.reliability(problem, tour, 120, 40_000, rng)
        assert true >= 0.945
        assert route.reliability == pytest.approx(true, abs=0.01)


@both_methods
def test_the_same_seed_and_iterations_give_the_same_plan(method):
    options = Options(method=method, iterations=20, seed=7)
    plan = solve(town(30), options)
    assert plan == solve(town(30), options)
    assert plan == Plan.model_validate_json(plan.model_dump_json())
    assert plan == pickle.loads(pickle.dumps(plan))


@both_methods
def test_a_cancelled_solve_returns_its_best_plan_and_ends_its_progress(method):
    reports = []
    plan = solve(
        town(60),
        Options(method=method, seconds=3600),
        progress=lambda *report: reports.append(report),
        cancel=lambda: bool(reports),
    )
    assert plan.routes
    assert reports[-1] == (1, plan.reward)
