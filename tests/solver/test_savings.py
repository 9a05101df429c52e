import numpy as np
import pytest

from solver.analytic_check import ON_BASE_TIMES
from solver.paper import savings
from solver.paper.construction import Construction
from solver.problem import Problem
from tests.solver.days import street, town


def plain_greedy(problem, limit, drivers):
    """The construction as the paper words it, with no shortcuts."""
    t, u, end = problem.travel, problem.reward, problem.end
    routes = [[i] for i in range(1, end) if problem.minutes([i]) <= limit]
    arcs = [(i, j) for [i] in routes for [j] in routes if i != j]
    saving = {(i, j): 0.6 * (t[i, end] + t[0, j] - t[i, j]) + 0.4 * (u[i] + u[j]) for i, j in arcs}
    for i, j in sorted(arcs, key=saving.get, reverse=True):
        front = next((route for route in routes if route[-1] == i), None)
        back = next((route for route in routes if route[0] == j), None)
        if front and back and front is not back and problem.minutes(front + back) <= limit:
            routes.remove(back)
            front += back
    return sorted(routes, key=lambda route: -u[route].sum())[:drivers]


@pytest.mark.parametrize("seed", range(4))
def test_greedy_is_the_published_construction(seed):
    problem = Problem.of(town(45, seed), "none")
    assert Construction(problem).build(ON_BASE_TIMES) == plain_greedy(problem, 120, 3)


def test_savings_weigh_time_against_reward():
    problem = Problem.of(street([10, 11, -1], [1, 1, 40]), "none")
    tails, heads = savings.ranked_arcs(problem, np.array([1, 2, 3]))
    # Arcs of stop 3 save 0.4 × 41 = 16.4. Joining 1 and 2 saves only 0.6 × 20 + 0.4 × 2 = 12.8.
    assert list(zip(tails, heads, strict=True))[-2:] == [(1, 2), (2, 1)]


def test_the_biased_order_takes_the_top_arc_with_chance_beta():
    rng = np.random.default_rng(0)
    orders = [savings.biased_order(200, rng) for _ in range(2000)]
    assert sorted(orders[0]) == list(range(200))
    assert np.mean([order[0] == 0 for order in orders]) == pytest.approx(0.15, abs=0.025)


def test_a_huge_day_keeps_only_its_short_arcs(monkeypatch):
    monkeypatch.setattr(savings, "MAX_ARCS", 30)
    problem = Problem.of(street(range(1, 11)), "none")
    tails, heads = savings.ranked_arcs(problem, np.arange(1, 11))
    assert len(tails) == 20
    assert abs(tails - heads).max() == 2
