"""The search on days of a realistic size."""

import numpy as np
import pytest

from solver import Driver, Options, Point, Spreads, evaluate, solve
from solver.quick import quick_plan
from tests.solver.days import day_of, street, town, with_terms


def busy_town(stops, drivers, seed=0):
    """With every kind of term at once."""
    rng = np.random.default_rng(seed)
    roster = [
        Driver(
            id=f"d{number}",
            start_minutes=540 + 20 * (number % 3),
            capacity=25 if number % 2 else None,
            origin=Point(lat=41.38, lon=2.15 + number / 100) if number % 3 == 1 else None,
        )
        for number in range(drivers)
    ]
    day = town(stops, seed, drivers=roster, max_minutes=180, centres=[Point(lat=41.37, lon=2.2)])
    terms = [
        {
            "load": int(rng.integers(1, 5)),
            "window": (opens, opens + 70) if number % 3 == 0 else None,
            "must_visit": number % 25 == 1,
            "driver": f"d{number % drivers}" if number % 11 == 2 else None,
        }
        for number, opens in enumerate(rng.integers(540, 640, stops).tolist())
    ]
    return with_terms(day, *terms)


def routes_of(plan):
    return {route.driver: route.stops for route in plan.routes}


@pytest.mark.parametrize(("stops", "drivers"), [(70, 3), (220, 9)])
@pytest.mark.parametrize("noise", ["field", "paper"])
def test_every_term_holds_at_once(stops, drivers, noise):
    day = busy_town(stops, drivers)
    plan = solve(day, Options(noise=noise, iterations=150))
    by_id, roster = {s.id: s for s in day.stops}, {d.id: d for d in day.roster()}
    again = evaluate(day, routes_of(plan), Options(noise=noise, seed=5))
    assert plan.unmet is None
    assert plan.reward > quick_plan(day, Options(noise=noise)).reward
    visited = [name for route in plan.routes for name in route.stops]
    assert sorted(visited + [each.id for each in plan.skipped]) == sorted(by_id)
    for route in again.routes:
        own = [by_id[name] for name in route.stops]
        assert route.reliability > 0.94
        assert sum(stop.load for stop in own) <= (roster[route.driver].capacity or np.inf)
        assert {stop.driver for stop in own} <= {None, route.driver}


@pytest.mark.parametrize(
    "spreads", [Spreads(leg=1.5, service=2, route=0.5), Spreads(leg=0, service=0, route=0)]
)
@pytest.mark.parametrize("target", [0.3, 0.99])
def test_the_target_holds_far_from_the_usual_noise(spreads, target):
    day = town(30, spreads=spreads, max_minutes=150)
    plan = solve(day, Options(reliability=target, iterations=30))
    assert plan.routes
    slack = 5 * (target * (1 - target) / 10_000) ** 0.5
    assert all(
        route.reliability > target - slack for route in evaluate(day, routes_of(plan)).routes
    )


@pytest.mark.parametrize(("stops", "drivers"), [(60, 3), (220, 14)])
def test_threads_do_not_change_a_plan_made_by_iterations(stops, drivers):
    day = town(stops, drivers=drivers)
    plans = [solve(day, Options(noise="none", iterations=400, threads=n)) for n in (1, 3)]
    assert plans[0] == plans[1]


@pytest.mark.parametrize("threads", [1, 2])
def test_a_planted_optimum_is_found(threads):
    # Three hidden chains of 20 stops have legs of 1 minute. Every other leg takes 2 to 9.
    rng = np.random.default_rng(0)
    matrix = rng.uniform(2, 9, (62, 62))
    for chain in rng.permutation(np.arange(1, 61)).reshape(3, 20):
        matrix[[0, *chain], [*chain, 61]] = 1
    day = day_of(matrix, drivers=3, max_minutes=21)
    assert solve(day, Options(noise="none", iterations=2_000, threads=threads)).reward == 60


@pytest.mark.parametrize(("stops", "drivers"), [(25, 5), (200, 25)])
def test_the_search_ends_by_itself_once_every_possible_stop_is_in(stops, drivers):
    day = town(stops, drivers=drivers, max_minutes=200)
    day = with_terms(day, {"window": (0, 0)}, *[{}] * (stops - 1))
    shares = []
    options = Options(noise="none", iterations=10**6)
    plan = solve(day, options, progress=lambda share, _: shares.append(share))
    assert [each.code for each in plan.skipped] == ["window"]
    assert max(shares[:-1]) < 0.05


def test_an_even_share_uses_every_driver_and_costs_no_reward():
    day = town(40, drivers=4, max_minutes=400)
    lean, even = (solve(day, Options(iterations=300, even=each)) for each in (False, True))
    minutes = [route.expected_minutes for route in even.routes]
    assert even.reward == lean.reward
    assert len(lean.routes) < len(even.routes) == 4
    assert max(minutes) < 1.2 * min(minutes)


def test_what_if_gives_the_gain_of_each_change():
    # The limit of 100 reaches 45 one way. With 130, the stop at 60 lies just beyond it.
    day = street([45, -40, 60], [10, 7, 3])
    plan = solve(day, Options(noise="none", iterations=50, what_if=True))
    gains = plan.what_if
    assert plan.reward == 10
    assert (gains.extra_driver, gains.extra_30_minutes, gains.lower_target) == (7, 3, 0)


def test_what_if_finds_the_stop_that_a_lower_target_allows():
    day = street([10, 32], [1, 5])
    assert 0.9 < evaluate(day, {"1": ["1", "2"]}).reliability < 0.98
    plan = solve(day, Options(reliability=0.99, iterations=50, what_if=True))
    assert (plan.reward, plan.what_if.lower_target, plan.what_if.lower_reliability) == (1, 5, 0.95)


def test_what_if_says_what_a_first_driver_would_collect():
    plan = solve(street([5], [4], drivers=0), Options(iterations=5, what_if=True))
    assert (plan.note, plan.what_if.extra_driver) == ("no_drivers", 4)


def test_one_huge_reward_does_not_hide_the_small_ones():
    day = town(40)
    plain = solve(with_terms(day, {"must_visit": True}, *[{}] * 39), Options(iterations=400))
    huge = solve(with_terms(day, {"reward": 1e9}, *[{}] * 39), Options(iterations=400))
    assert huge.reward - 1e9 >= 0.98 * (plain.reward - day.stops[0].reward)
