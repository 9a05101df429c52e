"""An upgrade in mid-morning. `record_morning.py` tells what happened before it."""

import json

from tests.release.surface import keys

TEN = {"face_shield": 10}


def route_of(town, name):
    driver = town.members[name].phone.id
    return next((r for r in town.status()["routes"] if r["telegram_id"] == driver), None)


def tap_old(town, before, name, label):
    """Presses the newest such button that the release sent, even if it has since been removed."""
    member, chat = town.members[name], before["phones"][name]["chat"]
    message_id, data = next(
        (message_id, data)
        for message_id, message in reversed(list(enumerate(chat, 1)))
        for row in message["buttons"]
        for text, data, _ in row
        if label in text
    )
    member.news()
    member.phone.tap_data(data, message_id)
    return member.news()


def test_queued_jobs_run_and_unsent_messages_go_out_once_and_nobody_else_hears(town, before):
    news = {name: text for name, member in town.members.items() if (text := member.news())}
    assert news.keys() == {"Coordinator", "Unanswered", "Dusk", "Evening", "Owl", "Night"}
    assert news["Unanswered"].count("Ready: 8 ear savers") == 1
    for driver, maker in [("Dusk", "Evening"), ("Owl", "Night")]:
        assert news[driver].count("Your route for Mon 21 Dec") == 1
        assert news[maker].count("A driver will collect your 10 face shields") == 1
        assert sum(bool(message.photo) for message in town.members[driver].phone.inbox) == 1
        assert town.members[driver].stops() == [maker]
    assert news["Coordinator"].count("Planning Tue 22 Dec") == 1
    assert "Preview" in news["Coordinator"]
    assert "Collected: 20 face shields" in news["Coordinator"]

    now, then = town.status(), before["status"]
    for part in ("makers", "drivers"):
        assert len(now[part]) == len(then[part])
        assert all(
            old.items() <= new.items() for old, new in zip(then[part], now[part], strict=True)
        )
    town.read_all()
    town.stage.stop()
    town.stage.start()
    assert town.who_heard() == set()


def test_status_and_my_data_keep_their_json_keys(town, before):
    assert keys(before["status"]) <= keys(town.status())
    for name, released in before["my_data"].items():
        member = town.members[name]
        member.say("/mydata")
        file = next(m.document for m in reversed(member.phone.inbox) if m.document)
        assert set(released) <= keys(json.loads(file))


def test_the_route_under_way_is_finished_from_its_old_card(town, before):
    driver, stops = town.members["Morning"], before["stops"]
    assert driver.stops() == stops[2:]
    assert f"{stops[2]}: collected 10 face shields" in tap_old(town, before, "Morning", "Collected")
    assert "already ticked off" in tap_old(town, before, "Morning", "Collected")
    for _ in stops[3:]:
        driver.tap("Collected")
    assert route_of(town, "Morning")["on_board"] == {"face_shield": 60}
    driver.tap("Delivered")
    assert route_of(town, "Morning")["stage"] == "delivered"
    assert "Delivered to the hospital: 10 face shields" in town.members[stops[0]].news()


def test_open_questions_can_be_answered(town, before):
    asked = before["stops"][2]
    tap_old(town, before, asked, "Yes, the driver has been")
    assert town.members[asked].stock == {"face_shield": 3}
    assert route_of(town, "Morning")["on_board"] == {"face_shield": 30}
    tap_old(town, before, "Guess", "20 ear savers")
    assert town.members["Guess"].stock == {"face_shield": 3, "ear_saver": 20}
    assert "Your driver will see: the green gate" in town.members["Prompt"].say("the green gate")


def test_undo_takes_back_the_last_report_or_tick_from_before(town, before):
    town.members["Twice"].say("/undo")
    assert town.members["Twice"].stock == {"face_shield": 20}
    town.members["Morning"].say("/undo")
    assert town.members[before["stops"][1]].stock == TEN
    assert route_of(town, "Morning")["ticked"] == 1


def test_editing_a_report_from_before_corrects_it(town, before):
    maker = town.members["Twice"]
    maker.edit(before["reports"]["second"], "+6 shields")
    assert maker.stock == {"face_shield": 26}
    maker.edit(before["reports"]["first"], "30 shields")
    assert maker.stock == {"face_shield": 36}


def test_old_undo_buttons_work(town, before):
    tap_old(town, before, "Twice", "Undo")
    assert town.members["Twice"].stock == {"face_shield": 20}
    tap_old(town, before, "Morning", "Undo")
    assert town.members[before["stops"][1]].stock == TEN
    tap_old(town, before, "Weekly", "Undo")
    assert "Wed 23 Dec: 09:00–12:00" in town.members["Weekly"].say("/shifts")
    assert "No driver will come" not in tap_old(town, before, "Away", "Undo")
    assert "Not in that day: Away" not in town.boss.say("/solve today")


def test_old_buttons_on_routes_and_notices_work(town, before):
    tap_old(town, before, "Afternoon", "I'll drive it")
    assert route_of(town, "Afternoon")["stage"] == "confirmed"
    tap_old(town, before, "Tea", "I will not be in")
    assert town.members["Afternoon"].stops() == ["Toni"]
    tap_old(town, before, "Afternoon", "I can't drive")
    assert route_of(town, "Afternoon") is None
    assert "You stay in the queue" in town.members["Toni"].news()
    tap_old(town, before, "Dusk", "Tue 22 Dec")
    assert ("2026-12-22", "09:00", 300) in town.members["Dusk"].shifts
    assert "2 of 6 ticked" in tap_old(town, before, "Coordinator", "Status")

    tap_old(town, before, before["stops"][2], "Write a message")
    town.members[before["stops"][2]].say("ring twice")
    assert "ring twice" in town.members["Morning"].news()
    tap_old(town, before, "Morning", "Contact")
    assert "at your door" in town.members[before["stops"][2]].news()
    tap_old(town, before, "Morning", "Nobody home")
    assert town.members["Morning"].stops() == before["stops"][3:]
    assert town.api.unanswered_taps == 0


def test_hours_absences_and_weekly_shifts_still_count(town):
    # Away is not in today, and Dawn only from 07:00 to 08:00.
    spare = town.driver("Spare", "today 11-14")
    assert not {"Away", "Dawn"} & set(spare.stops())
    spare.say("tomorrow 9-14")
    town.driver("Lark", "tomorrow 6:45-8:30")
    town.cutoff(days=1)
    assert "A driver will collect your 7 ear savers on Tue 22" in town.members["Away"].news()
    assert "on Tue 22 Dec, 07:" in town.members["Dawn"].news()

    weekly = town.members["Weekly"]
    town.go_to("12:00", days=2)
    assert "2026-12-23" not in [day for day, *_ in weekly.shifts]
    town.go_to("12:00", days=9)
    assert ("2026-12-30", "09:00", 180) in weekly.shifts
