from datetime import timedelta

import httpx
import pytest

from bot.chat import commands


@pytest.mark.parametrize("status", [429, 500, 502, "drop_after_accept"])
@pytest.mark.parametrize("method", ["getUpdates", "sendMessage"])
def test_a_report_survives_telegram_failing(rough_town, method, status):
    maker = rough_town.maker()
    rough_town.api.fail(method, status, times=1)
    assert "Ready: 5 face shields" in maker.say("+5 shields")
    assert maker.stock == {"face_shield": 5}


def test_an_update_delivered_twice_counts_once(town):
    maker = town.maker()
    town.stage.stop()
    maker.phone.say("+5 shields")
    [update] = town.api.pending
    town.stage.start()
    maker.news()
    town.api.inject(update)
    assert maker.news() == ""
    assert maker.stock == {"face_shield": 5}


def test_update_ids_that_restart_after_a_quiet_week_are_not_taken_for_repeats(town):
    maker = town.maker()
    town.stage.stop()
    maker.phone.say("+5 shields")
    [update] = town.api.pending
    town.stage.start()
    town.go_to("12:00", days=8)
    town.api.restart_update_ids(update["update_id"])
    maker.say("+5 shields")
    assert maker.stock == {"face_shield": 10}


def test_a_webhook_left_on_the_bot_is_removed(rough_town):
    api, maker = rough_town.api, rough_town.maker()
    httpx.post(f"{api.url}/bot{api.token}/setWebhook", data={"url": "https://example.invalid/"})
    assert "Ready" in maker.say("5 shields")


def test_bad_updates_block_nothing_behind_them(rough_town, monkeypatch):
    maker = rough_town.maker()

    def crash(turn, args):
        turn.person.stock = {"face_shield": 99}
        raise RuntimeError

    monkeypatch.setitem(commands.ALL, "phone", commands.Command(crash))
    rough_town.stage.stop()
    for junk in (
        {"message": {"text": "no chat"}},
        {"message": 7},
        {"callback_query": {"id": []}},
        {},
    ):
        rough_town.api.inject(junk)
    maker.phone.say("/phone")
    maker.phone.say("+5 shields \ud83d")
    rough_town.stage.start()
    assert "that was not saved" in maker.news()
    assert maker.stock == {"face_shield": 5}


def test_coordinators_hear_of_a_driver_who_blocked_the_bot_and_the_route_follows_later(rough_town):
    town = rough_town
    town.maker(report="5 shields")
    driver = town.driver(shift="tomorrow 9-13")
    driver.phone.block()
    town.cutoff()
    assert town.boss.news().count("I cannot reach Driver") == 1
    assert "route not delivered" in town.boss.say("/status")
    driver.phone.unblock()
    assert "Your route for" in driver.news()
    assert "has the route" in town.boss.say("/status")


def test_after_a_long_outage_the_route_still_goes_but_a_stale_notice_does_not(rough_town):
    town = rough_town
    maker, driver = town.maker(report="5 shields"), town.driver(shift="tomorrow 9-13")
    town.api.fail("sendMessage", 500)
    town.stage.jump_to(town.stage.clock.now() + timedelta(hours=8))
    town.until(lambda: town.status()["routes"] and town.status()["outbox"] >= 3)
    town.stage.jump_to(town.stage.clock.now() + timedelta(hours=14))  # 10:00, past their range
    town.api.recover()
    assert "Your route for" in driver.news()
    assert "A driver will collect" not in maker.news()
    assert "not yet been able to send Driver" in town.boss.news()


def test_someone_flooding_is_served_last_and_loses_nothing(town):
    flooder, other = town.maker("Flooder"), town.maker("Other")
    town.stage.stop()
    for _ in range(90):
        flooder.phone.say("+1 shield")
    other.phone.say("5 shields")
    town.stage.start()
    assert flooder.news().splitlines()[-3] == "Ready: 90 face shields"
    assert other.phone.inbox[-1].date < flooder.phone.inbox[-20].date
    assert flooder.stock == {"face_shield": 90}


def test_under_rate_limits_nothing_is_refused_and_routes_go_before_notices(found):
    with found() as town:
        makers = town.set_up().makers(35)
        drivers = [town.driver(f"Driver {n}", "tomorrow 9-11") for n in range(4)]
        town.stage.stop()
        town.api.rate_limits = True
        town.stage.start()
        town.cutoff()
        routes = [driver.last.date for driver in drivers]
        assert max(routes) < min(maker.last.date for maker in makers)
        assert [call for call in town.api.calls if call.status == 429] == []
