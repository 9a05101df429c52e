import re
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from sqlmodel import select

from storage.plans import Plan, PlanInput
from tests.fixtures.community import SUNDAY_NOON


def sent_plans(town):
    plans = town.look(lambda uow: uow.db.exec(select(Plan)).all())
    return [str(plan.day) for plan in plans if plan.sent_at]


@pytest.mark.real_worker
def test_the_scheduled_job_tells_everyone_their_part(town):
    near, far = town.maker("Near", "20 shields"), town.maker("Far", "5 shields", (41.9, 2.6))
    driver, spare = (
        town.driver("Busy", "tomorrow 10-12"),
        town.driver("Spare", "tomorrow 9:00-9:10"),
    )
    town.read_all()
    town.stage.jump_to(SUNDAY_NOON + timedelta(hours=8, seconds=-0.5))
    driver.phone.wait_for("Your route for Mon 21 Dec · 1 stop", timeout=120)
    assert "Leave the workshop at 10:00" in driver.news()
    assert re.search(r"20 face shields on Mon 21 Dec, 10:\d0–10:\d0", near.news())
    assert "You stay in the queue" in far.news()
    assert "You are not needed" in spare.news()
    summary = town.boss.news()
    assert "1 of 2 makers · 20 face shields" in summary
    assert "Too far for any shift: Far" in summary
    assert "Not needed: Spare" in summary
    assert town.boss.phone.inbox[-1].photo
    assert driver.phone.inbox[-1].photo


def test_a_plan_is_stored_with_its_inputs_and_seed(town):
    town.maker(report="20 shields", at=(41.4, 2.17))
    town.driver(shift="tomorrow 10-12")
    town.cutoff()
    plan = town.look(lambda uow: uow.db.exec(select(Plan)).one())
    parts = town.look(lambda uow: {p.role: p.data for p in uow.db.exec(select(PlanInput))})
    assert plan.inputs["options"]["seed"] == plan.seed
    assert plan.inputs["day"]["slowdown"] == 1.3
    stop = {"id": "2", "lat": 41.4, "lon": 2.17, "reward": 200, "load": 20, "max_visits": 1}
    assert parts["maker"] == stop
    shift = {"id": "3", "max_minutes": 120, "start_minutes": 600, "end_minutes": 720}
    assert parts["driver"] == shift


def test_the_cutoff_plans_once_even_across_a_restart(town):
    town.maker(report="20 shields"), town.driver(shift="tomorrow 9-13")
    town.cutoff()
    town.maker("Late", "5 shields")
    town.read_all()
    town.stage.stop()
    town.stage.start()
    town.go_to("20:30")
    assert town.who_heard() == set()
    assert sent_plans(town) == ["2026-12-21"]


@pytest.mark.parametrize("night", [(2027, 3, 28), (2027, 10, 31)])
def test_a_cutoff_in_a_skipped_or_repeated_hour_plans_once(found, night):
    start = datetime(*night, 1, tzinfo=ZoneInfo("Europe/Madrid"))
    with found(start) as town:
        town.set_up().boss.say("/set cutoff 02:30")
        town.maker(report="5 shields")
        driver = town.driver(shift=f"{start.date() + timedelta(days=1)} 9-13")
        for _ in range(10):
            town.stage.jump_to(town.stage.clock.now() + timedelta(minutes=20))
            town.maker(f"Maker {_}", "1 shield")
        assert len(sent_plans(town)) == 1
        assert "at 09:00" in driver.news()


def test_messages_that_waited_out_an_outage_are_read_by_when_they_were_written(town):
    early, late, driver = town.maker("Early"), town.maker("Late"), town.driver()
    town.stage.stop()
    town.stage.jump_to(SUNDAY_NOON + timedelta(hours=7))
    early.phone.say("5 shields")
    driver.phone.say("tomorrow 9-13")
    town.stage.jump_to(SUNDAY_NOON + timedelta(hours=9))
    late.phone.say("7 shields")
    town.stage.jump_to(SUNDAY_NOON + timedelta(hours=19))  # 07:00 on Monday
    town.stage.start()
    driver.phone.wait_for("Your route for Mon 21 Dec", timeout=120)
    assert driver.stops() == ["Early"]
    assert "Tue 22 Dec" in late.news()


def test_a_shift_already_begun_when_the_bot_returns_keeps_its_end(town):
    town.maker(report="5 shields")
    driver = town.driver(shift="tomorrow 9-13")
    town.go_to("10:02", days=1)
    assert re.search(r"at 10:15\..*\n.*within your 2 h 45 min", driver.news())


def test_a_day_missed_altogether_is_reported_and_sends_no_route(town):
    maker, driver = town.maker(report="5 shields"), town.driver(shift="tomorrow 9-13")
    town.go_to("14:00", days=1)
    assert "could not plan Mon 21 Dec in time" in town.boss.news()
    assert (maker.news(), driver.news(), maker.stock) == ("", "", {"face_shield": 5})


def test_a_new_community_has_missed_no_cutoff(found):
    with found(SUNDAY_NOON + timedelta(hours=10)) as town:
        town.boss.say("/help")
        town.go_to("22:05")
        assert town.boss.news() == ""


def test_coordinators_hear_what_is_missing(found):
    with found() as town:
        town.boss.say("/origin 41.4,2.19")
        town.cutoff()
        assert "could not make the plan.\nI do not know where drivers deliver" in town.boss.news()
        maker = town.set_up().maker(report="5 shields")
        town.cutoff(days=1)
        assert "No driver is available on Tue 22 Dec" in town.boss.news()
        assert "You stay in the queue" in maker.news()


def test_moving_the_cutoff_into_the_past_plans_now_with_every_report_so_far(town):
    town.maker(report="5 shields")
    driver = town.driver(shift="tomorrow 9-13")
    town.go_to("12:30")
    assert "planning tomorrow now" in town.boss.say("/set cutoff 11:00")
    assert driver.stops() == ["Maker"]


def test_a_skipped_maker_comes_first_after_waiting(town):
    town.maker("Small", "4 shields", (41.40, 2.17))
    big, driver = town.maker("Big", at=(41.41, 2.18)), town.driver()
    visited = []
    for day in range(12):
        town.go_to("12:00", days=day)
        big.say("10 shields")
        driver.say("tomorrow 9:00-9:50")
        town.cutoff(days=day)
        visited += driver.stops()
        driver.say("/done")
        if visited[-1] == "Small":
            break
    assert (visited[0], visited[-1]) == ("Big", "Small")
