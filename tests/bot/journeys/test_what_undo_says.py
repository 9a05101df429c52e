"""An undo puts stops back where it can, and says what is so of the rest."""

import pytest


@pytest.fixture
def long_route(town):
    """Four slow stops on one route."""
    town.boss.say("/set service_minutes 15")
    town.makers(4)
    driver = town.driver(shift="tomorrow 9-13")
    town.cutoff()
    return town, driver, set(driver.stops())


def test_undoing_a_setting_names_the_stops_that_stay_off_their_route(long_route):
    town, driver, everyone = long_route
    other = town.driver("Other", "tomorrow 9-13")
    town.boss.say("/set max_minutes 90")
    moved = set(other.stops())
    assert moved
    *_, warning = town.boss.say("/undo").splitlines()
    assert warning.startswith("⚠️ These stops are now on another route")
    assert {name for name in everyone if name in warning} == moved == everyone - set(driver.stops())


def test_undoing_a_setting_warns_of_nothing_when_every_stop_is_back(long_route):
    town, driver, everyone = long_route
    town.boss.say("/set max_minutes 90")
    assert set(driver.stops()) < everyone
    assert "⚠️" not in town.boss.say("/undo")
    assert set(driver.stops()) == everyone


def test_undoing_a_hand_back_says_that_another_driver_has_the_stop(morning):
    town, driver, _, second = morning
    other = town.driver("Other", "today 10-13")
    driver.say("/drop 2")
    reply = driver.say("/undo")
    assert f"now on another route, and stay there: {second.name}" in reply
    assert "could not" not in reply
    assert other.stops() == [second.name]


@pytest.fixture
def cut_short(town):
    """A driver who has cut their shift, so that it ends before the door of one stop opens."""
    late = town.maker("Late", "10 face shields")
    late.say("/hours 12-13")
    town.maker("Any", "10 face shields", at=(41.41, 2.18))
    driver = town.driver(shift="tomorrow 9-13")
    town.cutoff()
    assert "Removed: Late" in driver.say("tomorrow 9-11")
    return driver, late


def test_a_stop_that_a_repair_puts_back_is_not_called_lost(cut_short):
    driver, _ = cut_short
    reply = driver.say("/undo")
    assert "looking for room for them: Late" in reply
    assert "could not" not in reply
    assert "Late" in driver.stops()


def test_a_stop_that_the_repair_finds_no_room_for_is_then_called_lost(cut_short):
    driver, late = cut_short
    late.say("/hours 17-18")
    reply = driver.say("/undo")
    assert reply.index("looking for room") < reply.index("could not go back on the route: Late")


def test_a_maker_whose_visit_went_to_another_driver_is_not_left_waiting_for_word(evening):
    town, _, first, _ = evening
    other = town.driver("Other", "tomorrow 16-19")
    first.say("/hours 16-19")
    assert "has since gone to another route" in first.say("/undo")
    assert other.stops() == [first.name]
