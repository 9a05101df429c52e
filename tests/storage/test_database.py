from contextlib import closing

from sqlmodel import delete, select

from storage.database import Database
from storage.people import Person


def test_wiping_the_log_gives_way_to_a_reader_and_then_leaves_no_trace(tmp_path):
    with closing(Database.create_or_upgrade(tmp_path / "recull.db")) as database:
        with database.write() as db:
            db.add(Person(notes="behind the blue door"))
        with database.read() as reader:
            assert len(reader.exec(select(Person)).all()) == 1
            with database.write() as db:
                db.exec(delete(Person))
            assert not database.wipe_log()
        assert database.wipe_log()
        assert not any(b"blue door" in file.read_bytes() for file in tmp_path.iterdir())
