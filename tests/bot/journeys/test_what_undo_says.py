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
    assert warning.startswith("⚠️")
    assert {name for name in everyone if name in warning} == moved == everyone - set(driver.stops())


def test_undoing_a_setting_warns_of_nothing_when_every_stop_is_back(long_route):
    town, driver, everyone = long_route
    town.boss.say("/set max_minutes 90")
    assert set(driver.stops()) < everyone
    assert "⚠️" not in town.boss.say("/undo")
    assert set(driver.stops()) == everyone
