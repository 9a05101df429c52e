"""Leaving when it makes sense, few drivers, one address, bicycles, and several trips."""

import re

import pytest

from storage import routes
from tests.fixtures.community import SUNDAY_NOON

MONDAY = SUNDAY_NOON.date().replace(day=21)


def leaves(driver):
    return re.search(r"Leave .* at (\d\d:\d\d)", driver.say("/route"))[1]


def urls(member):
    buttons = [button.url for row in member.last.buttons for button in row if button.url]
    return " ".join([*member.last.links, *buttons])


def at_centres(town):
    return town.look(lambda uow: sum(item.at_centres for item in uow.items))


@pytest.fixture
def late_door(town):
    maker = town.maker("Late", "10 face shields")
    maker.say("/hours 16-18")
    return maker


def test_someone_free_all_day_leaves_for_the_door_that_opens_at_four(town, late_door):
    driver = town.driver()
    assert "limited to 5 h, so yours will be somewhere within" in driver.say("tomorrow 9-19")
    assert driver.shifts == [("2026-12-21", "09:00", 600)]
    town.cutoff()
    assert "16:00–16:10" in late_door.news()
    assert re.search(r"1 stop, 15:\d\d–16:", town.boss.news())
    assert "15:45" < leaves(driver) < "16:00"
    assert "chance of finishing by 19:00" in driver.last.text
    # Running late counts from that departure.
    planned = leaves(driver)
    assert re.search(
        r"You now leave at 16:[12]\d, and still finish by 19:00", driver.say("/late 30")
    )
    driver.say("/undo")
    assert leaves(driver) == planned


def test_a_long_shift_still_makes_a_route_of_five_hours_at_most(town, late_door):
    early = town.maker("Early", "50 face shields", at=(41.41, 2.18))
    early.say("/hours 9-10")
    driver = town.driver(shift="tomorrow 9-19")
    town.cutoff()
    assert driver.stops() == ["Early"]
    assert "within your 5 h" in driver.last.text


def test_the_departure_is_put_back_when_only_waiting_is_left(town, late_door):
    first = town.maker("First", "10 face shields", at=(41.41, 2.18))
    first.say("/hours 14-15")
    driver = town.driver(shift="tomorrow 14-19")
    town.cutoff()
    assert "14:00" < leaves(driver) < "15:00"
    first.say("/away tomorrow")
    assert re.search(r"(?s)Removed: First.*at 15:[45]\d", driver.news())


def test_a_maker_is_visited_in_whichever_stretch_spares_the_wait(town, late_door):
    twice = town.maker("Twice", "10 face shields", at=(41.41, 2.18))
    twice.say("/hours 9-14 and 16-17")
    town.driver(shift="tomorrow 9-19")
    town.cutoff()
    assert re.search(r"Mon 21 Dec, 16:\d\d–", twice.news())


def test_as_few_drivers_as_it_takes_share_the_work(town):
    town.boss.say("/set service_minutes 15")
    town.makers(8)
    for name in "ABC":
        town.driver(name, "tomorrow 9:00-11:40")
    town.cutoff()
    assert [route["stops"] for route in town.status()["routes"]] == [4, 4]


def test_neighbours_in_one_block_cost_one_stop_also_once_the_times_are_worked_out_again(town):
    for number in range(5):
        town.maker(f"Flat {number}", "10 face shields", at=(41.40 + number * 4e-5, 2.17))
    driver = town.driver(shift="tomorrow 9-10")
    town.cutoff()
    assert len(driver.stops()) == 5
    town.members["Flat 0"].say("/away tomorrow")
    assert len(set(re.findall(r"^\d\. (\d\d:\d\d)", driver.say("/route"), re.MULTILINE))) == 1


def test_a_route_that_is_out_follows_its_driver_onto_a_bicycle_and_back(evening):
    _, driver, *_ = evening
    by_car = driver.say("/route")
    assert "planned for a car" in driver.say("/travel")
    driver.tap("🚲 Bicycle")
    said = driver.tap("I go by bicycle")
    assert "/capacity" in said
    assert "Times and links are for a bicycle" in said
    assert "travelmode=bicycling" in urls(driver)
    assert "waze" not in urls(driver)
    end = r"Expected at .* by (\d\d:\d\d)"
    assert re.search(end, said)[1] > re.search(end, by_car)[1]
    driver.say("/undo")
    assert driver.say("/route") == by_car


def test_a_walker_gets_what_a_walker_can_reach(town):
    near = town.maker("Near", "10 face shields", at=(41.409, 2.19))
    town.maker("Far", "90 face shields", at=(41.45, 2.25))
    driver = town.driver(shift="tomorrow 9-12", language="es")
    assert "a pie" in driver.say("/travel andando")
    town.cutoff()
    assert "A driver will collect" in near.news()
    assert driver.stops() == ["Near"]
    driver.say("/next")
    assert "travelmode=walking" in urls(driver)
    driver.say("/travel coche")
    assert set(driver.stops()) == {"Near", "Far"}


@pytest.fixture
def two_trips(town):
    """On the road with room for one stop's load, and the first of two ticked off."""
    town.makers(2)
    driver = town.driver(shift="tomorrow 9-13")
    driver.say("/capacity 10")
    town.cutoff()
    assert re.search(r"(?s)1\. .*📦 Unload at the hospital.*2\. ", driver.news())
    first, second = (town.members[name] for name in driver.stops())
    town.go_to("09:00", days=1)
    driver.say("/go")
    assert "Take 10 face shields to the hospital. Then carry on to stop 2" in driver.say("/done")
    town.read_all()
    return town, driver, first, second


def test_a_full_car_unloads_and_goes_out_again(two_trips):
    town, driver, first, _ = two_trips
    card = driver.last
    assert "Stop 2 of 2" in driver.tap("✅ Unloaded")
    assert "Delivered to the hospital: 10 face shields" in first.news()
    driver.say("/done")
    assert "nothing changed" in driver.forge(card.button("✅ Unloaded").data)
    assert at_centres(town) == 10
    # The time that went into unloading is not learned as traffic.
    legs = town.look(lambda uow: [v.leg for v in routes.on(uow.db, MONDAY)[0].ticked])
    assert [leg is None for leg in legs] == [False, True]
    assert "Delivered: 10 face shields" in driver.say("/delivered")
    driver.say("/undo")
    assert at_centres(town) == 10


def test_an_unloading_can_be_undone_and_goes_when_the_rest_fits_after_all(two_trips):
    town, driver, _, second = two_trips
    driver.say("/unloaded")
    assert "nothing changed" in driver.say("/unloaded")
    assert "Time to unload" in driver.say("/undo")
    assert at_centres(town) == 0
    driver.say("/undo")
    driver.say("/done 1 6 face shields")
    assert "Time to unload" in driver.say("/next")
    second.say("4 face shields")
    second.tap("No, this is all I have")
    assert "Stop 2 of 2" in driver.say("/next")


def test_a_driver_who_never_gave_a_capacity_can_unload_and_carry_on(morning):
    _, driver, *_ = morning
    assert "nothing to unload" in driver.say("/unload")
    driver.say("/done")
    driver.say("/more")
    driver.tap("No more room")
    assert "Time to unload" in driver.tap("📦 Full: unload and carry on")
    assert "Stop 2 of 2" in driver.say("/undo")


@pytest.fixture
def big_stock(town):
    maker = town.maker("Big", "25 face shields")
    driver = town.driver(shift="tomorrow 9-13")
    driver.say("/capacity 10")
    town.cutoff()
    assert "A driver will collect your 10 face shields" in maker.news()
    town.go_to("09:00", days=1)
    driver.say("/go")
    town.read_all()
    return town, driver, maker


def test_a_stock_larger_than_the_car_is_taken_a_carload_at_a_time(big_stock):
    town, driver, maker = big_stock
    for left in (15, 5):
        driver.say("/done")
        heard = maker.news()
        assert f"Collected: 10 face shields. Still in the queue: {left} face shields" in heard
        assert heard.index("Collected") < heard.rindex("You are next")
        driver.say("/delivered")
        assert "Unloaded at the hospital" in driver.tap("✅ Unloaded")
    driver.say("/done")
    driver.say("/delivered")
    assert (maker.stock, at_centres(town)) == ({}, 25)


def test_undoing_a_carload_calls_off_the_stop_for_the_rest(big_stock):
    _, driver, maker = big_stock
    driver.say("/done")
    maker.news()
    assert "Undone" in driver.say("/undo")
    assert driver.stops() == ["Big"]
    assert "open again. I still count 25 face shields" in maker.news()


def test_what_a_full_car_leaves_goes_to_another_driver_that_day(town):
    maker = town.maker("Big", "25 face shields")
    drivers = [town.driver(name, "tomorrow 9-13") for name in "AB"]
    town.cutoff()
    first, other = sorted(drivers, key=lambda driver: not driver.stops())
    town.go_to("09:00", days=1)
    first.say("/done 1 10 face shields")
    assert "Big" not in other.news()  # perhaps there were only ten
    first.say("/full")
    assert "Big · 15 face shields" in other.news()
    assert "A driver will collect your 15 face shields" in maker.news()
