import asyncio
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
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


def add_person(database, **options):
    with database.write(**options) as db:
        db.add(Person(notes=str(len(db.exec(select(Person)).all()))))


def test_threads_write_one_at_a_time(database):
    with ThreadPoolExecutor(4) as threads:
        list(threads.map(add_person, [database] * 40))
    with database.read() as db:
        assert sorted(map(int, db.exec(select(Person.notes)))) == list(range(40))


def test_a_transaction_inside_another_fails_instead_of_waiting_for_ever(database):
    with pytest.raises(RuntimeError, match="had one open"), database.write():
        add_person(database)
    add_person(database)


def test_a_listener_hears_commits_from_any_thread_but_not_quiet_ones(database):
    async def listen():
        committed = database.listen()
        await asyncio.to_thread(add_person, database, quietly=True)
        assert not committed.is_set()
        async with asyncio.timeout(30):
            await asyncio.gather(committed.wait(), asyncio.to_thread(add_person, database))
        committed.clear()
        add_person(database)
        assert committed.is_set()

    asyncio.run(listen(), debug=True)  # which refuses calls from the wrong thread
    with ThreadPoolExecutor() as threads:
        threads.submit(add_person, database).result()  # a listener that has gone does no harm


def test_only_a_quiet_commit_does_not_wait_for_the_disk(database):
    def mode(**options):
        with database.write(**options) as db:
            return db.connection().exec_driver_sql("PRAGMA synchronous").scalar()

    full, normal = 2, 1
    assert [mode(), mode(quietly=True), mode()] == [full, normal, full]
