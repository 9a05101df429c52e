import pytest


@pytest.fixture
def evening(town):
    """After Sunday's cutoff: a driver for Monday 9-13, and their two makers in order."""
    town.makers(2)
    driver = town.driver(shift="tomorrow 9-13")
    town.cutoff()
    first, second = (town.members[name] for name in driver.stops())
    town.read_all()
    return town, driver, first, second


@pytest.fixture
def morning(evening):
    """The same at 09:00 on Monday, with the driver under way."""
    town, driver, *_ = evening
    town.go_to("09:00", days=1)
    driver.say("/go")
    town.read_all()
    return evening
