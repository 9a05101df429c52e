import os
import re
import signal
from urllib.parse import unquote

import pytest

from bot.roads.atlas import Atlas
from bot.roads.osrm.client import RoadClient
from bot.roads.service import Roads
from bot.tasks import planning


@pytest.mark.real_worker
def test_a_preview_sends_nothing_until_its_button_sends_exactly_that(town):
    town.makers(3)
    driver = town.driver(shift="tomorrow 9-13")
    preview = town.boss.say("/solve")
    assert town.who_heard() == set()
    button = town.boss.last
    route_line = re.search(r"• Driver: .*", preview)[0]
    assert route_line in town.boss.tap("Send")
    assert "3 stops" in driver.news()
    assert "already been sent" in town.boss.tap("Send", button)


def test_a_stale_preview_is_shown_afresh_instead_of_sent(town):
    (maker, _), driver = town.makers(2), town.driver(shift="tomorrow 9-13")
    town.boss.say("/solve")
    maker.say("0 shields")
    reply = town.boss.tap("Send")
    assert "Things have changed" in reply
    assert "1 of 1 maker" in reply
    assert driver.news() == ""


@pytest.mark.real_worker
def test_a_preview_says_what_more_drivers_or_time_would_add(town):
    town.makers(10), town.driver(shift="tomorrow 9-10")
    preview = town.boss.say("/solve")
    assert re.search(r"No time left: Maker \d+ \(\+\d+ min\)", preview)
    assert re.search(r"One more driver would collect \d+% more", preview)


def test_nothing_is_sent_again_when_nothing_changed(town):
    town.makers(3), town.driver(shift="tomorrow 9-13")
    town.boss.say("/solve send")
    town.read_all()
    assert "Nothing has changed" in town.boss.say("/solve send")
    town.cutoff()
    assert town.who_heard() == set()


def test_after_a_change_only_those_whose_part_changed_hear(town):
    town.makers(6)
    drivers = [town.driver(name, "tomorrow 9:00-10:20") for name in ("One", "Two")]
    town.boss.say("/solve send")
    name = drivers[0].stops()[0]
    assert drivers[1].stops()
    town.members[name].say("+5 shields")
    town.cutoff()
    assert f"{name} · 15 face shields" in drivers[0].news()
    assert town.who_heard() == {"Coordinator"}


def test_solves_asked_for_at_once_send_one_route(town):
    town.makers(3)
    driver = town.driver(shift="tomorrow 9-13")
    for _ in range(3):
        town.boss.phone.say("/solve send")
    assert driver.news().count("Your route for") == 1


@pytest.mark.real_worker
def test_a_driver_who_withdraws_during_the_solve_gets_no_route(town, worker):
    town.makers(3)
    leaving, staying = (
        town.driver("Leaving", "tomorrow 9-13"),
        town.driver("Staying", "tomorrow 9-10"),
    )
    town.boss.say("/solve")
    os.kill(worker.pid, signal.SIGSTOP)
    try:
        town.boss.phone.say("/solve send")
        town.boss.phone.wait_for("Planning", after=len(town.boss.phone.inbox) - 1)
        town.until(worker._lock.locked)
        leaving.phone.say("/unavailable")
        leaving.phone.wait_for("You are not driving")  # chat keeps answering meanwhile
    finally:
        os.kill(worker.pid, signal.SIGCONT)
    assert "Your route for" not in leaving.news()
    assert staying.stops()


def test_a_long_route_is_split_with_every_stop_and_link_intact(town):
    town.boss.say("/set service_minutes 1")
    makers = town.makers(50)
    for maker in makers:
        maker.phone.say("/address <i>Bell</i> & " + "🔔" * 60)
    driver = town.driver(shift="tomorrow 9-14")
    seen = len(driver.phone.inbox)
    town.cutoff()
    parts = [message for message in driver.phone.inbox[seen:] if not message.photo]
    text, links = "\n".join(p.text for p in parts), [link for p in parts for link in p.links]
    assert len(parts) > 1
    assert sum(part.dropped_entities for part in parts) == 0
    assert re.findall(r"^(\d+)\. ", text, re.MULTILINE) == [str(n) for n in range(1, 51)]
    assert text.count("<i>Bell</i> & ") == 50
    assert all(link.startswith("https://") for link in links)
    stops = [link.split("ll=")[1].split("&")[0] for link in links if "waze" in link]
    legs = [re.findall(r"\d+\.\d+,\d+\.\d+", unquote(link)) for link in links if "/dir/" in link]
    assert max(map(len, legs)) == 4
    assert [place for leg in legs for place in leg] == [*stops, "41.428050,2.143450"]


def test_hours_capacity_and_a_drivers_own_ends_bind_the_route(town):
    evening, heavy, _ = town.makers(3)
    evening.say("/hours 18-20")
    heavy.say("500 shields")
    driver = town.driver(shift="tomorrow 9-13")
    driver.say("/capacity 100")
    driver.say("/from 41.38,2.12")
    driver.say("/to 41.37,2.11")
    summary = town.boss.say("/solve send")
    assert "Hours at home do not fit: Maker 1" in summary
    assert "2 of 3 makers · 110 face shields" in summary
    assert set(driver.stops()) == {"Maker 2", "Maker 3"}
    assert "📦 Unload at the hospital" in driver.last.text
    assert [link[-18:] for link in driver.last.links[:2]] == [
        "41.380000,2.120000",
        "41.370000,2.110000",
    ]


def test_a_route_ends_at_the_centre_that_suits_it(town):
    town.boss.say("/centre 41.391,2.151 the clinic")
    town.maker(report="5 shields", at=(41.39, 2.15))
    driver = town.driver(shift="tomorrow 9-13")
    town.cutoff()
    assert "Expected at the clinic" in driver.news()


@pytest.mark.real_worker
def test_even_sharing_gives_every_driver_work(town):
    town.makers(6)
    drivers = [town.driver(name, "tomorrow 9-13") for name in ("One", "Two")]
    town.boss.say("/set even on")
    town.boss.say("/set seconds 1")  # sharing out comes last, and a busy machine may not get there
    town.cutoff()
    counts = sorted(len(driver.stops()) for driver in drivers)
    assert sum(counts) == 6
    assert counts[0] >= 2


@pytest.mark.real_worker
def test_the_published_method_can_plan_the_morning(town):
    town.boss.say("/set method paper")
    town.makers(3)
    driver = town.driver(shift="tomorrow 9-13")
    town.cutoff()
    assert len(driver.stops()) == 3


def test_a_dead_road_server_costs_road_times_but_not_the_plan(found):
    with found() as gone:
        url = gone.api.url  # a loopback port that nothing listens on any more
    with found(atlas=Atlas(Roads(RoadClient(url, attempts=1)))) as town:
        town.set_up().maker(report="5 shields")
        driver = town.driver(shift="tomorrow 9-13")
        town.cutoff()
        assert "this plan uses estimates" in town.boss.news()
        assert "these are estimates" in driver.news()


@pytest.mark.real_worker
def test_a_worker_that_died_is_replaced(rough_town, worker):
    town = rough_town
    town.makers(2)
    driver = town.driver(shift="tomorrow 9-13")
    town.boss.say("/solve")
    os.kill(worker.pid, signal.SIGKILL)
    town.cutoff()
    assert len(driver.stops()) == 2
    assert "solver failed" not in town.boss.news()


@pytest.mark.real_worker
def test_a_solver_that_keeps_hanging_gives_way_to_a_quick_plan(rough_town, monkeypatch):
    town = rough_town
    town.makers(3)
    driver = town.driver(shift="tomorrow 9-13")
    monkeypatch.setattr(planning, "GRACE_SECONDS", -0.26)  # leaves it no time at all
    town.cutoff()
    assert "The solver failed twice" in town.boss.news()
    assert len(driver.stops()) == 3
