from datetime import timedelta

import pytest

from bot.delivery.outbox import Envelope
from storage import queues
from storage.queues import Priority


def post(town, member, html, **options):
    with town.stage.database.write() as db:
        Envelope(db, member.phone.id, town.stage.clock.now(), Priority.REPLY).text(html, **options)
    town.stage.settle()


def test_every_part_of_a_message_keeps_its_silence_and_the_meaning_of_a_reply(town):
    post(town, town.boss, "plain")
    post(town, town.boss, "long\n" * 1000, silent=True, reply_as="/tell v12")
    with town.stage.database.read() as db:
        sent = [(m.silent, queues.reply_as(db, m.chat_id, m.id)) for m in town.boss.phone.inbox]
        assert queues.reply_as(db, 999, town.boss.last.id) == ""
    assert sent[-3:] == [(False, ""), (True, "/tell v12"), (True, "/tell v12")]


def join(town, code, user_id):
    phone = town.api.user(user_id)
    phone.say(f"/start {code}")
    phone.wait_for(timeout=60)
    return phone


def calls(town, method):
    return [call.status for call in town.api.calls if call.method == method]


@pytest.mark.parametrize("status", [429, 500, "hang"])
def test_menus_that_fail_hold_up_no_reply(rough_town, status):
    town, code = rough_town, rough_town.code("maker")
    before = len(calls(town, "setMyCommands"))
    town.api.fail("setMyCommands", status, retry_after=600)
    for phone in [join(town, code, user_id) for user_id in range(200, 215)]:
        phone.say("5 shields")
        assert phone.wait_for("5 face shields", after=1).from_bot
        assert phone.menu == {}
    if status == 429:
        assert calls(town, "setMyCommands")[before:] == [429]
    town.api.recover()


def test_menus_go_out_after_the_wait_however_long_it_was(rough_town):
    town, code = rough_town, rough_town.code("maker")
    town.api.fail("setMyCommands", 429, times=1, retry_after=1)
    phones = [join(town, code, user_id) for user_id in (200, 201)]
    town.stage.clock.jump_to(town.stage.clock.now() + timedelta(days=2))
    town.stage.settle()
    assert all("stock" in phone.menu for phone in phones)


def test_a_menu_queued_by_the_first_format_goes_out_and_holds_nothing_up(rough_town):
    town, boss = rough_town, rough_town.boss.phone
    town.api.fail("setMyCommands", 429, times=1, retry_after=1)
    menu = {"kind": "menu", "content": {"commands": [["old", "Old"]]}, "topic": "menu"}
    with town.stage.database.write() as db:
        now = town.stage.clock.now()
        queues.add_message(db, chat_id=boss.id, priority=Priority.REPLY, created_at=now, **menu)
    post(town, town.boss, "after the menu")
    assert boss.menu == {"old": "Old"}
    sent = [c.method for c in town.api.calls if c.status == 200 and c.method != "getUpdates"]
    assert sent[-2:] == ["sendMessage", "setMyCommands"]


@pytest.mark.parametrize("status", [429, 500, "hang"])
def test_toasts_that_fail_hold_up_no_reply(rough_town, status):
    town, maker = rough_town, rough_town.maker()
    town.api.fail("answerCallbackQuery", status, retry_after=600)
    for count in (5, 6):
        maker.phone.tap_data(f"/stock {count} shields")
        assert maker.phone.wait_for(f"{count} face shields").from_bot
    town.api.recover()
    town.stage.settle()
    assert len(calls(town, "answerCallbackQuery")) == (1 if status == 429 else 2)
