import shutil
import sqlite3
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlmodel import SQLModel

from bot.dispatch import overview
from bot.dispatch.unit_of_work import UnitOfWork
from storage import backups, schema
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
