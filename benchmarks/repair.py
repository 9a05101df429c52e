"""How long a withdrawn driver's stops take to reach other drivers' phones, on a 300-stop day.

python -m benchmarks.repair
"""

import tempfile
import time
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path
from zoneinfo import ZoneInfo

from benchmarks import city
from benchmarks.process import Bot, until
from bot.dispatch.unit_of_work import UnitOfWork
from bot.rehearsal.stage import COORDINATOR
from bot.rehearsal.standin import StandIn
from storage.database import Database

MAKERS, DRIVERS, WITHDRAWALS = 300, 19, 5
_UNTOLD = """SELECT 1 FROM job WHERE kind = 'repair'
    UNION SELECT 1 FROM standing WHERE due AND role = 'driver'
    UNION SELECT 1 FROM letter WHERE route_id"""


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, StandIn() as api, Bot(Path(folder), api) as bot:
        with closing(Database.create_or_upgrade(bot.db)) as database, database.write() as db:
            zone = ZoneInfo(bot.variables["RECULL_TIMEZONE"])
            city.found(UnitOfWork(db, datetime.now(UTC), zone), MAKERS, DRIVERS, days=0)
        drivers = [api.user(city.FIRST_DRIVER + n) for n in range(DRIVERS)]
        city.open_chats(api, [*drivers, *(api.user(city.FIRST_MAKER + n) for n in range(MAKERS))])
        api.user(COORDINATOR).say("/solve send")
        for _ in range(WITHDRAWALS):
            bot.settle()
            before = _stops(bot)
            leaving, start = max(before, key=lambda driver: len(before[driver])), time.monotonic()
            api.user(leaving).say("/unavailable")
            until(lambda: not api.pending and not bot.query(_UNTOLD))
            seconds, after = time.monotonic() - start, _stops(bot)
            moved = len(before[leaving] & set().union(*after.values()))
            lost = sum(len(before[d] - after.get(d, set())) for d in before if d != leaving)
            print(
                f"{seconds:.1f} s: {moved} of {len(before[leaving])} stops moved, among "
                f"{sum(map(len, before.values()))} planned; other drivers lost {lost}"
            )


def _stops(bot: Bot) -> dict[int, set[int]]:
    rows = bot.query(
        "SELECT driver_id, maker_id FROM visit, route WHERE route.id = route_id AND state = 'open'"
    )
    return {driver: {m for d, m in rows if d == driver} for driver, _ in rows}


if __name__ == "__main__":
    main()
