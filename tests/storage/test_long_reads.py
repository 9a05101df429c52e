import threading
from contextlib import closing

from storage.database import Database, give_way


def test_a_long_read_does_not_wait_for_ever_on_a_writer_that_waits_for_it(tmp_path):
    def read():
        with database.long_read() as db:
            give_way(db)

    with closing(Database.create_or_upgrade(tmp_path / "recull.db")) as database, database.write():
        reader = threading.Thread(target=read)
        reader.start()
        reader.join(30)
        assert not reader.is_alive()
