"""Writes a large community straight into a database: makers, drivers and past days."""

import random
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from itertools import islice
from typing import Any

import httpx
from sqlmodel import SQLModel, insert

from bot.chat.menu import menu_for
from bot.dispatch import catalogue
from bot.dispatch.unit_of_work import DAY, UnitOfWork
from bot.rehearsal import town
from bot.rehearsal.stage import COORDINATOR
from bot.rehearsal.standin import Phone, StandIn
from storage.ledger import Entry
from storage.people import Person, Role
from storage.plans import Plan, PlanInput
from storage.routes import Route, Visit
from storage.shifts import Shift

FIRST_DRIVER, FIRST_MAKER = 10, 1000  # both as Telegram ids and as row ids
STOPS_A_ROUTE = 15

Rows = Iterator[dict[str, Any]]


def found(uow: UnitOfWork, makers: int, drivers: int, days: int) -> None:
    """Everyone has stock or a shift tomorrow. History is as the daily clean-up leaves it."""
    chance = random.Random(1)
    catalogue.begin(uow)
    uow.change(origin=(41.4066, 2.1945), destination=(41.42805, 2.14345))
    maker_ids = range(FIRST_MAKER, FIRST_MAKER + makers)
    driver_ids = range(FIRST_DRIVER, FIRST_DRIVER + drivers)
    past = [uow.today - DAY * ago for ago in range(days, 0, -1)]
    kept = past[-uow.settings.keep_days :]
    _insert(uow, Person(), _people(uow, maker_ids, driver_ids, chance))
    shifts = ({"day": d, "person_id": i} for d in [*kept, uow.today + DAY] for i in driver_ids)
    _insert(uow, Shift(day=uow.today, person_id=0, start=540, minutes=240), shifts)
    plans = ({"id": d.toordinal(), "day": d, "sent_at": uow.at(d - DAY, 1200)} for d in past)
    _insert(
        uow,
        Plan(day=uow.today, kind="cutoff", created_at=uow.now, seed=0, fingerprint=""),
        plans,
    )
    stop = {"id": "0", "lat": 41.4, "lon": 2.1, "reward": 100}
    inputs = ({"plan_id": d.toordinal(), "person_id": i} for d in kept for i in maker_ids)
    _insert(uow, PlanInput(plan_id=0, person_id=0, role="maker", data=stop), inputs)
    reports = ({"person_id": i, "at": uow.at(d, 700)} for d in kept for i in maker_ids)
    _insert(uow, Entry(person_id=0, at=uow.now, changes=[["face_shield", 5, False]]), reports)
    _drive(uow, past, driver_ids, maker_ids, chance)


def _people(uow: UnitOfWork, makers: range, drivers: range, chance: random.Random) -> Rows:
    def member(i: int, role: Role, **more: Any) -> dict[str, Any]:
        known = {"name": f"Person {i}", "last_seen": uow.now, "menu": menu_for("en", role)[1]}
        return {"id": i, "telegram_id": i, f"is_{role}": True, **known, **more}

    yield member(COORDINATOR, Role.COORDINATOR)
    yield from (member(i, Role.DRIVER) for i in drivers)
    for i, maker in zip(makers, town.makers(len(makers)), strict=True):
        stock, (lat, lon) = {"face_shield": chance.randint(3, 40)}, maker.home
        yield member(i, Role.MAKER, lat=lat, lon=lon, stock=stock, waiting_since=uow.now)


def _drive(
    uow: UnitOfWork, past: list[date], drivers: range, makers: range, chance: random.Random
) -> None:
    rounds = [(day, driver, uow.at(day, 540)) for day in past for driver in drivers]
    routes = (
        {"id": n, "day": day, "driver_id": driver, "departs_at": start, "started_at": start}
        for n, (day, driver, start) in enumerate(rounds, 1)
    )
    done = Route(day=uow.today, driver_id=0, departs_at=uow.now, minutes=240, delivered=True)
    _insert(uow, done, routes)

    def visits(route_id: int, at: datetime) -> Rows:
        for number, maker in enumerate(chance.sample(makers, STOPS_A_ROUTE), 1):
            leg = chance.uniform(1, 8)
            at += timedelta(minutes=(1.3 * leg + 7) * chance.lognormvariate(-0.07, 0.38))
            times = {"tick": number, "ticked_at": at, "leg": leg}
            yield {"route_id": route_id, "maker_id": maker, "number": number, **times}

    load = {"face_shield": 5}
    ticked = (row for n, (_, _, start) in enumerate(rounds, 1) for row in visits(n, start))
    _insert(uow, Visit(state="done", planned=load, collected=load, delivered=True), ticked)


def _insert(uow: UnitOfWork, like: SQLModel, rows: Rows) -> None:
    defaults = like.model_dump()
    while batch := [defaults | row for row in islice(rows, 20_000)]:
        uow.db.connection().execute(insert(type(like)), batch)


def open_chats(api: StandIn, phones: list[Phone]) -> None:
    """A bot cannot write first, so each phone says hello. The greetings are thrown away."""
    for phone in phones:
        phone.say("hello")
    httpx.post(f"{api.url}/bot{api.token}/deleteWebhook", data={"drop_pending_updates": "true"})
