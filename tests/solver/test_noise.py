import numpy as np
import pytest

from solver import Spreads, simulation
from solver.analytic_check import AnalyticCheck
from solver.problem import Problem
from tests.solver.days import even_legs


def route(stops, leg, noise, **fields):
    return Problem.of(even_legs(stops, leg, **fields), noise), list(range(1, stops + 1))


def simulate(problem, tour, runs=40_000):
    return simulation.durations(problem, tour, runs, np.random.default_rng(0))


@pytest.mark.parametrize(
    ("visits", "service", "deterministic", "stochastic"),
    [
        (95, 7, 1417.16, 1454.81),
        (95, 7, 1394.92, 1431.32),
        (77, 7, 1137.06, 1167.11),
        (77, 7, 1123.56, 1152.71),
        (14, 4, 246.39, 255.94),
        (15, 4, 248.35, 257.69),
    ],
)
def test_the_papers_stochastic_totals_follow(visits, service, deterministic, stochastic):
    leg = (deterministic - visits * service) / (visits + 1)
    problem, tour = route(visits, leg, "paper", service_minutes=service)
    assert problem.minutes(tour) == pytest.approx(deterministic)
    assert problem.expected_minutes(tour) == pytest.approx(stochastic, abs=0.2)
    assert simulate(problem, tour, 20_000).mean() == pytest.approx(stochastic, abs=0.3)


def test_the_papers_april_route_is_on_time_in_76_percent_of_runs_not_all():
    problem, tour = route(14, (247.96 - 14 * 4) / 1.05 / 15, "paper", service_minutes=4)
    assert problem.expected_minutes(tour) == pytest.approx(247.96)
    assert np.mean(simulate(problem, tour) <= 250) == pytest.approx(0.76, abs=0.01)


@pytest.mark.parametrize(
    ("noise", "spreads", "mean", "variance"),
    [
        ("none", Spreads(), 163, 0),
        ("paper", Spreads(), 168, 0.05 * 100 + 0.05 * 63),
        # Ten legs of 10 vary by 160. With F: (160 + 100²)(1 + 0.12²) − 100². Nine services of 7.
        ("field", Spreads(), 163, 10160 * 1.0144 - 10000 + 9 * 4.2**2),
        ("field", Spreads(leg=0, service=0, route=0.2), 163, 20**2),
    ],
)
def test_each_model_has_its_stated_mean_and_variance(noise, spreads, mean, variance):
    times = simulate(*route(9, 10, noise, service_minutes=7, spreads=spreads))
    assert times.mean() == pytest.approx(mean, rel=0.003)
    assert times.var() == pytest.approx(variance, rel=0.06)


@pytest.mark.parametrize("noise", ["field", "paper"])
def test_zero_times_stay_zero(noise):
    assert not simulate(*route(2, 0, noise), runs=10).any()


@pytest.mark.parametrize("noise", ["field", "paper"])
@pytest.mark.parametrize("stops", [1, 15])
@pytest.mark.parametrize("target", [0.9, 0.95, 0.99])
def test_the_analytic_check_agrees_with_simulation(noise, stops, target):
    problem, tour = route(stops, 10, noise, service_minutes=7)
    limit = AnalyticCheck.reliable(problem.noise, target).need_of(problem, tour)
    assert np.mean(simulate(problem, tour) <= limit) == pytest.approx(target, abs=0.012)


@pytest.mark.parametrize(("leg", "service"), [(1, 0), (1, 7), (3, 7), (12, 4)])
@pytest.mark.parametrize("target", [0.8, 0.95])
def test_the_analytic_check_is_not_misled_by_the_rare_delays_of_short_paper_legs(
    leg, service, target
):
    problem, tour = route(25, leg, "paper", service_minutes=service)
    limit = AnalyticCheck.reliable(problem.noise, target).need_of(problem, tour)
    assert np.mean(simulate(problem, tour) <= limit) == pytest.approx(target, abs=0.008)


def test_an_arrival_counts_the_services_before_it_and_not_its_own():
    *arrivals, _ = simulation.timetable(
        *route(2, 10, "field", service_minutes=7), np.random.default_rng(0)
    )
    assert [arrival.expected for arrival in arrivals] == [10, 27]
    # The first leg is lognormal with log variance ln(1.16 × 1.0144) = 0.1628.
    assert arrivals[0].early == pytest.approx(4.75, rel=0.08)
    assert arrivals[0].late == pytest.approx(17.9, rel=0.08)
