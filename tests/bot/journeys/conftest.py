import shutil

import pytest

from storage.database import Database
from tests.bot.journeys.stage import QuickStage
from tests.fixtures.community import SUNDAY_NOON, Community


@pytest.fixture(scope="session")
def reused_database(tmp_path_factory):
    """Its file is replaced for each test. The SQL that its engine has compiled stays."""
    return Database(tmp_path_factory.mktemp("journeys") / "recull.db")


@pytest.fixture
def rough_town(reused_database, empty_database):
    """Underlies `town`."""
    shutil.rmtree(folder := reused_database.path.parent)
    folder.mkdir()
    shutil.copy(empty_database, reused_database.path)
    with QuickStage(reused_database, SUNDAY_NOON) as stage:
        yield Community(stage).set_up()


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
