import math
import pickle
import re

import numpy as np
import pytest

from solver import MAX_STOPS, Day, Driver, InputError, Options, Point
from solver.estimate import estimate_minutes
from solver.problem import NO_WAY, Problem
from tests.solver.days import day_of, street, town

STOP = {"id": "a", "lat": 41, "lon": 2, "reward": 1}


@pytest.mark.parametrize(
    "day",
    [
        town(3),
        day_of([[0, None], [math.inf, 0]]),
        street([1.1], drivers=[Driver(id="x", max_minutes=5, start_minutes=540)]),
    ],
)
def test_a_day_survives_json_and_pickle(day):
    assert Day.model_validate_json(day.model_dump_json()) == day
    assert pickle.loads(pickle.dumps(day)) == day


def test_days_with_different_times_differ():
    assert street([1]) != street([2])
    assert street([1]) != street([1]).replace(travel_minutes=None)


def test_an_array_is_neither_copied_nor_changed():
    matrix = np.ones((3, 3))
    day = day_of(matrix, slowdown=2)
    Problem.of(day, "none")
    assert np.shares_memory(day.travel_minutes, matrix)
    assert matrix.flags.writeable
    assert (matrix == 1).all()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"stops": [STOP, STOP]}, "stops: the id 'a' is repeated"),
        ({"stops": [STOP | {"lat": 91}]}, "stops[0] (id 'a'): lat: should be less than or equal"),
        ({"stops": [STOP | {"reward": -1}]}, "stops[0] (id 'a'): reward: should be greater"),
        ({"stops": [STOP | {"reward": math.nan}]}, "reward: should be a finite number"),
        ({"stops": [{"id": "a", "lat": 1, "lon": 1}]}, "(id 'a'): reward: is missing"),
        ({"stops": [None] * (MAX_STOPS + 1)}, "there are 6,001, and a day holds at most 6,000"),
        ({"drivers": [{"id": 1}, {"id": "1"}]}, "drivers: the id '1' is repeated"),
        ({"drivers": 1.5}, "drivers: should be a valid integer"),
        ({"drivers": True}, "drivers: should be a number"),
        ({"drivers": 10**9}, "drivers: should be less than or equal to 1000"),
        ({"max_minute": 3}, "max_minute: unknown field; did you mean max_minutes?"),
        ({"origin": [41, 2]}, "origin: should be an object"),
        ({"spreads": {"leg": -1}}, "spreads: leg: should be greater"),
        ({"travel_minutes": [[0]]}, "has 1 rows, but the origin, 0 stops and the destination"),
        ({"travel_minutes": [[0, 1], [1]]}, "row [1] has 1 entries, but there are 2 rows"),
        ({"travel_minutes": [[0, -1], [1, 0]]}, "entry [0][1] is negative (-1)"),
        ({"travel_minutes": [[0, None], [math.nan, 0]]}, "entry [1][0] is NaN"),
        ({"travel_minutes": [[0, "1"], [1, 0]]}, "entry [0][1] should be a number or null"),
        ({"travel_minutes": np.zeros((2, 3))}, "should be a square matrix"),
    ],
)
def test_bad_input_is_refused_by_name(change, message):
    with pytest.raises(InputError, match=re.escape(message)):
        town(0).replace(**change)


def test_an_error_does_not_repeat_coordinates():
    with pytest.raises(InputError) as refusal:
        Point(lat=41.2345, lon=200.6789)
    assert not re.search("2345|6789", str(refusal.value))


def test_iterations_alone_have_no_time_limit():
    assert Options(iterations=5).time_limit == math.inf
    assert Options(iterations=5, seconds=2).time_limit == 2


def test_only_a_noiseless_route_can_be_certain():
    assert Options(noise="none", reliability=1).reliability == 1
    with pytest.raises(InputError, match="reliability: should be less than 1"):
        Options(reliability=1)


def test_estimates_follow_the_formula():
    points = [Point(lat=41, lon=2)] * 40 + [Point(lat=41.1, lon=2)]
    minutes = estimate_minutes(points)
    # A tenth of a degree of latitude is 11.1195 km.
    assert minutes[0, 40] == minutes[40, 0] == pytest.approx(0.2 + 3 * 11.1195**0.75, rel=1e-5)
    assert not minutes[:40, :40].any()


def test_slowdown_scales_every_leg_that_exists():
    problem = Problem.of(day_of([[0, 4], [None, 0]], slowdown=0.5), "none")
    assert problem.travel.tolist() == [[0, 2], [NO_WAY, 0]]
