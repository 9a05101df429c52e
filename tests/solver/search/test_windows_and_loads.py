"""The kernel's constant-time windows and its load penalty, against plain walks and sums."""

from itertools import combinations

import numpy as np
import pytest

from solver import Driver
from solver.search import layout
from solver.search.running import AnnealingTask, run
from tests.solver.days import day_of, street, with_terms
from tests.solver.search.test_parts import tables_of

STOPS, LIMIT, SERVICE = 25, 240, 4


def timed_day(seed):
    """Asymmetric, and the way through another stop is often the shorter one."""
    rng = np.random.default_rng(seed)
    travel = rng.integers(2, 25, (STOPS + 2, STOPS + 2))
    opens = rng.integers(0, 180, STOPS)
    windows = np.column_stack([opens, opens + rng.integers(25, 60, STOPS)]).tolist()
    rewards = rng.integers(1, 20, STOPS).tolist()
    day = day_of(travel, rewards, drivers=1, max_minutes=LIMIT, service_minutes=SERVICE)
    return with_terms(day, *({"window": window} for window in windows))


def is_punctual(day, tour):
    clock, here = 0, 0
    for stop in tour:
        opens, closes = day.stops[stop].window
        clock = max(clock + day.travel_minutes[here][stop + 1], opens)
        if clock > closes:
            return False
        clock, here = clock + SERVICE, stop + 1
    return clock + day.travel_minutes[here][-1] <= LIMIT


@pytest.mark.parametrize("seed", range(3))
def test_a_route_is_accepted_exactly_when_a_walk_finds_it_punctual(seed):
    day, rng = timed_day(seed), np.random.default_rng(seed)
    tables, verdicts = tables_of(day, "none"), set()
    for _ in range(40):
        tour = sorted(rng.permutation(STOPS)[:6].tolist(), key=lambda at: day.stops[at].window)
        accepted = run(AnnealingTask(tables, [tour])).first_worth > 0
        assert accepted == is_punctual(day, tour)
        verdicts.add(accepted)
    assert verdicts == {True, False}


@pytest.mark.parametrize("seed", range(3))
def test_every_route_met_after_many_edits_and_undos_is_punctual(seed):
    day = timed_day(seed)
    task = AnnealingTask(tables_of(day, "none"), [[]], 2_000, time_price=0.01, harvest=101)
    found = run(task._replace(penalty=0.1, seed=seed))
    met = [row[layout.FIRST_STOP :][: row[layout.SIZE]].tolist() for row in found.harvest]
    assert len(met) > 20
    assert all(is_punctual(day, tour) for tour in [*found.solution, *met])


def test_a_stop_whose_hours_are_far_off_is_no_near_neighbour():
    day = street([10, 11, 20], max_minutes=600)
    assert tables_of(day, "none").near[0].tolist() == [1, 2]
    day = with_terms(day, {"window": (0, 30)}, {"window": (500, 530)}, {"window": (0, 60)})
    assert tables_of(day, "none").near[0].tolist() == [2, 1]


@pytest.mark.parametrize("load_penalty", [0.0, 0.001, 0.1])
def test_a_car_ends_with_the_richest_load_that_fits_however_cheap_overfilling_is(load_penalty):
    loads, rewards = [9, 8, 7, 6, 5, 5, 4, 3], [20, 15, 14, 11, 11, 9, 9, 5]
    day = street(range(1, 9), rewards, drivers=[Driver(id="a", capacity=20)])
    tables = tables_of(with_terms(day, *({"load": load} for load in loads)), "none")
    task = AnnealingTask(tables, [list(range(8))], 10_000, cold=0.1, time_price=0.001, harvest=31)
    found = run(task._replace(load_penalty=load_penalty))
    met = [row[layout.FIRST_STOP :][: row[layout.SIZE]] for row in found.harvest]
    assert all(np.take(loads, tour).sum() <= 20 for tour in [*found.solution, *met])
    choices = (each for size in range(1, 6) for each in combinations(range(8), size))
    best = max(np.take(rewards, each).sum() for each in choices if np.take(loads, each).sum() <= 20)
    assert tables.reward_of(found.solution) == best
