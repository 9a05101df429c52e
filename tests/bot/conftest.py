import logging
import shutil
from contextlib import closing, contextmanager

import pytest

from bot.rehearsal.stage import Stage
from bot.tasks.worker import Worker
from storage.database import Database
from tests.fixtures.community import SUNDAY_NOON, Community
from tests.fixtures.quick_stage import QuickStage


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


@pytest.fixture(scope="session")
def reused_database(tmp_path_factory):
    """Its file is replaced for each test. The SQL that its engine has compiled stays."""
    return Database(tmp_path_factory.mktemp("reused") / "recull.db")


@pytest.fixture
def rough_town(request, reused_database, empty_database):
    """For tests that cause faults on purpose. Underlies `town`."""
    if request.node.get_closest_marker("real_worker"):
        with request.getfixturevalue("found")() as community:
            yield community.set_up()
        return
    shutil.rmtree(folder := reused_database.path.parent)
    folder.mkdir()
    shutil.copy(empty_database, reused_database.path)
    with QuickStage(reused_database, SUNDAY_NOON) as stage:
        yield Community(stage).set_up()


@pytest.fixture
def town(rough_town, caplog):
    """Also fails its test if the bot logs an error or Telegram refuses anything."""
    yield rough_town
    rough_town.stage.settle()
    assert [r.getMessage() for r in caplog.get_records("call") if r.levelno >= logging.ERROR] == []
    assert [call for call in rough_town.api.rejections if call.method != "getUpdates"] == []
