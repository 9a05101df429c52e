import logging
import shutil
from contextlib import closing, contextmanager

import pytest

from bot.rehearsal.stage import Stage
from bot.tasks.worker import Worker
from storage.database import Database
from tests.fixtures.community import SUNDAY_NOON, Community


@pytest.fixture(scope="session")
def worker():
    """One real solver process for all tests, as starting it takes a second or two."""
    with closing(Worker()) as shared:
        yield shared


@pytest.fixture(scope="session")
def empty_database(tmp_path_factory):
    path = tmp_path_factory.mktemp("empty") / "recull.db"
    Database.create_or_upgrade(path).close()
    return path


@pytest.fixture
def found(tmp_path, worker, empty_database):
    """Opens a community that has not been set up. Takes the options of `Stage`."""

    @contextmanager
    def opened(start=SUNDAY_NOON, **options):
        shutil.copy(empty_database, tmp_path)
        with Stage(tmp_path, start, worker, **options) as stage:
            yield Community(stage)

    return opened


@pytest.fixture
def rough_town(found):
    """For tests that cause faults on purpose."""
    with found() as community:
        yield community.set_up()


@pytest.fixture
def town(rough_town, caplog):
    """Also fails its test if the bot logs an error or Telegram refuses anything."""
    yield rough_town
    rough_town.stage.settle()
    assert [r.getMessage() for r in caplog.get_records("call") if r.levelno >= logging.ERROR] == []
    assert [call for call in rough_town.api.rejections if call.method != "getUpdates"] == []
