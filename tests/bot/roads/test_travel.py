import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.roads.osrm.client import RoadClient
from bot.roads.travel import road_fit, with_road_times
from solver import Driver, Options, Stop, solve
from tests.bot.roads.relay import relay
from tests.bot.roads.town_days import town_day
from tests.fixtures.town_map import corner

PLACES = {
    "sea": (5, -9),
    "town": (4.5, 4),
    "islet": (41, 1),
    "beach": (5, -3),
    "island": (65, 5),
    "abroad": (900, 900),
}
QUICK = Options(method="paper", noise="none", iterations=2)


def test_bad_points_are_skipped_by_name_and_the_rest_are_planned(town_roads):
    routed = with_road_times(town_day(PLACES), town_roads.client)
    assert (routed.fallback, routed.far_from_road) == (None, ["beach"])
    plan = routed.complete(solve(routed.day, QUICK))
    assert {stop for route in plan.routes for stop in route.stops} == {"town", "beach"}
    assert {each.id: each.code for each in plan.skipped} == {
        "sea": "off_road",
        "islet": "unreachable",
        "island": "unreachable",
        "abroad": "off_road",
    }
    assert "0.9 km from the map's roads" in plan.skipped[0].reason
    assert plan.bds.skipped == plan.skipped


@settings(max_examples=25)
@given(st.lists(st.tuples(st.integers(-10, 80), st.integers(-8, 25)), min_size=1, max_size=8))
def test_the_matrix_always_matches_the_stops_that_are_left(town_roads, places):
    day = town_day({str(number): place for number, place in enumerate(places)})
    routed = with_road_times(day, town_roads.client)
    ids = [each.id for each in (*routed.day.stops, *routed.skipped)]
    assert sorted(ids) == [stop.id for stop in day.stops]
    if routed.day.stops:
        again = with_road_times(routed.day, town_roads.client)
        assert (again.day, again.skipped) == (routed.day, [])
    assert np.isfinite(routed.day.travel_minutes).all()


def test_a_plan_with_every_stop_off_the_map_says_so(town_roads):
    routed = with_road_times(town_day({"sea": (5, -9)}), town_roads.client)
    assert routed.complete(solve(routed.day, QUICK)).note == "out_of_reach"


def test_slowdown_is_applied_once(town_roads):
    day = town_day({"town": (4.5, 4)})
    free, slow = (
        solve(with_road_times(each, town_roads.client).day, QUICK).routes[0].minutes
        for each in (day, day.replace(slowdown=1.3))
    )
    assert slow == pytest.approx(1.3 * free)


@pytest.mark.parametrize(
    ("depots", "fallback"),
    [
        ({"origin": corner(900, 900)}, "depot_off_road"),
        ({"destination": corner(5, -9)}, "depot_off_road"),
        ({"destination": corner(65, 5)}, "depots_not_connected"),
    ],
)
def test_a_depot_that_no_road_serves_means_estimates(town_roads, depots, fallback):
    day = town_day(PLACES, **depots)
    routed = with_road_times(day, town_roads.client)
    assert (routed.day, routed.skipped, routed.fallback) == (day, [], fallback)


def test_a_failing_engine_means_estimates_and_a_flag():
    day = town_day(PLACES)
    with relay() as server:
        client = RoadClient(server.url, attempts=1)
        routed = with_road_times(day, client)
        assert road_fit(client, day.origin) == "unknown"
    assert (routed.day, routed.fallback) == (day, "engine_failed")
    assert "cannot reach" in routed.cause


def test_without_a_client_estimates_are_no_failure():
    routed = with_road_times(town_day(PLACES), None)
    assert (routed.day, routed.fallback) == (town_day(PLACES), None)


def test_a_point_is_judged_on_entry_as_the_plan_will_judge_it(town_roads):
    fits = [road_fit(town_roads.client, corner(*at), corner(1, 0)) for at in PLACES.values()]
    assert dict(zip(PLACES, fits, strict=True)) == {
        "sea": "off_road",
        "town": "on_road",
        "islet": "unreachable",
        "beach": "far_from_road",
        "island": "unreachable",
        "abroad": "off_road",
    }


def test_centres_and_own_ends_keep_their_rows_when_stops_are_skipped(town_roads):
    drivers = [Driver(id="a", origin=corner(8, 8)), Driver(id="b", destination=corner(2, 20))]
    day = town_day(PLACES, centres=[corner(12, 3)], drivers=drivers)
    routed = with_road_times(day, town_roads.client).day
    assert len(routed.points()) == 7
    expected = town_roads.client.table(routed.points()).minutes
    np.testing.assert_array_equal(routed.travel_minutes, expected)


def test_a_driver_who_lives_off_the_map_comes_in_on_an_estimate(town_roads):
    day = town_day({"town": (4.5, 4)}, drivers=[Driver(id="a", origin=corner(4.5, -156))])
    routed = with_road_times(day, town_roads.client)
    assert (routed.fallback, routed.ends_off_road) == (None, 1)
    # 16 km, where snapping to the map's edge would have made it 400 m.
    assert routed.day.travel_minutes[-1, 1] == pytest.approx(0.2 + 3 * 16**0.75, rel=1e-3)


def test_a_must_visit_stop_off_the_map_is_reported_as_unmet(town_roads):
    urgent = Stop(id="urgent", **dict(corner(5, -9)), reward=1, must_visit=True)
    routed = with_road_times(town_day({}).replace(stops=[urgent]), town_roads.client)
    assert routed.complete(solve(routed.day, QUICK)).unmet == ["urgent"]
