"""Kills the real bot at random moments of an evening, and checks that nothing is lost or doubled.

python -m benchmarks.kills [--kills 200] [--seed 1]
"""

import argparse
import random
import re
import signal
import tempfile
import time
from collections import Counter
from pathlib import Path

from benchmarks.process import Bot, until
from bot.rehearsal import town
from bot.rehearsal.stage import COORDINATOR, at_rest
from bot.rehearsal.standin import Phone, StandIn

MAKERS, DRIVERS = 40, 4
_SENT = "SELECT day FROM plan WHERE sent_at IS NOT NULL"


class Evening:
    """One community from joining to ticking off, with `strikes` kills aimed at each phase."""

    def __init__(self, bot: Bot, chance: random.Random, strikes: int) -> None:
        self.bot, self.chance, self.strikes = bot, chance, strikes
        self.hits: Counter[str] = Counter()
        self.boss = bot.api.user(COORDINATOR)
        self.makers = [bot.api.user(100 + n, f"Maker {n}") for n in range(MAKERS)]
        self.drivers = [bot.api.user(10 + n, f"Driver {n}") for n in range(DRIVERS)]
        self.reported: Counter[int] = Counter()
        self.ticks: Counter[int] = Counter()

    def play(self) -> None:
        self._join()
        for _ in range(self.strikes):
            self.bot.start()
            for maker in self.makers:  # additions, so that a repeat would show
                maker.say("+1 face shield")
                self.reported[maker.id] += 1
            self._kill("intake", within=0.25)
        self.boss.say("/set cutoff 00:00")  # already past, so the cutoff job runs at once
        for _ in range(self.strikes):
            self.bot.start()
            until(lambda: not self.bot.api.pending)
            self._kill("solving", within=3)
        for _ in range(self.strikes):
            self.bot.start()
            until(lambda: self.bot.query(_SENT))
            self._kill("sending", within=0.5)
        self.bot.settle()
        for _ in range(self.strikes):
            self.bot.start()
            for driver in self.drivers:
                if self.ticks[driver.id] < len(_stops(driver)):
                    driver.say("/done")  # no number, so that a repeat would tick another stop
                    driver.say("/pick 1")  # it is the evening before, so the bot asks first
                    self.ticks[driver.id] += 1
            self._kill("ticking", within=0.2)
        self.bot.settle()

    def faults(self) -> list[str]:
        status, found = self.bot.status(), []
        routes = {route["telegram_id"]: route for route in status["routes"]}
        collected = {name for d in self.drivers for name in _stops(d)[: self.ticks[d.id]]}
        stocks = {maker["telegram_id"]: maker["stock"] for maker in status["makers"]}
        for maker in self.makers:
            expected = {} if maker.name in collected else {"face_shield": self.reported[maker.id]}
            if stocks[maker.id] != expected:
                found.append(f"{maker.name} has {stocks[maker.id]}, not {expected}")
            if sum("Ready:" in message.text for message in maker.inbox) < self.reported[maker.id]:
                found.append(f"{maker.name} is missing a reply")
            if not re.search("A driver will collect|stay in the queue|Collected", maker.transcript):
                found.append(f"{maker.name} never heard of the plan")
        for driver in self.drivers:
            route = routes.get(driver.id, {"stops": 0, "ticked": 0})
            if (len(_stops(driver)), self.ticks[driver.id]) != (route["stops"], route["ticked"]):
                found.append(f"{driver.name}'s phone and the database disagree")
        if len(self.bot.query(_SENT)) != 1 or not routes:
            found.append(f"plans sent: {self.bot.query(_SENT)}")
        return found

    def repeats(self) -> int:
        """Routes that arrived again because the kill hid that they had been sent."""
        counts = (driver.transcript.count("Your route for") for driver in self.drivers)
        return sum(max(0, count - 1) for count in counts)

    def _join(self) -> None:
        self.bot.start()
        for setting in (f"/origin {town.ORIGIN}", f"/destination {town.DESTINATION}"):
            self.boss.say(setting)
        self.boss.say("/set seconds 1")
        code = town.invite_code(self.boss, "maker")
        for phone, maker in zip(self.makers, town.makers(MAKERS), strict=True):
            phone.say(f"/start {code}")
            phone.pin(*maker.home)
        for driver in self.drivers:
            driver.say(f"/start {town.invite_code(self.boss, 'driver')}")
            driver.say("tomorrow 9-12")
        self.bot.settle()

    def _kill(self, phase: str, within: float) -> None:
        """Counts only a kill that finds the bot with work in hand."""
        time.sleep(self.chance.uniform(0, within))
        self.bot.stop(signal.SIGKILL)
        if phase == "solving" and self.bot.query(_SENT):
            phase = "sending"
        busy = self.bot.api.pending or not at_rest(self.bot.db)
        self.hits[phase if busy else "idle"] += 1


def _stops(driver: Phone) -> list[str]:
    route = next((m.text for m in driver.inbox if "Your route for" in m.text), "")
    return re.findall(r"^\d+\. \d\d:\d\d · (.+?) · ", route, re.MULTILINE)


def run(folder: Path, seed: int, strikes: int) -> tuple[Counter[str], list[str], int]:
    with StandIn() as api, Bot(folder, api) as bot:
        evening = Evening(bot, random.Random(seed), strikes)
        evening.play()
        return evening.hits, evening.faults(), evening.repeats()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    hits: Counter[str] = Counter()
    faults: list[str] = []
    evenings = repeats = 0
    while hits.total() - hits["idle"] < options.kills:
        with tempfile.TemporaryDirectory() as folder:
            more_hits, more_faults, more_repeats = run(Path(folder), options.seed + evenings, 5)
        hits, faults, repeats = hits + more_hits, faults + more_faults, repeats + more_repeats
        evenings += 1
        print(f"{evenings} evenings: {dict(hits)}, {len(faults)} faults, {repeats} routes repeated")
    raise SystemExit("\n".join(faults) or 0)


if __name__ == "__main__":
    main()
