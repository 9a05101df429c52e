"""A shorter shift or a full car changes a route, and nobody is told what is not so."""

import pytest


@pytest.fixture
def late_route(town):
    """A driver who is free all day, and leaves at about four for a door that opens then."""
    town.maker("Late", "10 face shields").say("/hours 16-18")
    town.maker("Any", "10 face shields", at=(41.41, 2.18))
    driver = town.driver(shift="tomorrow 9-19")
    town.cutoff()
    assert " at 15:" in driver.news()
    town.read_all()
    return town, driver


def test_a_route_moves_into_what_is_left_of_its_shift(late_route):
    town, driver = late_route
    heard = driver.say("tomorrow 9-13")
    assert "Removed: Late" in heard
    assert "cancelled" not in heard
    assert "not needed" not in heard
    assert "New time: your driver now comes on Mon 21 Dec, 09:" in town.members["Any"].news()
    assert "No driver can come" in town.members["Late"].news()
    driver.say("/undo")
    assert set(driver.stops()) == {"Any", "Late"}


def test_a_cancelled_route_is_told_before_the_one_that_gains_its_stops(town):
    town.maker("Early", "10 face shields").say("/hours 9-11")
    twice = town.maker("Twice", "10 face shields", at=(41.41, 2.18))
    twice.say("/hours 16-18")
    driver = town.driver(shift="tomorrow 9-12 and 16-19")
    town.cutoff()
    town.read_all()
    twice.say("/hours 9-11")
    heard = driver.news()
    assert heard.index("cancelled") < heard.index("Added: Twice")
    assert "not needed" not in heard


@pytest.fixture
def short_tick(town):
    """Under way, with 10 of the 25 at the first stop on board. The second has 25 too."""
    town.makers(2, "25 face shields")
    driver = town.driver(shift="tomorrow 9-13")
    town.cutoff()
    first, second = (town.members[name] for name in driver.stops())
    town.go_to("09:00", days=1)
    driver.say("/done 1 10 face shields")
    town.read_all()
    return town, driver, first, second


def test_undoing_a_full_car_gives_the_stops_their_whole_amounts_again(short_tick):
    _, driver, _, second = short_tick
    driver.say("/unload")
    assert f"{second.name} · 10 face shields" in driver.say("/route")
    driver.say("/undo")
    assert driver.stops() == [second.name]
    assert f"{second.name}: collected 25 face shields" in driver.say("/done")


def test_undoing_a_hand_back_keeps_the_second_stop_that_was_promised(short_tick):
    town, driver, first, _ = short_tick
    other = town.driver("Other", "today 10-13")
    driver.say("/full")
    assert "A driver will collect your 15 face shields" in first.news()
    assert "Undone" in driver.say("/undo")
    assert first.name in other.stops()
    assert first.news() == ""


def test_nobody_hears_that_they_are_next_while_a_repair_may_put_a_stop_first(town):
    town.makers(2, "25 face shields")
    driver = town.driver(shift="tomorrow 9-13")
    driver.say("/capacity 10")
    town.cutoff()
    makers = [town.members[name] for name in driver.stops()]
    town.go_to("09:00", days=1)
    driver.say("/go")
    for _ in range(3):
        town.read_all()
        driver.say("/done")
        heard = {maker.name: maker.news() for maker in makers}
        assert [name for name in heard if "You are next" in heard[name]] == driver.stops()[:1]
        driver.say("/unloaded")
