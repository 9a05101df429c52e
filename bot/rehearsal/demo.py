"""`recull demo`: one evening, from makers' messages to routes, shown in the terminal."""

import tempfile
from collections.abc import Iterable
from contextlib import closing
from datetime import datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

from rich.console import Console, Group
from rich.panel import Panel
from rich.text import Text

from bot.rehearsal import town
from bot.rehearsal.stage import COORDINATOR, ZONE, Stage
from bot.rehearsal.standin import Message, Phone
from bot.tasks.worker import Worker

MAKERS, DRIVERS = 95, 6
_SHIFTS = ["tomorrow 9-13", "mañana de 9 a 13h", "demà de 9 a 12.30", "tomorrow 9:30-13:30"]
_PHONE_WIDTH = 72


def play() -> None:
    console = Console()
    evening = datetime.now(ZoneInfo(ZONE)).replace(hour=19, minute=0, second=0, microsecond=0)
    with closing(Worker()) as worker, tempfile.TemporaryDirectory() as folder:
        worker.start()
        with Stage(Path(folder), evening, worker) as stage:
            console.print(f"19:00  {MAKERS} makers and {DRIVERS} drivers write to the bot…")
            coordinator = stage.api.user(COORDINATOR, "Coordinator")
            maker, driver = _daytime(stage, coordinator)
            console.print("20:00  The cutoff comes and the bot plans the morning…")
            console.print("       (The first run also compiles the search.)", style="dim")
            before = len(coordinator.inbox), len(driver.inbox)
            # Just short of the cutoff, so that the scheduled job fires by itself.
            stage.jump_to(evening + timedelta(hours=1, seconds=-1))
            coordinator.wait_for("is out", after=before[0], timeout=600)
            stage.settle()
            _show(console, "A maker's chat", maker.chat)
            _show(console, "A driver's route", driver.inbox[before[1] :])
            _show(console, "The coordinator's summary", coordinator.inbox[before[0] :])
            console.print(
                f"{len(stage.api.calls):,} Bot API calls, all to a stand-in on this machine."
            )
    console.print("To play every part yourself: recull demo --web")


def _daytime(stage: Stage, coordinator: Phone) -> tuple[Phone, Phone]:
    coordinator.say(f"/origin {town.ORIGIN}")
    coordinator.say(f"/destination {town.DESTINATION}")
    coordinator.say("/set seconds 3")
    code = town.invite_code(coordinator, "maker")
    _one_by_one(stage, stage.api.user(100, "Maker 1"), code)
    for number, maker in enumerate(town.makers(MAKERS - 1, first=2), 1):
        maker.join(stage.api.user(100 + number, maker.name, maker.language), code)
    for number in range(DRIVERS):
        phone = stage.api.user(10 + number, f"Driver {number + 1}")
        phone.say(f"/start {town.invite_code(coordinator, 'driver')}")
        phone.say(_SHIFTS[number % len(_SHIFTS)])
    stage.settle()
    return stage.api.user(100), stage.api.user(10)


def _one_by_one(stage: Stage, phone: Phone, code: str) -> None:
    """The maker whose chat is shown waits for each reply."""
    phone.say(f"/start {code}")
    stage.settle()
    phone.pin(41.4021, 2.1561)
    for text in ("Hi! I have 20 face shields ready", "5 more shields", "/address 3rd floor"):
        stage.settle()
        phone.say(text)
    stage.settle()


def _show(console: Console, title: str, messages: Iterable[Message]) -> None:
    parts = []
    for message in messages:
        attachment = (
            "[map picture] " if message.photo else "[location pin]" if message.location else ""
        )
        text = Text(attachment + message.text)
        if not message.from_bot:
            parts.append(Text("> ", "bold green") + Text(text.plain, "bold green"))
            continue
        for row in message.buttons:
            text.append("\n" + " ".join(f"[{button.text}]" for button in row), "cyan")
        parts.append(text + "\n")
    width = min(console.width, _PHONE_WIDTH)
    console.print(Panel(Group(*parts), title=title, title_align="left", width=width))
