"""Throughput, reply times, sending and memory of the real bot in a large community (Linux).

python -m benchmarks.load [--makers 5000] [--drivers 120] [--days 365]
"""

import argparse
import gc
import itertools
import re
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np

from benchmarks import city
from benchmarks.process import Bot, until
from bot.dispatch.unit_of_work import UnitOfWork
from bot.rehearsal.stage import COORDINATOR
from bot.rehearsal.standin import Phone, StandIn
from storage.database import Database

RATE = 20
BURST = 2000
_ROUTE = re.compile("Navigate|not needed")
# Replies and receipts speak of the queue too.
_NOTICE = re.compile("(?!.*(Ready|Collected):).*(will collect|queue)", re.DOTALL)


def replies(makers: Iterator[Phone], done: Callable[[], object]) -> str:
    """Makers report at a steady rate until `done`, under Telegram's rate limits."""
    asked, start = [], time.monotonic()
    while len(asked) % RATE or not done():
        time.sleep(max(0, start + len(asked) / RATE - time.monotonic()))
        phone = next(makers)
        asked.append((phone, len(phone.inbox), datetime.now(UTC)))
        phone.say("5 more face shields")
    waits = [
        1000 * (phone.wait_for("Ready:", after=seen, timeout=120).date - at).total_seconds()
        for phone, seen, at in asked
    ]
    median, p99, most = np.percentile(waits, [50, 99, 100])
    return f"median {median:.0f} ms, p99 {p99:.0f} ms, slowest {most:.0f} ms ({len(waits)} replies)"


def after(seconds: float) -> Callable[[], bool]:
    deadline = time.monotonic() + seconds
    return lambda: time.monotonic() > deadline


def measure(bot: Bot, makers: list[Phone], drivers: list[Phone]) -> None:
    boss, turns = bot.api.user(COORDINATOR), itertools.cycle(makers)
    boss.say("/solve")  # waits out compilation and the day's backup
    boss.wait_for("Preview for", timeout=600)
    bot.settle()
    print("Replies, at rest:", replies(turns, after(20)))

    def routed() -> list[datetime]:
        """When each driver first had a route. Reports go on changing it after that."""
        dates = ((m.date for m in d.inbox if _ROUTE.search(m.text)) for d in drivers)
        return [first for own in dates if (first := next(own, None))]

    boss.say("/set cutoff 00:00")
    print(
        "Replies, from the cutoff to the last route:",
        replies(turns, lambda: len(routed()) >= len(drivers)),
    )
    [(sent_at,)] = bot.query("SELECT max(sent_at) FROM plan")
    planned, last = datetime.fromisoformat(sent_at).replace(tzinfo=UTC), max(routed())
    print(f"Last route: {(last - planned).total_seconds():.1f} s after the plan, under that load")
    print("Replies, while notices go out:", replies(turns, after(15)))
    notices = [m.date for p in makers for m in p.inbox if _NOTICE.match(m.text)]
    print(f"Notices ahead of the last route: {sum(at < last for at in notices)} of {len(notices)}")
    print("429s:", sum(call.status == 429 for call in bot.api.calls))

    start = time.monotonic()
    for _ in range(BURST):
        next(turns).say("5 more face shields")
    until(lambda: time.sleep(0.05) or not bot.api.pending)
    print(f"Stored: {BURST / (time.monotonic() - start):.0f} updates a second")
    assert bot.process
    peak = re.findall(r"VmHWM:\s+(\d+)", Path(f"/proc/{bot.process.pid}/status").read_text())[0]
    print(f"Peak memory besides the solver: {int(peak) / 1024:.0f} MB")
    print(f"Database: {bot.db.stat().st_size / 2**20:.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--makers", type=int, default=5000)
    parser.add_argument("--drivers", type=int, default=120)
    parser.add_argument("--days", type=int, default=365)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, StandIn() as api, Bot(Path(folder), api) as bot:
        zone = ZoneInfo(bot.variables["RECULL_TIMEZONE"])
        with closing(Database.create_or_upgrade(bot.db)) as database, database.write() as db:
            uow = UnitOfWork(db, datetime.now(UTC), zone)
            city.found(uow, options.makers, options.drivers, options.days)
        makers = [api.user(city.FIRST_MAKER + n) for n in range(options.makers)]
        drivers = [api.user(city.FIRST_DRIVER + n) for n in range(options.drivers)]
        city.open_chats(api, [*makers, *drivers])
        gc.disable()  # here, where a pause would be the stand-in's and not the bot's
        measure(bot.start(), makers, drivers)


if __name__ == "__main__":
    main()
