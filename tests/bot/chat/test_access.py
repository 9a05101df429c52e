"""Every command and button, against everyone who must not be able to use it."""

import re
import sqlite3
from contextlib import closing

import pytest

from bot.chat import commands, menu

SECRETS = re.compile(r"41\.391237|2\.163571|green gate|600 111 222|Secret")
# Stated apart from the command table, so that a slip there shows here.
ONLY = {
    "maker": "stock home address hours away",
    "driver": "available unavailable shifts weekly from to capacity route confirm go next done "
    "amount missed contact knock more gpx late drop full finish delivered travel unload unloaded",
    "coordinator": "status solve send urgent pin exclude include report photos setup set origin "
    "destination centre items value need invite revoke people maker remove import export "
    "close open messages dismiss",
}
OPEN = "start help language privacy mydata forget pick cancel reminders undo collected tell phone"


@pytest.fixture
def scene(town):
    """A route is out to one secret home. Returns every button that anyone was shown."""
    maker = town.maker("Secret", "5 shields", (41.391237, 2.163571))
    maker.say("/address green gate")
    maker.say("/phone 600 111 222")
    driver = town.driver("Assigned", "tomorrow 9-13")
    town.boss.say("/solve")
    town.cutoff()
    town.go_to("09:00", days=1)
    for text in ("/go", "/more", "/contact", "/knock", "/done", "/undo", "/finish"):
        driver.say(text)
    town.boss.say("/maker Secret")
    messages = [m for member in town.members.values() for m in member.phone.inbox]
    data = {button.data for m in messages for row in m.buttons for button in row if button.data}
    return town, sorted(data)


def records(town):
    """All that an outsider might tamper with."""
    tables = ["item", "setting", "centre", "invite", "route", "visit", "plan", "job"]
    tables += ["absence WHERE person_id IS NULL OR person_id <= 3"]
    queries = [f"SELECT * FROM {table}" for table in tables]
    queries += [f"SELECT * FROM {t} WHERE person_id <= 3" for t in ("entry", "shift", "dialogue")]
    with closing(sqlite3.connect(town.stage.config.db)) as connection:
        return [
            connection.execute(q).fetchall()
            for q in [*queries, "SELECT * FROM person WHERE id <= 3"]
        ]


def outsider(town, kind):
    if kind == "stranger":
        return town.stranger("Outsider")
    if kind in ("maker", "driver"):
        return getattr(town, kind)("Outsider")
    former = town.stranger("Outsider")
    for role in ONLY:
        former.say(f"/start {town.code(role)}")
    town.boss.say("/remove Outsider yes")
    return former


def in_batches(member, action, inputs):
    for first in range(0, len(inputs), 10):
        for one in inputs[first : first + 10]:
            action(one)
        member.community.stage.settle()


def test_every_command_is_accounted_for_and_explained():
    assert sorted(commands.ALL) == sorted(" ".join([*ONLY.values(), OPEN]).split())
    listed = {
        name for table in (menu.MAIN, menu.FURTHER) for names in table.values() for name in names
    }
    assert listed == set(commands.ALL) - {"start", "amount", "more"}


@pytest.mark.parametrize("kind", ["stranger", "removed", "maker", "driver"])
def test_no_command_or_button_lets_an_outsider_see_or_change_anything(scene, kind):
    town, buttons = scene
    member = outsider(town, kind)
    member.news()
    before, phone = records(town), member.phone

    forbidden = [name for role, names in ONLY.items() if role != kind for name in names.split()]
    in_batches(member, phone.say, [f"/{name}" for name in forbidden])
    refusals = re.findall(r"^That is for|^Hello! I arrange", member.news(), re.MULTILINE)
    assert len(refusals) == len(forbidden)

    own_business = ("/available", "/weekly")  # an offer of their own rightly changes the plan
    taken = [data for data in buttons if not data.startswith(own_business)]
    allowed = [name for name in commands.ALL if name not in forbidden or kind == "stranger"]
    aimed = [f"/{name} {target}" for name in allowed for target in ("v1", "v1 yes", "r1", "e1")]
    junk = ["", "/", "done", "/pick 1", "/done v" + "9" * 30, "/available 2026-13-45@9999+1"]
    in_batches(member, phone.tap_data, [*taken, *aimed, *filter(None, junk)])

    assert records(town) == before
    seen = phone.transcript + " ".join(link for message in phone.inbox for link in message.links)
    seen += "".join((message.document or b"").decode() for message in phone.inbox)
    assert SECRETS.findall(seen) == []


def test_a_coordinator_is_not_thereby_a_maker_or_driver(town):
    names = [*ONLY["maker"].split(), *ONLY["driver"].split()]
    names.remove("route")  # with a driver's name, it is theirs too
    in_batches(town.boss, town.boss.phone.say, [f"/{name}" for name in names])
    assert town.boss.news().count("That is for") == len(names)


def test_a_group_gets_no_address_and_changes_nothing(scene):
    town, _ = scene
    before = records(town)
    for member in town.members.values():
        for text in [*(f"/{name}" for name in commands.ALL), "9 shields", "tomorrow 10-11"]:
            member.phone.say_in_group(-500, text)
    town.stage.settle()
    replies = {message.text for message in town.api.group(-500).inbox}
    assert replies == {
        f"I only work in a private chat, to keep addresses private: https://t.me/{town.api.username}"
    }
    assert records(town) == before


def test_every_command_answers_odd_arguments_without_failing(scene):
    town, _ = scene
    for role in ("maker", "driver"):
        town.boss.say(f"/start {town.code(role)}")
    odd = [
        "",
        "0",
        "-1",
        "9" * 40,
        "<b>&",
        "²",
        "{} {0}",
        "#",
        ", ,",
        "1e999",
        "all yes",
        "x" * 1400,
    ]
    texts = [f"/{name} {argument}" for name in commands.ALL for argument in odd if name != "forget"]
    in_batches(town.boss, town.boss.phone.say, texts)
    assert "went wrong" not in town.boss.news()
