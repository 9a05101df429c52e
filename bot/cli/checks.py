"""What `recull doctor` looks at. Each finding is a name, whether it is healthy, and advice."""

import asyncio
import os
import shutil
from collections.abc import Iterator
from contextlib import closing, suppress
from datetime import UTC, datetime, timedelta

from sqlalchemy.exc import DBAPIError

from bot.config import Config, ConfigError, from_environment
from bot.delivery import identity
from bot.delivery.api import Api, Fatal, Unreachable
from bot.roads.errors import RoadError
from bot.roads.mapfile import MapFile
from bot.roads.osrm.client import RoadClient
from solver import Point
from storage import backups
from storage.community import LAST_POLL, OnceKey
from storage.database import Database
from storage.errors import StorageError

Finding = tuple[str, bool, str]

_STALE = timedelta(minutes=5)
_LOW_DISK = 50 * 2**20


def examine() -> Iterator[Finding]:
    try:
        config = from_environment()
    except ConfigError as error:
        yield "settings", False, str(error)
        return
    yield "token", *asyncio.run(_token(config))
    yield "time zone", *_zone(config)
    yield from _database(config)
    yield "map", *_map(config)


async def _token(config: Config) -> tuple[bool, str]:
    try:
        api = Api(config.checked_token(), config.api_url)
    except ConfigError as error:
        return False, str(error)
    try:
        bot = await api.identity()
        # A database that cannot be read has a finding of its own.
        with suppress(StorageError, DBAPIError), closing(Database.existing(config.db)) as database:
            if objection := await identity.mismatch(api, database, bot):
                return False, objection
        return True, f"it belongs to @{bot.username}."
    except Fatal as error:
        return False, str(error)
    except Unreachable:
        if proxy := api.proxy_variable:
            return False, f"Telegram does not answer through the proxy. Check {proxy}."
        return False, "Telegram does not answer. Check the network and RECULL_API_URL."
    finally:
        await api.close()


def _zone(config: Config) -> tuple[bool, str]:
    said = f"{config.zone.key}, where it is {datetime.now(config.zone):%H:%M}."
    return True, said if config.timezone else f"{said} If that is wrong, set RECULL_TIMEZONE."


def _database(config: Config) -> Iterator[Finding]:
    path = config.db
    try:
        with closing(Database.existing(path)) as database, database.read() as db:
            backups.check(path)
            mark = db.get(OnceKey, LAST_POLL)
    except StorageError as error:
        advice = " `recull restore` brings back a backup." if "damaged" in str(error) else ""
        yield "database", False, f"{error}{advice}"
        return
    if not os.access(path, os.W_OK):
        yield "database", False, f"{path} is not writable. Run Recull as the file's owner."
    elif os.name == "posix" and path.stat().st_mode & 0o077:
        yield "database", False, f"others can read it. Run: chmod 600 {path}"
    elif shutil.disk_usage(path.resolve().parent).free < _LOW_DISK:
        yield "database", False, "its disk has under 50 MB free. Make some room."
    else:
        yield "database", True, f"{path} is sound."
    yield "last poll", *_poll(mark.at if mark else None)


def _poll(at: datetime | None) -> tuple[bool, str]:
    if at is None:
        return False, "never. Start the bot with `recull run`."
    age = datetime.now(UTC) - at
    said = f"{max(0, age // timedelta(minutes=1))} min ago."
    if age < _STALE:
        return True, said
    return False, f"{said} Check that `recull run` is running, and read its log."


def _map(config: Config) -> tuple[bool, str]:
    try:
        if config.map:
            MapFile.at(config.map)
    except RoadError as error:
        return False, f"{error}. Point RECULL_MAP at a whole .osm.pbf file."
    try:
        if config.osrm_url:
            RoadClient(config.osrm_url).metres_to_road(Point(lat=0, lon=0))
    except RoadError as error:
        return False, f"{error}. Start the OSRM server, or correct RECULL_OSRM_URL."
    if config.map or config.osrm_url:
        return True, "the OSRM server answers." if config.osrm_url else f"{config.map} can be read."
    return True, "none, so travel times are estimates. Set RECULL_MAP for real roads."
