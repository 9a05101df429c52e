"""The operator's commands, as real processes."""

import re
import resource
import signal
import sqlite3
import stat
import sys
import threading
from contextlib import closing
from pathlib import Path

import pytest
from typer.testing import CliRunner

from benchmarks import kills
from benchmarks.process import Bot, until
from bot.cli import app
from bot.rehearsal import town
from bot.rehearsal.standin import StandIn

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs /proc and prlimit")


@pytest.fixture
def bot(tmp_path):
    with StandIn() as api, Bot(tmp_path, api) as made:
        yield made


def joined_maker(bot):
    maker = bot.start().api.user(7, "Maker")
    maker.say(f"/start {town.invite_code(bot.api.user(1), 'maker')}")
    maker.pin(41.391237, 2.163571)
    return maker


def is_running(pid):
    status = Path(f"/proc/{pid}/stat")
    return status.exists() and status.read_text().split()[2] != "Z"


def children(bot):
    pid = bot.process.pid
    return [
        child
        for task in Path(f"/proc/{pid}/task").iterdir()
        for child in (task / "children").read_text().split()
    ]


def test_a_few_kills_lose_and_double_nothing(tmp_path):
    hits, faults, _ = kills.run(tmp_path, seed=1, strikes=1)
    assert (hits.total(), faults) == (4, [])


def test_from_a_new_token_to_a_clean_stop(bot):
    del bot.variables["RECULL_COORDINATORS"]
    link = re.search(r"https://t\.me/\w+\?start=(\w+)", bot.start().log.read_text())
    boss, second = bot.api.user(1), bot.api.user(2)
    boss.say(f"/start {link[1]}")
    second.say(f"/start {link[1]}")
    assert "You are a coordinator" in boss.wait_for().text
    assert "has been used" in second.wait_for().text
    joined_maker(bot).say("20 face shields, 0 ear savers")
    bot.settle()

    assert bot.status()["makers"] == [
        {"telegram_id": 7, "lat": 41.391237, "lon": 2.163571, "stock": {"face_shield": 20}}
    ]
    rival = bot.command("run")
    assert (rival.returncode, rival.stderr) == (
        2,
        f"Recull is already running on {bot.db}. Stop it first.\n",
    )
    doctor = bot.command("doctor")
    assert (doctor.returncode, doctor.stdout.count("ok  ")) == (0, 5)
    files = [path for path in bot.db.parent.rglob("*.db*") if path.is_file()]
    assert len(files) >= 4  # with its log, its lock and the day's backup
    assert {stat.S_IMODE(path.stat().st_mode) for path in files} == {0o600}

    assert bot.stop(signal.SIGTERM) == 0
    assert "Traceback" not in bot.log.read_text()


def test_faults_put_neither_the_token_nor_a_home_in_the_log(bot):
    maker = joined_maker(bot)
    bot.api.fail("sendMessage", 500, times=2)
    bot.api.fail("getUpdates", 502, times=1)
    broken = {"latitude": "41.391237 north", "longitude": 2.163571}
    sender = {"id": 7, "is_bot": False, "first_name": "Maker"}
    chat = {"id": 7, "type": "private"}
    bot.api.inject(
        {"message": {"message_id": 9, "date": 1, "from": sender, "chat": chat, "location": broken}}
    )
    maker.say("5 shields")
    maker.wait_for("Ready: 5", timeout=60)
    token = bot.api.token
    bot.api.revoke_token()
    assert bot.process.wait(timeout=60) == 2
    log = bot.log.read_text()
    assert "could not be parsed" in log
    assert "Telegram refused the token" in log
    assert [secret for secret in (token.split(":")[1], "41.39", "2.1635") if secret in log] == []


@linux_only
def test_a_full_disk_confirms_nothing_that_it_did_not_store(bot):
    maker = joined_maker(bot)
    bot.settle()
    unlimited = (resource.RLIM_INFINITY, resource.RLIM_INFINITY)
    # Small enough to stop the database's next write, large enough for the log.
    resource.prlimit(bot.process.pid, resource.RLIMIT_FSIZE, (20_000, unlimited[1]))
    maker.say("+5 shields")
    until(lambda: bot.log.read_text().count("Cannot write to the database") >= 2)
    assert len(bot.api.pending) == 1
    assert "Ready" not in maker.transcript
    resource.prlimit(bot.process.pid, resource.RLIMIT_FSIZE, unlimited)
    bot.settle()
    assert maker.transcript.count("Ready: 5 face shields") == 1


@linux_only
def test_a_hard_kill_leaves_no_solver_behind(bot):
    left = children(bot.start())
    assert left
    bot.stop(signal.SIGKILL)
    until(lambda: not any(map(is_running, left)))


def test_a_backup_taken_while_the_bot_writes_can_be_restored(bot, tmp_path):
    maker, stop, copy = joined_maker(bot), threading.Event(), tmp_path / "copy.db"

    def keep_reporting():
        while not stop.wait(0.05):
            maker.say("+1 shield, +1 ear saver")

    writer = threading.Thread(target=keep_reporting)
    writer.start()
    try:
        maker.wait_for("Ready", timeout=60)
        assert bot.command("backup", str(copy)).returncode == 0
        assert "already running" in bot.command("restore", str(copy)).stderr
    finally:
        stop.set()
        writer.join()
    until(lambda: not bot.api.pending)
    bot.stop(signal.SIGKILL)  # leaves a write-ahead log that must not be replayed
    latest = len(bot.query("SELECT id FROM entry"))
    assert "is saved as" in bot.command("restore", str(copy)).stdout
    reports = len(bot.query("SELECT id FROM entry"))
    assert 0 < reports < latest
    assert bot.status()["makers"][0]["stock"] == {"face_shield": reports, "ear_saver": reports}


@pytest.mark.parametrize(
    ("variable", "value", "message"),
    [
        ("RECULL_TOKEN", "", "RECULL_TOKEN is not set"),
        ("RECULL_TOKEN", "hunter2", "RECULL_TOKEN should look like"),
        ("RECULL_TIMEZONE", "Barcelona", "RECULL_TIMEZONE: 'Barcelona' is not a time zone"),
        ("RECULL_COORDINATORS", "12,@me", "RECULL_COORDINATORS: '@me' is not a Telegram user id"),
        ("RECULL_API_URL", "localhost", "RECULL_API_URL: must be an address"),
    ],
)
def test_a_bad_variable_is_named(bot, variable, value, message):
    for command, status in (("run", 2), ("doctor", 1)):
        result = CliRunner().invoke(app, [command], env=bot.variables | {variable: value})
        assert (result.exit_code, message in result.output) == (status, True)


def test_doctor_says_how_to_fix_each_fault(bot, empty_database):
    bot.db.write_bytes(empty_database.read_bytes())
    bot.db.chmod(0o644)
    bot.api.revoke_token()
    result = CliRunner().invoke(app, ["doctor"], env=bot.variables | {"RECULL_MAP": "none.osm.pbf"})
    assert result.exit_code == 1
    for advice in ("@BotFather", "chmod 600", "Start the bot", "Point RECULL_MAP"):
        assert advice in result.output


def test_a_database_from_a_newer_version_is_refused_untouched(bot, empty_database):
    bot.db.write_bytes(empty_database.read_bytes())
    with closing(sqlite3.connect(bot.db)) as connection, connection:
        connection.execute("UPDATE alembic_version SET version_num = '9999'")
    before = bot.db.read_bytes()
    result = bot.command("run")
    assert (result.returncode, "newer Recull" in result.stderr) == (2, True)
    assert bot.db.read_bytes() == before


def test_the_demo_plays_an_evening(bot):
    result = bot.command("demo")
    assert (result.returncode, result.stderr) == (0, "")
    for shown in (
        "Ready: 25 face shields",
        "Your route for",
        "chance of finishing",
        "of 95 makers",
    ):
        assert shown in result.stdout
    assert not bot.db.exists()
