from io import BytesIO
from itertools import combinations
from math import dist

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image, ImageColor

from bot.roads.osrm.client import RoadClient
from bot.roads.pictures import Labels, plan_picture, route_picture, trips_picture
from bot.roads.pictures.badges import Badge, Size, place
from bot.roads.pictures.canvas import Canvas
from bot.roads.pictures.frame import Frame, coordinates
from bot.roads.pictures.style import INK, SKIPPED, driver_colour, legible
from bot.roads.places import Place
from bot.roads.service import Roads
from bot.roads.trips import Trip, trips_of
from solver import Driver, Options, evaluate, solve
from tests.bot.roads.relay import relay
from tests.bot.roads.town_days import town_day
from tests.fixtures.town_map import corner

TRIP = Trip(corner(0, 0), [corner(10, 10)], corner(20, 0), name="Núria")
OTHER = Trip(corner(0, 0), [corner(3, 12)], corner(20, 0), name="Iñaki", colour=1)
CREDIT = Labels().attribution


@pytest.fixture
def written(monkeypatch):
    """Every text that is drawn."""
    texts, draw = [], Canvas.text

    def spy(self, at, text, *args, **options):
        texts.append(text)
        draw(self, at, text, *args, **options)

    monkeypatch.setattr(Canvas, "text", spy)
    return texts


def where(picture, colour):
    """The pixels of a colour, as rows of x and y."""
    pixels = np.asarray(Image.open(BytesIO(picture)))
    return np.argwhere((pixels == ImageColor.getrgb(colour)).all(axis=2))[:, ::-1]


def test_a_plan_has_a_colour_per_driver_and_grey_for_those_left_out(written):
    labels = Labels("Dilluns", origin="Taller", destination="Hospital", skipped="En espera")
    picture = trips_picture([TRIP, OTHER], [corner(15, 9)], labels)
    frame = Frame.around(coordinates([*TRIP.points, *OTHER.points]))
    marks = {driver_colour(0): (10, 10), driver_colour(1): (3, 12), SKIPPED: (15, 9), INK: (0, 0)}
    for colour, spot in marks.items():
        at = frame.pixels(coordinates([corner(*spot)])) + np.array([0, 76])  # under the title
        assert (np.abs(where(picture, colour) - at).max(axis=1) < 20).sum() > 150
    assert set(written) == {
        *("Dilluns", "Taller", "Hospital", "En espera (1)", "Núria (1)", "Iñaki (1)", "1", "500 m")
    }


def test_a_map_file_adds_streets_real_paths_and_credit(town_roads, written):
    straight = route_picture(TRIP)
    assert CREDIT not in written
    driven = route_picture(TRIP, roads=town_roads)
    assert CREDIT in written
    # Along a grid, a diagonal is √2 times as long.
    assert len(where(driven, driver_colour(0))) > 1.25 * len(where(straight, driver_colour(0)))
    assert len(where(driven, "#dcdad4")) > 10_000 > len(where(straight, "#dcdad4"))


def test_a_dead_server_is_asked_once_and_the_picture_is_still_drawn():
    with relay() as server:
        picture = trips_picture([TRIP, OTHER], roads=Roads(RoadClient(server.url, attempts=1)))
    assert len(server.requests) == 1
    assert picture == trips_picture([TRIP, OTHER])


def test_a_maker_on_null_island_does_not_shrink_the_plan(written):
    trips_picture([TRIP], [Place(0, 0)])
    assert "500 m" in written


def test_an_empty_plan_still_shows_its_makers(written):
    day = town_day({"a": (3, 3), "b": (60, 9)}, drivers=0)
    picture = plan_picture(day, solve(day, Options(method="paper")))
    assert "Left out (2)" in written
    assert len(where(picture, SKIPPED)) > 3 * 250  # two dots, and one in the key


@pytest.mark.parametrize(
    "places",
    [
        [(41, 2)] * 3,
        [(90, 0), (-90, 0), (0, 180)],
        [(-16.8, 179.99), (-16.8, -179.99), (-16.7, 180)],
    ],
)
def test_every_place_is_in_view_wherever_it_is(places):
    start, stop, end = (Place(*each) for each in places)
    frame = Frame.around(np.array(places, dtype=float))
    pixels = frame.pixels(np.array(places, dtype=float))
    assert ((pixels > 0) & (pixels < frame.size)).all()
    assert max(Image.open(BytesIO(route_picture(Trip(start, [stop], end)))).size) == 1280


def test_the_scale_is_true():
    places = coordinates([corner(0, 0), corner(10, 0), corner(0, 10)])
    frame = Frame.around(places)
    south_west, east, north = frame.pixels(places)
    assert (east - south_west) * frame.metres_per_pixel == pytest.approx([1000, 0], abs=2)
    assert (north - south_west) * frame.metres_per_pixel == pytest.approx([0, -1000], abs=2)


@settings(max_examples=20)
@given(st.sampled_from([1, 20, 30, 100, 300]), st.sampled_from([0, 20, 150]), st.integers(0, 99))
def test_numbers_never_overlap_and_a_small_plan_has_them_all(count, spread, seed):
    stops = np.random.default_rng(seed).normal(600, spread, (count, 2)).clip(80, 1120)
    badges = [Badge(tuple(stop), number, INK) for number, stop in enumerate(stops, start=1)]
    size = Size.for_stops(count)
    placed = place(badges, size, np.empty((0, 2)), np.array([1200, 1200]))
    assert all(dist(*pair) >= 2 * size.radius for pair in combinations(placed.values(), 2))
    assert len(placed) == count if count <= 30 else badges[0] in placed


def test_the_font_has_accents_and_what_it_lacks_is_left_out():
    assert legible("Àngel Muñoz, plaça l·l Ольга") == "Àngel Muñoz, plaça l·l Ольга"
    assert legible("Nu\u0301ria 🚗\nPuig\x00") == "Núria Puig"


def test_a_big_fleet_has_no_two_colours_alike():
    assert len({driver_colour(number) for number in range(120)}) == 120


def test_a_trip_runs_from_its_drivers_own_start_to_the_centre_it_ends_at():
    drivers = [Driver(id="7", origin=corner(9, 9))]
    day = town_day({"a": (3, 3)}, centres=[corner(2, 2)], drivers=drivers)
    [trip] = trips_of(day, evaluate(day, {"7": ["a"]}), {"7": "Núria"})
    assert (trip.start, trip.end, trip.name) == (corner(9, 9), corner(2, 2), "Núria")


def test_the_rest_of_a_round_keeps_its_numbers(written):
    route_picture(Trip(corner(0, 0), [corner(3, 3), corner(9, 3)], corner(9, 9), numbers=[4, 6]))
    assert {text for text in written if text.isdigit()} == {"4", "6"}
