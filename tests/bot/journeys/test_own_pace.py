"""A community with a past: one quick driver and one slow one."""

import json
import re
from datetime import date, timedelta

import numpy as np
import pytest
from sqlmodel import select
from typer.testing import CliRunner

from bot.cli import app
from bot.dispatch import pace, ticks
from bot.dispatch.learning import Pace, Quote, Quotes
from bot.dispatch.unit_of_work import UnitOfWork
from storage.people import Person
from storage.quotes import DriverPace
from storage.routes import Route, State, Visit

MONDAY = date(2026, 12, 21)
ESTIMATE = "not yet checked against enough real routes"


def id_of(town, name):
    return town.look(lambda uow: uow.db.exec(select(Person.id).where(Person.name == name)).one())


def write_past(town, minutes_a_stop, days=12, window=()):
    """Each day, each driver did eight stops of a three-hour shift that was promised at 96%."""
    rng, maker = np.random.default_rng(0), id_of(town, "Maker 1")
    drivers = {id_of(town, name): minutes for name, minutes in minutes_a_stop.items()}
    zone = town.look(lambda uow: uow.zone)
    with town.stage.database.write(quietly=True) as db:
        uow = UnitOfWork(db, town.stage.clock.now(), zone)
        for day in (MONDAY - timedelta(ago) for ago in range(2, 2 + days)):
            pace.store(uow, day, Quotes(Quote.of_everyone(Pace(1.3, 9, intervals=1))), drivers)
            for driver, minutes in drivers.items():
                at = uow.at(day, 9 * 60)
                route = Route(day=day, driver_id=driver, departs_at=at, minutes=180, started_at=at)
                for tick in range(1, 9):
                    at += timedelta(minutes=minutes * rng.lognormal(0, 0.2))
                    visit = Visit(maker_id=maker, state=State.MISSED, number=tick, tick=tick)
                    visit.ticked_at, visit.leg, visit.window = at, 3.0, list(window)
                    route.visits.append(visit)
                route.delivered, route.closed, route.promised = True, True, 0.96
                route.delivered_at, route.last_leg = at + timedelta(minutes=5), 3.0
                db.add(route)


@pytest.fixture
def seasoned(town):
    town.makers(14)
    quick, slow = town.driver("Quick", "tomorrow 9-12"), town.driver("Slow")
    write_past(town, {"Quick": 9, "Slow": 25})
    return town, quick, slow


def chance(text):
    return int(re.search(r"(\d+)% chance", text)[1])


def test_a_slower_driver_gets_a_shorter_route_at_the_same_chance(seasoned):
    town, quick, slow = seasoned
    slow.say("tomorrow 9-12")
    town.cutoff()
    assert "estimate" not in town.boss.news() + quick.news()
    assert len(quick.stops()) >= 2 * len(slow.stops()) > 0
    assert min(chance(quick.last.text), chance(slow.last.text)) >= 94

    def expected_end():
        mine = Route.driver_id == id_of(town, "Slow"), Route.day == MONDAY
        return town.look(lambda uow: uow.db.exec(select(Route.expected_end).where(*mine)).one())

    planned = expected_end()
    town.go_to("09:00", days=1)
    assert "estimate" not in slow.say("/go")
    assert abs(expected_end() - planned) < timedelta(minutes=1)


def test_a_repair_knows_the_pace_of_a_driver_who_offers_after_the_plan(seasoned):
    town, quick, slow = seasoned
    quick.say("tomorrow 9-9:45")
    town.cutoff()
    slow.say("tomorrow 9-12")
    assert 0 < len(slow.stops()) <= 5  # at 25 minutes each, and a long way to the hospital


def test_a_pace_is_its_drivers_to_see_and_to_erase(seasoned):
    town, _, slow = seasoned
    town.cutoff()
    who = id_of(town, "Slow")
    slow.say("/mydata")
    latest = json.loads(slow.phone.inbox[-1].document)["pace"][-1]
    assert (latest["day"], latest["rounds"], latest["pace"] > 1.3) == (str(MONDAY), 12, True)
    slow.say("/forget yes")
    assert who not in town.look(lambda uow: uow.db.exec(select(DriverPace.person_id)).all())
    known = town.look(lambda uow: pace.learned_quotes(uow, MONDAY).drivers)
    assert list(known) == [str(id_of(town, "Quick"))]


def test_the_report_and_the_backtest_read_the_same_past(town):
    town.makers(1)
    town.driver("Quick"), town.driver("Slow")
    write_past(town, {"Quick": 9, "Slow": 27})
    assert "Last 90 days: promised 96%, actual 50% (24 routes)" in town.boss.say("/report")
    variables = {"RECULL_DB": str(town.stage.database.path)}
    result = CliRunner().invoke(app, ["backtest", "--longest-gap", "90", "--json"], env=variables)
    rounds = json.loads(result.stdout)["rounds"]
    assert [each["legs"] for each in rounds] == [7] * 24
    assert rounds[0]["start"].startswith("2026-12-08T09:")
    assert rounds[-1]["bounds"]["0.95"] > 2 * rounds[-2]["bounds"]["0.95"]


def test_a_wait_for_a_door_to_open_is_no_pause(town):
    town.makers(1)
    town.driver("Slow")
    write_past(town, {"Slow": 25}, days=1, window=(9 * 60 + 10, 14 * 60))
    [route] = town.look(lambda uow: list(ticks.driven(uow)))
    assert [stop.leg for stop in route.stops] == [None, *[3.0] * 7]


def test_until_there_is_a_record_every_chance_is_called_an_estimate(town):
    town.makers(2)
    driver = town.driver(shift="tomorrow 9-11")
    assert ESTIMATE in town.boss.say("/solve")
    town.cutoff()
    assert ESTIMATE in town.boss.news()
    assert f"within your 2 h.\nThat is an estimate, {ESTIMATE}" in driver.news()
    town.go_to("09:00", days=1)
    assert "chance on time (estimate)" in driver.say("/go")
    assert ESTIMATE in town.boss.say("/status")
    assert ESTIMATE in town.boss.say("/report")
