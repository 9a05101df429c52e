"""Plays a Sunday and a Monday morning, and saves the database and the phones as they were left.

Run it with the released code: `PYTHONPATH=CHECKOUT python tests/release/record_morning.py`.
"""

import json
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path
from unittest.mock import patch

from bot.rehearsal.stage import Stage
from bot.tasks.worker import Worker
from storage import queues
from tests.fixtures.community import SUNDAY_NOON, Community

HERE = Path(__file__).parent


def sunday(town):
    town.makers(6, "10 face shields")
    homes = {"Tea": "15-17", "Toni": "15-17", "Evening": "18-20", "Night": "21-23", "Dawn": "7-8"}
    for n, (name, hours) in enumerate(homes.items()):
        town.maker(name, "10 face shields", (41.41, 2.16 + n * 0.005)).say(f"/hours {hours}")
    town.maker("Away", "7 ear savers", (41.415, 2.17)).say("/away")
    town.driver("Morning", "tomorrow 9-13")
    town.driver("Afternoon", "tomorrow 15-17").say("/capacity 20")
    town.driver("Weekly", "every Wednesday 9-12").say("/unavailable 2026-12-23")
    town.driver("Dusk")
    town.driver("Owl")
    town.cutoff()


def monday(town):
    """Returns the morning route's makers, and the ids of the reports that tests edit."""
    driver = town.members["Morning"]
    town.go_to("09:00", days=1)
    stops = driver.stops()
    driver.tap("Start")
    for clock in ("09:15", "09:30"):
        town.go_to(clock, days=1)
        driver.tap("Collected")
    town.go_to("10:00", days=1)
    assert "Have they been?" in town.members[stops[2]].say("3 shields")
    town.maker("Guess", "3 shields", (41.42, 2.17)).say("20")
    town.maker("Prompt", None, (41.42, 2.175)).say("/address")
    twice = town.maker("Twice", "20 shields", (41.42, 2.18))
    first = twice.sent
    twice.say("+5 shields")
    town.maker("Unanswered", None, (41.42, 2.185))
    return stops, {"first": first, "second": twice.sent}


def last_minute(town):
    """Telegram takes no more messages, and jobs stop starting, so both pile up."""
    held, next_job = {"route_picture"}, queues.next_job

    def next_not_held(db, kinds):
        return next_job(db, [kind for kind in kinds if kind not in held])

    town.api.fail("sendMessage")
    with patch.object(queues, "next_job", next_not_held):
        town.members["Dusk"].phone.say("today 18-20")
        town.until(lambda: town.look(lambda desk: bool(next_job(desk.db, held))))
        held |= {"repair", "preview", "report"}
        town.members["Unanswered"].phone.say("8 ear savers")
        town.members["Owl"].phone.say("today 21-23")
        town.boss.phone.say("/solve")
        town.boss.phone.say("/report")
        town.until(lambda: not town.api.pending)
        town.stage.stop()


def data_keys(member):
    """The sections of /mydata, and the fields of each."""
    member.say("/mydata")
    data = json.loads(next(m.document for m in reversed(member.phone.inbox) if m.document))
    rows = {name: part if isinstance(part, list) else [part] for name, part in data.items()}
    return sorted({*rows, *(f"{name}.{key}" for name in rows for row in rows[name] for key in row)})


def shown(phone):
    return [
        {"from_bot": m.from_bot, "text": m.text, "buttons": m.buttons, "picture": bool(m.photo)}
        for m in phone.chat
    ]


def main():
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(Worker()) as worker,
        Stage(Path(folder), SUNDAY_NOON, worker) as stage,
    ):
        stage.api.restart_update_ids(1)
        town = Community(stage).set_up()
        sunday(town)
        stops, reports = monday(town)
        my_data = {name: data_keys(town.members[name]) for name in (stops[0], "Morning", "Weekly")}
        last_minute(town)
        record = {
            "now": stage.clock.now().isoformat(),
            "stops": stops,
            "reports": reports,
            "my_data": my_data,
            "status": town.status(),
            "phones": {
                name: {"id": member.phone.id, "chat": shown(member.phone)}
                for name, member in town.members.items()
            },
        }
        with closing(sqlite3.connect(stage.config.db)) as connection:
            dump = "\n".join(connection.iterdump())
    (HERE / "morning.sql").write_text(dump + "\n", encoding="utf-8")
    text = json.dumps(record, indent=1, ensure_ascii=False)
    (HERE / "morning.json").write_text(text + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
