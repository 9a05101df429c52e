import pytest


@pytest.fixture
def morning(town):
    """09:00 on Monday: one driver, whose four makers have 10 shields and 5 ear savers each."""
    town.makers(4, "10 face shields, 5 ear savers")
    driver = town.driver(shift="tomorrow 9-11")
    town.cutoff()
    town.go_to("09:00", days=1)
    stops = [town.members[name] for name in driver.stops()]
    assert len(stops) == 4
    town.read_all()
    return town, driver, stops
