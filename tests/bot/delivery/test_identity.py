import asyncio
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from pydantic import SecretStr
from typer.testing import CliRunner

from benchmarks.process import Bot
from bot.cli import app
from bot.delivery import identity
from bot.delivery.api import Api, Fatal, Unreachable
from bot.rehearsal.standin import StandIn
from storage import backups
from storage.database import Database

FIRST_FORMAT = Path(__file__).parents[2] / "storage" / "formats" / "0001.sql"


@pytest.fixture
def other():
    with StandIn(rate_limits=False, another_bot=True) as server:
        yield server


def claim(server, database, move_to=""):
    async def run():
        api = Api(server.token, server.url)
        try:
            await identity.claim(api, database, await api.identity(), move_to)
        finally:
            await api.close()

    asyncio.run(run())


def column(database, sql):
    with closing(sqlite3.connect(database.path)) as connection:
        return [value for (value,) in connection.execute(sql)]


def dump(database):
    with closing(sqlite3.connect(database.path)) as connection:
        return list(connection.iterdump())


@pytest.mark.real_worker
def test_another_bots_token_is_refused_with_nothing_touched(town, other, tmp_path):
    town.maker(report="5 shields").phone.block()
    town.stage.settle()
    town.stage.stop()
    before, bot = dump(town.stage.database), Bot(tmp_path, other)
    run, doctor = bot.command("run"), CliRunner().invoke(app, ["doctor"], env=bot.variables)
    assert (run.returncode, doctor.exit_code, run.stderr.count("\n")) == (2, 1, 1)
    for said in (run.stderr, doctor.output):
        assert "belongs to @recull_rehearsal_bot" in said
        assert "recull run --move-to @another_bot" in said
    assert dump(town.stage.database) == before
    assert {call.method for call in other.calls} == {"getMe"}


def test_a_new_token_for_the_same_bot_is_fine(rough_town):
    town, maker = rough_town, rough_town.maker()
    town.stage.stop()
    town.stage.config.token = SecretStr(town.api.revoke_token())
    town.stage.start()
    assert "Ready: 5" in maker.say("5 shields")


@pytest.mark.real_worker
def test_a_move_forgets_what_belonged_to_the_old_bot_and_keeps_the_rest(town, other, tmp_path):
    maker, database = town.maker(report="5 shields"), town.stage.database
    maker.phone.block()
    town.stage.settle()
    town.stage.stop()
    with pytest.raises(Fatal, match="--move-to names @mistyped_bot"):
        claim(other, database, "@mistyped_bot")

    other.restart_update_ids(min(column(database, "SELECT update_id FROM seenupdate")))
    claim(other, database, "Another_Bot")
    assert column(database, "SELECT max(unreachable) FROM person") == [0]
    assert len(list(backups.folder_of(database.path).glob("before-move-*.db"))) == 1
    with pytest.raises(Fatal, match="belongs to @another_bot"):
        claim(town.api, database)

    with town.api:
        town.stage.api = town.api = other
    town.stage.config.token, town.stage.config.api_url = SecretStr(other.token), other.url
    phone = other.user(maker.phone.id)
    while (last := phone.say("/stock")) < maker.sent:
        pass
    phone.edit(last, "+2 shields")  # has the id that their report had with the old bot
    town.stage.start()
    town.stage.settle()
    assert (last, maker.stock) == (maker.sent, {"face_shield": 7})
    assert "stock" in phone.menu


@pytest.fixture
def upgraded(tmp_path):
    """Left by the first format, which names no bot."""
    with closing(sqlite3.connect(tmp_path / "old.db")) as connection:
        connection.executescript(FIRST_FORMAT.read_text(encoding="utf-8"))
    with closing(Database.create_or_upgrade(tmp_path / "old.db")) as database:
        yield database


def test_a_database_that_names_no_bot_goes_to_one_that_knows_its_members(upgraded, other):
    first, *rest, _deleted_account = column(upgraded, "SELECT telegram_id FROM person")
    other.user(first).say("/start")
    with pytest.raises(Fatal, match=r"never written to that bot.*--move-to @another_bot"):
        claim(other, upgraded)
    other.fail("getChat", 502, times=1)
    with pytest.raises(Unreachable):
        claim(other, upgraded)
    assert column(upgraded, "SELECT username FROM botidentity") == []

    for user_id in rest:
        other.user(user_id).say("/start")
    claim(other, upgraded)
    assert column(upgraded, "SELECT username FROM botidentity") == ["another_bot"]
    assert "" not in column(upgraded, "SELECT menu FROM person")


def test_or_to_one_whose_server_will_not_say(upgraded, other):
    other.fail("getChat", 400)
    claim(other, upgraded)
    assert column(upgraded, "SELECT username FROM botidentity") == ["another_bot"]
