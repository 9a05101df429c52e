import pytest

from bot.roads.addresses import AddressBook
from bot.roads.atlas import Atlas
from tests.fixtures.osrm import road_cache, town_map, town_roads  # noqa: F401
from tests.fixtures.town_map import corner


def home(town):
    return tuple(town.status()["makers"][0][axis] for axis in ("lat", "lon"))


@pytest.mark.parametrize(
    "text",
    [
        "41.3901, 2.1602",
        "41,3901 2,1602",
        "/home 41°23'24.4\"N 2°09'36.7\"E",
        "I live here https://www.google.com/maps/place/x/@41.5,2.3,17z/data=!3d41.3901!4d2.1602",
        "https://waze.com/ul?ll=41.3901,2.1602&navigate=yes",
        "geo:0,0?q=41.3901,2.1602",
    ],
)
def test_a_typed_place_sets_the_home_and_is_shown_back(town, text):
    maker = town.maker(at=None)
    maker.say(text)
    assert home(town) == pytest.approx((41.3901, 2.1602), abs=1e-4)
    assert maker.phone.inbox[-2].location == pytest.approx(home(town))


def test_swapped_coordinates_are_offered_put_right(town):
    maker = town.maker(at=None)
    assert "swapped" in maker.say("2.1602, 41.3901")
    assert home(town) == (None, None)
    maker.tap("41.39010, 2.16020")
    assert home(town) == (41.3901, 2.1602)


def test_a_far_pin_and_a_short_link_leave_the_home_alone(town):
    maker = town.maker(at=(41.39, 2.16))
    assert "we go up to 100 km" in maker.pin(40.4168, -3.7038)
    assert "Send a pin" in maker.say("https://maps.app.goo.gl/abc123")
    assert home(town) == (41.39, 2.16)


def test_a_live_location_on_the_move_is_not_a_new_home(town):
    maker = town.maker(at=None)
    maker.phone.move_live_location(maker.phone.pin(41.39, 2.16, live=True), 41.45, 2.2)
    maker.news()
    assert home(town) == (41.39, 2.16)


def test_a_coordinators_pin_is_asked_about_and_a_venue_names_the_place(town):
    town.boss.phone.venue(41.42, 2.14, "Clinic\n/invite coordinator", "A street")
    assert town.boss.news() == "What is this place?"
    assert town.boss.tap("deliver") == "📍 Drivers deliver to Clinic /invite coordinator."
    assert town.look(lambda uow: uow.settings.destination) == (41.42, 2.14)


@pytest.fixture
def mapped(found, town_roads, town_map):  # noqa: F811
    with found(atlas=Atlas(town_roads, AddressBook.load(town_map))) as town:
        yield town.set_up(pair(corner(2, 2)), pair(corner(20, 20)))


def pair(point):
    return point.lat, point.lon


def test_a_pin_that_no_car_can_reach_is_caught_when_it_is_sent(mapped):
    maker = mapped.maker(at=None)
    assert "over 500 m from any road" in maker.pin(*pair(corner(10, 40)))
    assert "No road on my map leads there" in maker.pin(*pair(corner(70, 0)))
    assert home(mapped) == (None, None)
    assert "over 100 m from a road" in maker.pin(*pair(corner(10, 25)))


def test_a_street_without_its_door_asks_for_a_pin(mapped):
    maker = mapped.maker(at=None)
    assert "but not the door" in maker.say("Av. Pena 4, 3º 2ª")
    assert home(mapped) == (None, None)
    assert "over 500 m" in maker.pin(*pair(corner(10, 40)))
    assert "Av. Pena 4, 3º 2ª" in maker.pin(*pair(corner(10, 11)))


def test_a_plan_on_a_map_uses_its_roads_and_gives_gpx(mapped):
    mapped.maker("Maker", "5 shields", pair(corner(10, 11)))
    driver = mapped.driver(shift="tomorrow 9-13")
    assert "estimates" not in mapped.boss.say("/solve send")
    driver.say("/gpx")
    assert driver.phone.inbox[-1].document.count(b"<trkpt") > 20
