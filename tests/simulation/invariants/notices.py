"""A promise ends in a tick or in word that it is off. What people last read is the plan."""

import re

from tests.simulation import reading
from tests.simulation.stored import ON_A_ROUTE
from tests.simulation.story import MINUTE
from tests.simulation.town import MAKERS

_DRIFT = 15 * MINUTE  # what a maker is not troubled with once the driver is on the road


def a_promise_is_kept_or_called_off(run, turn):
    stops = {(v.maker, v.day) for v in turn.after.visits.values() if v.state in ON_A_ROUTE}
    for name in () if turn.solving else MAKERS:
        for day in run.told.promised[name]:
            if (name, day) not in stops:
                yield f"{name} still expects a driver on {day}"


def a_maker_knows_when_the_driver_comes(run, turn):
    for visit in () if turn.solving else turn.live():
        promised = run.told.promised[visit.maker]
        if visit.day not in promised:
            yield f"{visit.maker} does not expect {visit.driver} on {visit.day}"
        elif span := promised[visit.day].span:
            slack = _DRIFT if visit.route.under_way else MINUTE
            if not span[0] - slack <= visit.expected <= span[1] + slack:
                told = f"{span[0]:%a %H:%M}–{span[1]:%H:%M}"
                yield f"{visit.maker} was told {told}, and is due at {visit.expected:%a %H:%M} UTC"


def a_maker_hears_of_a_tick(run, turn):
    for visit in run.told.due:
        # Once they have heard, they may be promised another stop for what the car left behind.
        again = any((v.maker, v.day) == (visit.maker, visit.day) for v in turn.after.open)
        if visit.day in run.told.promised[visit.maker] and not (
            again and visit.id in run.told.ticks
        ):
            yield f"{visit.maker} was not told that the stop of {visit.day} is {visit.state}"


def a_driver_knows_the_route(run, turn):
    for route in () if turn.solving else turn.after.routes.values():
        visits = [v for v in turn.after.visits.values() if v.route is route]
        ticked = {v.maker for v in visits if v.state in ("done", "missed")}
        left = {v.maker for v in visits if v.state == "open"}
        known = run.told.stops.get(route.id, set())
        if route.ends_at > turn.now and known - ticked != left - ticked:
            yield f"{route.driver} has {sorted(left)} on {route.day}, and knows {sorted(known)}"


def a_driver_knows_where_to_go(run, turn):
    for visit in () if turn.solving else turn.live():
        home = run.model.facts["home", visit.maker]
        if missing := {home, tuple(visit.route.end)} - run.told.places[visit.driver]:
            yield f"{visit.driver} was never given {missing}, for {visit.maker}'s stop"


def a_stated_stock_is_the_stored_one(run, turn):
    for name in MAKERS:
        text = "\n".join(message.text for message in turn.news[name])
        stated = re.findall(r"(?:Ready|updated your stock|Still in the queue): (.*)", text)
        if stated and reading.amounts(stated[-1]) != turn.after.stock[name]:
            yield f"{name} read “{stated[-1]}”, and has {turn.after.stock[name]}"
        if "collect your nothing" in text:
            yield f"{name} read that a driver will collect nothing"


PROMISES = [a_promise_is_kept_or_called_off]
CHECKS = [
    a_maker_knows_when_the_driver_comes,
    a_maker_hears_of_a_tick,
    a_driver_knows_the_route,
    a_driver_knows_where_to_go,
    a_stated_stock_is_the_stored_one,
]
