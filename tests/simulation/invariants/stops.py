"""An open stop lies within a shift and its maker's hours, at their home, with something to do."""

from collections import Counter

from tests.simulation.facts import differences
from tests.simulation.story import DAY, MINUTE, moment


def what_was_confirmed_is_stored(run, turn):
    said, stored = (_from_now(facts, turn) for facts in (run.model.facts, turn.after.facts))
    if wrong := differences(said, stored):
        yield "said against stored: " + "; ".join(wrong[:3])


def a_stop_is_within_a_shift(run, turn):
    for visit in _settled(turn):
        route, shifts = visit.route, run.model.facts.shifts(visit.driver, visit.day)
        spans = [(moment(visit.day, start), moment(visit.day, end)) for start, end in shifts]
        # A driver who has set off keeps the departure that they had.
        if not any(
            (route.under_way or start <= route.departs_at) and route.ends_at <= end + MINUTE
            for start, end in spans
        ):
            yield f"{visit.driver} goes to {visit.maker} on {visit.day}, but offers {shifts}"


def a_stop_is_within_the_makers_hours(run, turn):
    """On the road, times slip for reasons that no plan can help."""
    facts = run.model.facts
    for visit in _settled(turn):
        if not facts.is_in(visit.maker, visit.day):
            yield f"{visit.maker} has a stop on {visit.day}, and is away or the day is closed"
        hours = [
            (moment(day, start), moment(day, end))
            for day in (visit.day, visit.day + DAY)
            for start, end in facts.hours(visit.maker, day)
            if facts.is_in(visit.maker, day)
        ]
        route = visit.route
        on_the_road = route.under_way or route.departs_at < turn.now
        first, last = (route.departs_at, route.ends_at) if on_the_road else [visit.expected] * 2
        if not any(start - MINUTE <= last and first <= end + MINUTE for start, end in hours):
            at_home = facts.hours(visit.maker, visit.day)
            yield f"{visit.maker} is due at {visit.expected:%a %H:%M} UTC, and is in {at_home}"


def a_stop_has_something_to_collect(run, turn):
    for visit in _settled(turn):
        if not visit.planned.keys() & turn.after.stock[visit.maker].keys():
            yield f"{visit.maker} has none of {visit.planned}"


def a_maker_is_on_one_route_a_day(run, turn):
    stops = Counter((visit.maker, visit.day) for visit in turn.after.open)
    yield from (f"{name} has {n} stops on {day}" for (name, day), n in stops.items() if n > 1)


def a_route_ends_at_the_destination(run, turn):
    for visit in _settled(turn):
        if tuple(visit.route.end) != run.model.facts["destination",]:
            yield f"{visit.driver}'s route of {visit.day} ends at {visit.route.end}"


def _from_now(facts, turn):
    """Once a shift has begun, its driver is told the soonest that they can leave instead."""
    view, soonest = facts.ahead(turn.now, turn.today), turn.now + 15 * MINUTE
    for key in (key for key in view if key[0] == "shifts"):
        view[key] = [(a if moment(key[2], a) > soonest else "now", b) for a, b in view[key]]
    return view


def _settled(turn):
    return [] if turn.solving else turn.live()


CHECKS = [
    what_was_confirmed_is_stored,
    a_stop_is_within_a_shift,
    a_stop_is_within_the_makers_hours,
    a_stop_has_something_to_collect,
    a_maker_is_on_one_route_a_day,
    a_route_ends_at_the_destination,
]
