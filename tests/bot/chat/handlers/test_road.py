import re

import pytest

FULL = {"face_shield": 10, "ear_saver": 5}


def test_a_morning_takes_one_tap_a_stop(morning):
    town, driver, stops = morning
    assert driver.tap("Start").startswith("Stop 1 of 4")
    for maker in stops:
        assert "You are next! Driver" in maker.news()
        assert f"{maker.name}: collected 10 face shields, 5 ear savers" in driver.tap("Collected")
        assert maker.stock == {}
    assert "Take 40 face shields, 20 ear savers to the hospital" in driver.last.text
    assert "4 of 4 ticked" in town.boss.say("/status")
    driver.tap("Delivered")
    assert "Delivered to the hospital: 10 face shields, 5 ear savers from you" in stops[0].news()
    assert "The centres have 40 " in town.boss.say("/need shields 100")
    assert town.api.unanswered_taps == 0
    assert [message for message in driver.phone.inbox if message.button("Collected")] == []


def test_a_driver_is_shown_start_when_it_is_time_to_leave(morning):
    _, driver, _ = morning
    assert driver.phone.transcript.count("Your route sets off at 09:00, with 4 stops") == 1


@pytest.mark.parametrize(
    ("typed", "stop", "left"),
    [
        ("/done", 0, {}),
        ("/done 3", 2, {}),
        ("/done 3 shields", 0, {"face_shield": 7, "ear_saver": 5}),
        ("/done 3 8 shields, 5 ear savers", 2, {"face_shield": 2}),
        ("/done 2 shields: 12, ear savers: 5", 1, {}),
        ("/done 2 0 ear savers", 1, {"ear_saver": 5}),
        ("/missed 4", 3, FULL),
    ],
)
def test_a_typed_tick_takes_exactly_what_it_names(morning, typed, stop, left):
    _, driver, stops = morning
    assert f"{stop + 1}. {stops[stop].name}" in driver.say(typed)
    assert [maker.stock for maker in stops] == [left if n == stop else FULL for n in range(4)]


def test_a_tick_that_cannot_be_read_leaves_the_stop_open(morning):
    _, driver, stops = morning
    assert "no stop “9”" in driver.say("/done 9")
    assert "still open" in driver.say("/done 1 5-8 shields")
    assert stops[0].stock == FULL
    driver.say("6 shields")
    assert stops[0].stock == {"face_shield": 4, "ear_saver": 5}


def test_stock_added_since_planning_stays(town):
    maker, driver = town.maker(report="20 shields"), town.driver(shift="tomorrow 9-13")
    town.cutoff()
    assert "the rest counts for the next plan, for Tue 22 Dec" in maker.say("+5 shields")
    town.go_to("09:00", days=1)
    driver.say("/done")
    assert maker.stock == {"face_shield": 5}


def test_tapping_twice_or_editing_a_tick_does_not_tick_another_stop(morning):
    _, driver, stops = morning
    driver.tap("Start")
    card = driver.last
    driver.tap("Collected", card)
    assert "already ticked off" in driver.tap("Collected", card)
    driver.say("/done")
    assert "does not change a tick" in driver.edit(driver.sent, "/done ")
    assert [bool(maker.stock) for maker in stops] == [False, False, True, True]


def test_a_tick_and_a_delivery_can_be_undone(morning):
    town, driver, stops = morning
    driver.say("/done")
    stops[0].say("+2 shields")
    assert "Stop 1 of 4" in driver.tap("Undo")
    assert stops[0].stock == {"face_shield": 12, "ear_saver": 5}
    driver.say("/finish all")
    driver.say("/delivered")
    driver.say("/undo")
    assert town.status()["routes"][0]["on_board"] == {"face_shield": 40, "ear_saver": 20}
    assert "The centres have 0 " in town.boss.say("/need shields 100")


def test_delivering_with_stops_unticked_asks_about_them(morning):
    _, driver, stops = morning
    driver.say("/done")
    assert "3 stops are not ticked off" in driver.say("/delivered")
    assert "Delivered: 10 face shields, 5 ear savers" in driver.tap("Hand them back")
    assert [bool(maker.stock) for maker in stops] == [False, True, True, True]


def test_a_late_driver_is_offered_the_least_valuable_stop_to_drop(town):
    town.makers(3, "40 shields")
    poor = town.maker("Poor", "1 shield", (41.385, 2.15))
    driver = town.driver(shift="tomorrow 9-11")
    town.cutoff()
    town.go_to("09:00", days=1)
    number = driver.stops().index("Poor") + 1
    driver.say("/go")
    for minute in range(20, 60, 3):
        town.go_to(f"09:{minute}", days=1)
        if "may not finish" in (card := driver.say("/late")):
            break
    before, after = map(int, re.findall(r"(\d+)%", card))
    assert before <= 80
    assert after >= 95
    assert str(number) in driver.buttons[-1]
    driver.tap("Drop stop")
    assert "Poor" not in driver.stops()
    assert "is off. You stay in the queue" in poor.news()


def test_status_shows_who_has_not_confirmed_and_one_reminder_goes_out(town):
    town.maker(report="5 shields")
    driver = town.driver(shift="tomorrow 9-13")
    town.cutoff()
    driver.news()
    assert "has the route, not confirmed" in town.boss.say("/status")
    town.go_to("21:45")
    assert "Will you drive your route" in driver.news()
    town.go_to("22:15")
    assert driver.news() == ""
    driver.tap("I'll drive it")
    assert "ticked · confirmed" in town.boss.say("/status")


def test_status_flags_a_driver_who_has_gone_quiet(morning):
    town, driver, _ = morning
    town.go_to("09:15", days=1)
    driver.say("/done")
    assert re.search(
        r"1 of 4 ticked · ends about \d\d:\d\d, \d+% on time", town.boss.say("/status")
    )
    town.go_to("10:15", days=1)
    assert "quiet since 09:15" in town.boss.say("/status")


def test_driver_and_maker_can_reach_each_other_only_while_the_stop_is_open(morning):
    _, driver, (maker, *_) = morning
    maker.say("/phone +34 600 123 456")
    assert "+34 600 123 456" in driver.say("/knock")
    assert "at your door" in maker.news()
    maker.tap("Reply")
    maker.say("<b>5</b> minutes & coming")
    assert driver.news() == f"💬 {maker.name}: <b>5</b> minutes & coming"
    driver.say("/done")
    maker.community.go_to("22:00", days=1)
    assert "open stop" in maker.say("/tell hello")


def test_a_photo_is_kept_as_proof_for_coordinators(morning):
    town, driver, stops = morning
    picture = next(message.photo for message in driver.phone.inbox if message.photo)
    driver.say("/done")
    driver.phone.send_photo(picture)
    assert "Photo saved for stop 1" in driver.news()
    town.boss.say(f"/photos {stops[0].name}")
    assert town.boss.phone.inbox[-1].photo == picture


@pytest.mark.real_worker
def test_the_report_sets_promised_against_actual(morning):
    town, driver, _ = morning
    driver.say("/go")
    driver.say("/missed")
    driver.say("/finish all")
    town.go_to("11:30", days=1)
    driver.say("/delivered")
    report = town.boss.say("/report")
    assert "Collected: 30 face shields, 15 ear savers, in 3 visits" in report
    assert "Waiting: 10 face shields, 5 ear savers, with 1 maker" in report
    assert "Driven: 2 h 30 min, on 1 route" in report
    assert re.search(r"promised 9\d%, actual 0% \(1 route\)", report)
    assert town.boss.phone.inbox[-2].photo.startswith(b"\x89PNG")


def test_slow_mornings_make_later_plans_expect_more_time(morning):
    town, driver, _ = morning
    driver.say("/go")
    for clock in ("09:30", "09:50", "10:10", "10:30"):
        town.go_to(clock, days=1)
        driver.say("/done")
    driver.say("tomorrow 9-11")
    town.cutoff(days=1)
    learned = re.search(r"From 4 timed legs.* of ([\d.]+) and ([\d.]+) min", town.boss.say("/set"))
    assert float(learned[1]) > 1.3
    assert float(learned[2]) > 7
