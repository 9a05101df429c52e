import shutil
import sqlite3
from contextlib import closing
from datetime import UTC, datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlmodel import SQLModel

from bot.dispatch import overview
from bot.dispatch.unit_of_work import UnitOfWork
from storage import backups, schema, sequences
from storage.database import Database
from storage.errors import StorageError

SAMPLES = Path(__file__).with_name("formats")


def sample(version, folder):
    path = folder / "recull.db"
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript((SAMPLES / f"{version}.sql").read_text(encoding="utf-8"))
    return path


def row_counts(path):
    with closing(sqlite3.connect(path)) as connection:
        tables = connection.execute(
            "SELECT name FROM sqlite_master WHERE type = 'table' AND name != 'sqlite_sequence'"
        ).fetchall()
        return {t: connection.execute(f"SELECT count(*) FROM {t}").fetchone()[0] for (t,) in tables}


def test_the_migrations_build_exactly_the_tables_in_the_code(tmp_path):
    with (
        closing(Database.create_or_upgrade(tmp_path / "new.db")) as database,
        database.read() as db,
    ):
        context = MigrationContext.configure(db.connection(), opts={"compare_type": False})
        assert compare_metadata(context, SQLModel.metadata) == []


@pytest.mark.parametrize("version", schema.versions())
def test_a_populated_database_of_each_format_opens_whole(tmp_path, version):
    path = sample(version, tmp_path)
    before = row_counts(path)
    assert all(before.values())
    with closing(Database.create_or_upgrade(path)) as database, database.read() as db:
        uow = UnitOfWork(db, datetime(2026, 12, 21, 8, 30, tzinfo=UTC), ZoneInfo("Europe/Madrid"))
        status = overview.snapshot(uow)
    assert row_counts(path).items() >= before.items()
    assert sorted(sum(maker["stock"].values()) for maker in status["makers"]) == [0, 10, 10]
    assert [(r["stops"], r["on_board"]) for r in status["routes"]] == [(3, {"face_shield": 10})]


@pytest.fixture
def next_release(tmp_path, monkeypatch):
    """Adds a migration to a copy of ours."""

    def add(body):
        folder = shutil.copytree(schema.MIGRATIONS, tmp_path / "migrations")
        header = f"from alembic import op\nrevision = 'next'\ndown_revision = {schema.latest()!r}\n"
        (folder / "versions" / "next.py").write_text(f"{header}def upgrade():\n{body}")
        monkeypatch.setattr(schema, "MIGRATIONS", folder)
        schema.versions.cache_clear()

    yield add
    schema.versions.cache_clear()


def test_an_upgrade_is_preceded_by_a_backup_and_keeps_child_rows(tmp_path, next_release):
    path = sample("0001", tmp_path)
    before = row_counts(path)
    next_release(
        "  with op.batch_alter_table('person', recreate='always') as t: t.drop_column('menu')"
    )
    Database.create_or_upgrade(path).close()
    [backup] = backups.folder_of(path).glob("before-upgrade-0001-*.db")
    assert (schema.version_of(backup), schema.version_of(path)) == ("0001", "next")
    assert row_counts(path).items() >= row_counts(backup).items() == before.items()


def test_a_failed_upgrade_changes_nothing(tmp_path, next_release):
    path = sample("0001", tmp_path)
    before = row_counts(path)
    next_release("  op.drop_table('letter')\n  op.drop_table('no_such_table')")
    with pytest.raises(StorageError, match="no such table"):
        Database.create_or_upgrade(path)
    assert (schema.version_of(path), row_counts(path)) == ("0001", before)


def test_someone_elses_file_is_refused_untouched(tmp_path):
    text, other = tmp_path / "notes.txt", tmp_path / "other.db"
    text.write_text("Not a database, but long enough to be mistaken for one. " * 9)
    with closing(sqlite3.connect(other)) as connection:
        connection.execute("CREATE TABLE recipes (name)")
    for path in (text, other):
        before = path.read_bytes()
        with pytest.raises(StorageError, match="not a"):
            Database.create_or_upgrade(path)
        with pytest.raises(StorageError, match="not a"):
            backups.restore(path, tmp_path / "recull.db")
        assert path.read_bytes() == before


def test_daily_backups_rotate_and_spare_the_others(tmp_path):
    path = sample("0001", tmp_path)
    manual = backups.back_up(path)
    for _ in range(9):
        backups.back_up_daily(path)
    assert len(list(backups.folder_of(path).glob("daily-*"))) == 7
    assert manual.exists()


def test_a_damaged_database_can_be_restored_and_is_kept(tmp_path):
    path = sample("0001", tmp_path)
    before, backup = row_counts(path), backups.back_up(path)
    path.write_bytes(b"damaged" * 1000)
    saved = backups.restore(backup, path)
    assert (row_counts(path), saved.read_bytes()) == (before, b"damaged" * 1000)


def run(path, *statements):
    with closing(sqlite3.connect(path)) as connection, connection:
        return [connection.execute(statement).fetchall() for statement in statements][-1]


def last_ids(path):
    with closing(sqlite3.connect(path)) as connection:
        return sequences.last_ids(connection)


@pytest.mark.parametrize("version", schema.versions())
def test_an_upgrade_keeps_autoincrement_wherever_the_code_asks_for_it(tmp_path, version):
    path = sample(version, tmp_path)
    Database.create_or_upgrade(path).close()
    tables = SQLModel.metadata.tables.values()
    assert {t.name for t in tables if t.kwargs.get("sqlite_autoincrement")} <= set(last_ids(path))


@pytest.mark.parametrize("fate", ["kept", "missing", "damaged", "started afresh"])
def test_no_id_of_the_lost_days_is_used_again_even_after_an_upgrade(tmp_path, next_release, fate):
    path = sample("0001", tmp_path)
    run(path, "DELETE FROM centre", "DELETE FROM sqlite_sequence WHERE name = 'centre'")
    backup = backups.back_up(path)
    next_release(
        "  import sqlalchemy as sa\n"
        "  auto = {'sqlite_autoincrement': True}\n"
        "  op.create_table('van', sa.Column('id', sa.Integer, primary_key=True), **auto)\n"
        "  op.execute('INSERT INTO van DEFAULT VALUES')\n"
        "  with op.batch_alter_table('centre', recreate='always', table_kwargs=auto): pass"
    )
    Database.create_or_upgrade(path).close()
    run(
        path,
        "INSERT INTO centre (id, name, lat, lon) VALUES (3, 'Clinic', 0, 0)",
        "UPDATE sqlite_sequence SET seq = seq + 70",
    )
    used = last_ids(path)
    if fate == "damaged":
        path.write_bytes(b"damaged" * 1000)
    elif fate != "kept":
        path.unlink()
    if fate == "started afresh":
        Database.create_or_upgrade(path).close()

    backups.restore(backup, path)
    assert schema.version_of(path) == "0001"  # so that an upgrade can be taken back
    Database.create_or_upgrade(path).close()
    now = last_ids(path)
    assert [table for table in used if now[table] < used[table]] == []
    assert run(path, "SELECT id FROM van")[0][0] > used["van"]
    assert (now["person"] == used["person"]) == (fate == "kept")


def test_a_second_blind_restore_of_one_backup_passes_the_ids_of_the_first(tmp_path):
    ids, now = last_ids(sample("0001", tmp_path)), datetime(2026, 12, 21, tzinfo=UTC)
    first = sequences.after_restore(ids, None, now)
    second = sequences.after_restore(ids, None, now + timedelta(days=1))
    assert second["visit"] > first["visit"] + 50_000
