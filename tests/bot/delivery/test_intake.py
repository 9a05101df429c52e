import sqlite3
from contextlib import closing

import pytest
from sqlalchemy import text

from bot.chat import commands
from bot.delivery.intake import storage_fault
from bot.tasks import runner


def fault_of(path, *statements):
    with pytest.raises(sqlite3.Error) as raised, closing(sqlite3.connect(path, timeout=0)) as db:
        for statement in statements:
            db.execute(statement)
    return storage_fault(raised.value)


@pytest.fixture
def path(tmp_path):
    with closing(sqlite3.connect(tmp_path / "some.db")) as db:
        db.execute("CREATE TABLE t (a NOT NULL)")
    return tmp_path / "some.db"


def test_a_database_that_cannot_be_written_is_a_storage_fault(path):
    insert = "INSERT INTO t VALUES (zeroblob(99999))"
    assert "full" in fault_of(path, "PRAGMA max_page_count=2", insert)
    assert "readonly" in fault_of(path, "PRAGMA query_only=1", insert)
    assert "unable to open" in fault_of(path / "nowhere", insert)
    with closing(sqlite3.connect(path)) as other:
        other.execute("BEGIN IMMEDIATE")
        assert "locked" in fault_of(path, insert)
    path.write_bytes(path.read_bytes()[:100].ljust(8192, b"x"))
    assert "malformed" in fault_of(path, insert)
    path.write_bytes(b"x" * 8192)
    assert "not a database" in fault_of(path, insert)


@pytest.mark.parametrize(
    "query", ["SELECT b FROM t", "SELEC", "SELECT json('{')", "INSERT INTO t VALUES (NULL)"]
)
def test_a_faulty_query_is_not(path, query):
    assert fault_of(path, query) is None


def test_a_faulty_query_fails_only_its_job_or_update(rough_town, monkeypatch):
    boss, faulty = rough_town.boss, text("SELECT no_such_column FROM person")

    async def job(context, job):
        with context.database.read() as db:
            db.exec(faulty)

    with monkeypatch.context() as patch:
        patch.setitem(runner.CHORES, "export", job)
        patch.setitem(commands.ALL, "status", commands.Command(lambda t, _: t.uow.db.exec(faulty)))
        assert "that was not saved" in boss.say("/export")
        assert "that was not saved" in boss.say("/status")
    boss.say("/export")
    assert boss.phone.inbox[-1].document
