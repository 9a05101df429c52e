from contextlib import closing

import pytest

from storage.database import Database


@pytest.fixture
def database(tmp_path):
    with closing(Database.create_or_upgrade(tmp_path / "recull.db")) as database:
        yield database
