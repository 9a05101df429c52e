"""Opening the SQLite file, and transactions on it."""

import asyncio
import os
import sqlite3
import threading
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from sqlalchemy import URL, Connection, Engine, create_engine, event
from sqlalchemy.exc import DatabaseError
from sqlmodel import Session, SQLModel

from storage import schema, sequences
from storage.backups import back_up
from storage.errors import StorageError

_GIVE_WAY = "give way"
_LONG_TABLES = ("person", "visit")


class Database:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._engine = _engine(path)
        self._writer = self._engine.execution_options(begin="BEGIN IMMEDIATE")
        self._quiet_writer = self._writer.execution_options(synchronous="NORMAL")
        self._writing = threading.Lock()
        self._next_to_write = threading.Lock()
        self._writing_thread: int | None = None
        self.after_commit: list[Callable[[], None]] = []  # called in the thread that committed

    @classmethod
    def create_or_upgrade(cls, path: Path) -> "Database":
        with _explained(path):
            path.parent.mkdir(parents=True, exist_ok=True)
            os.close(os.open(path, os.O_CREAT | os.O_RDWR, 0o600))
            version = schema.version_of(path)
            for file in (path, Path(f"{path}-wal"), Path(f"{path}-shm")):
                if file.exists():
                    file.chmod(0o600)
            if version != schema.latest():
                if version:
                    back_up(path, label=f"before-upgrade-{version}")
                # With foreign keys on, a table rebuilt by Alembic would lose its children.
                engine = _engine(path, foreign_keys=False)
                with engine.begin() as connection, sequences.kept(connection):
                    schema.upgrade(connection)
                engine.dispose()
        return cls(path)

    @classmethod
    def existing(cls, path: Path) -> "Database":
        """For looking at a database that a bot may be running on."""
        if not path.is_file():
            raise StorageError(f"There is no database at {path}. Set RECULL_DB or run the bot.")
        with _explained(path):
            if schema.version_of(path) != schema.latest():
                raise StorageError(f"{path} needs an upgrade. Start `recull run` once.")
        return cls(path)

    @contextmanager
    def write(self, *, quietly: bool = False) -> Iterator[Session]:
        """All or nothing. `quietly` is for commits that leave nobody anything to do.

        Those do not wait for the disk. A power cut can undo them until the next commit that does.
        """
        engine = self._quiet_writer if quietly else self._writer
        with self._turn(), Session(engine, expire_on_commit=False) as db, db.begin():
            yield db
        if not quietly:
            for listener in self.after_commit.copy():
                listener()

    def listen(self) -> asyncio.Event:
        """An event of the running loop, set after each commit that is not quiet, by any thread."""
        committed, loop, thread = asyncio.Event(), asyncio.get_running_loop(), threading.get_ident()

        def wake() -> None:
            with suppress(RuntimeError):  # the loop has closed
                if threading.get_ident() == thread:
                    committed.set()
                else:
                    loop.call_soon_threadsafe(committed.set)

        self.after_commit.append(wake)
        return committed

    @contextmanager
    def read(self) -> Iterator[Session]:
        """One consistent view, which blocks no writer."""
        with Session(self._engine, autoflush=False) as session:
            yield session

    @contextmanager
    def long_read(self, wait: Callable[[], None] = lambda: None) -> Iterator[Session]:
        """For a thread. It calls `wait` at each person or visit, and at `give_way`."""

        def loaded(_: Session, row: SQLModel) -> None:
            if row.__tablename__ in _LONG_TABLES:
                wait()

        with self.read() as db:
            db.info[_GIVE_WAY] = wait
            event.listen(db, "loaded_as_persistent", loaded)
            yield db

    def finds(self, sql: str, *parameters: object) -> bool:
        """Whether a query has a row. Cheaper than `read`, for looking after every commit."""
        with closing(self._engine.raw_connection()) as connection:
            cursor = connection.cursor()
            cursor.execute(f"SELECT EXISTS ({sql})", parameters)
            return bool(cursor.fetchall()[0][0])

    def wipe_log(self) -> bool:
        """Erased rows linger in the write-ahead log until it is emptied. False if it is in use."""
        # Waiting for a reader here would hold up every writer.
        with closing(sqlite3.connect(self.path, timeout=0)) as connection:
            return not connection.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0]

    def close(self) -> None:
        self._engine.dispose()

    @contextmanager
    def _turn(self) -> Iterator[None]:
        """Writers hand over at once here. Left to SQLite, they would sleep and try again."""
        if self._writing_thread == threading.get_ident():
            raise RuntimeError("A transaction was opened while this thread had one open.")
        with self._next_to_write:  # a thread that writes in a loop cannot overtake a waiting one
            self._writing.acquire()
        self._writing_thread = threading.get_ident()
        try:
            yield
        finally:
            self._writing_thread = None
            self._writing.release()


def give_way(db: Session) -> None:
    """For long loops in a `long_read`. Anywhere else it does nothing."""
    if wait := db.info.get(_GIVE_WAY):
        wait()


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, sqlite3.Error, DatabaseError) as error:
        cause = getattr(error, "orig", None) or getattr(error, "strerror", None) or error
        raise StorageError(f"Cannot use the database {path}: {cause}.") from error


def _engine(path: Path, *, foreign_keys: bool = True) -> Engine:
    # Parameters hold people's homes, so they stay out of error messages.
    # A commit empties the other connections' caches, so the one used last is used next.
    url = URL.create("sqlite", database=str(path))
    engine = create_engine(url, hide_parameters=True, pool_use_lifo=True)

    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, _: object) -> None:
        connection.isolation_level = None  # sqlite3 would open no transaction for SELECT or DDL
        connection.execute("PRAGMA journal_mode=WAL")
        connection.execute("PRAGMA secure_delete=ON")
        connection.execute(f"PRAGMA foreign_keys={int(foreign_keys)}")

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        options = connection.get_execution_options()
        # FULL, as a confirmed update never comes again.
        if (wanted := options.get("synchronous", "FULL")) != connection.info.get("synchronous"):
            connection.exec_driver_sql(f"PRAGMA synchronous={wanted}")
            connection.info["synchronous"] = wanted
        connection.exec_driver_sql(options.get("begin", "BEGIN"))

    return engine
