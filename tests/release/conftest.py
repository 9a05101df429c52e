import json
import logging
import sqlite3
from contextlib import closing
from datetime import datetime
from pathlib import Path

import pytest

from bot.rehearsal.stage import Stage
from bot.rehearsal.standin import Button
from tests.bot.conftest import worker  # noqa: F401
from tests.fixtures.community import Community

HERE = Path(__file__).parent


@pytest.fixture(scope="session")
def before():
    """What `record_morning.py` saw when it stopped the released bot."""
    return json.loads((HERE / "morning.json").read_text(encoding="utf-8"))


@pytest.fixture
def town(tmp_path, worker, before, caplog):  # noqa: F811
    """Today's bot, on the database and the phones that the release left at 10:00 on Monday."""
    with closing(sqlite3.connect(tmp_path / "recull.db")) as connection:
        connection.execute("PRAGMA synchronous = OFF")
        connection.executescript((HERE / "morning.sql").read_text(encoding="utf-8"))
    stage = Stage(tmp_path, datetime.fromisoformat(before["now"]), worker)
    stage.api.restart_update_ids(1_000_000)  # beyond any that the release saw
    community = Community(stage)
    for name, phone in before["phones"].items():
        _restore(community.stranger(name, user_id=phone["id"]), phone["chat"], stage.clock.now())
    community.boss = community.members["Coordinator"]
    with stage:
        stage.settle()
        yield community
        stage.settle()
    assert [r.getMessage() for r in caplog.get_records("call") if r.levelno >= logging.ERROR] == []
    assert [call for call in stage.api.rejections if call.method != "getUpdates"] == []


def _restore(member, messages, date):
    """Puts the old messages back under their old ids, as read."""
    chat = member.phone._chat
    with chat.changed:
        chat.opened = True
        for m in messages:
            buttons = [[Button(*button) for button in row] for row in m["buttons"]]
            photo = b"picture" if m["picture"] else None
            chat.add(
                from_bot=m["from_bot"], date=date, text=m["text"], buttons=buttons, photo=photo
            )
    member._read = len(member.phone.inbox)
