"""What a message did, seen from outside, and whether that is what its label asks for."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from sqlmodel import select

from bot.dispatch import shifts
from bot.dispatch.rules import dates
from bot.dispatch.unit_of_work import UnitOfWork
from storage import absences, people, routes
from storage import shifts as stored_shifts
from storage.operations import Operation
from storage.relays import Relay, RelayCopy
from storage.routes import Route

Fact = tuple[Any, ...]
"""A kind, such as "stock", and its values."""

GRAVE = {
    *("stock", "shift", "weekly", "withdraw", "away", "hours", "undo"),
    *("collected", "nobody_home", "handed_back", "delivered", "leaves_at"),
}
"""Kinds that change a plan. The rest are notes, messages, questions and the route's stage."""

_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_NOON, _MIDNIGHT = 720, 1440
_FOLLOWS = {
    "undo": GRAVE,
    "pause": {"away", "withdraw", "handed_back"},
    "cannot_go_on": {"withdraw", "handed_back", "shift"},
    "car_full": {"handed_back"},
    "delivered": {"collected", "delivered"},
    "withdraw": {"handed_back"},
    "late": {"leaves_at", "shift"},
    "weekly": {"shift"},
}
"""What else may change when an outcome comes about."""


def facts(uow: UnitOfWork, telegram_id: int) -> set[Fact]:
    db, person = uow.db, people.by_telegram_id(uow.db, telegram_id)
    assert person
    found: set[Fact] = {("stock", *sorted(person.stock.items())), ("notes", person.notes)}
    hours = {"": person.hours, **person.hours_on}
    found |= {("hours", day, *edges) for day, edges in hours.items() if day or edges}
    for kind, role in (("away", "maker"), ("withdraw", "driver")):
        days = dates.expanded(absences.ranges(db, person.id, role, date.min))
        found |= {(kind, day) for day in days}
    dated = stored_shifts.dated(db, date.min, date.max, person.id)
    found |= {("shift", shift.day, shift.start, shift.minutes) for shift in dated}
    found |= {("weekly", w.weekday, w.start, w.minutes) for w in shifts.weekly(uow, person)}
    undone = select(Operation.id).where(Operation.person_id == person.id, Operation.undone)
    found |= {("undo", number) for number in db.exec(undone)}
    for route in routes.where(db, Route.driver_id == person.id):
        found |= _of_route(route)
    sent = select(Relay, RelayCopy).where(RelayCopy.relay_id == Relay.id)
    for relay, copy in db.exec(sent.where(Relay.sender_id == person.id)):
        role = db.get_one(people.Person, copy.person_id).roles[0]
        to = "to_coordinators" if role == "coordinator" else f"to_{role}"
        found |= {("knock" if relay.knock else to, relay.id)} if copy.message_id else set()
    if asked := people.dialogue_of(db, person.id):
        found.add(("asked", asked.prompt, *asked.choices))
    return found


def _of_route(route: Route) -> set[Fact]:
    stages = {"confirm": route.confirmed_at, "set_off": route.under_way}
    stages |= {"delivered": route.delivered_at, "closed": route.closed}
    found: set[Fact] = {(stage,) for stage, reached in stages.items() if reached}
    found.add(("leaves_at", route.departs_at))
    for visit in route.visits:
        kind = {"done": "collected", "missed": "nobody_home", "open": "open"}.get(visit.state)
        found.add((kind or "handed_back", visit.maker.name, visit.collected.get("face_shield", 0)))
    return found


@dataclass(frozen=True)
class Effect:
    before: set[Fact]
    after: set[Fact]
    shown: set[str]
    """Outcomes that store nothing, and are known by the reply."""

    def new(self, *kinds: str) -> set[Fact]:
        return {fact for fact in self.after - self.before if fact[0] in kinds}

    def now(self, kind: str) -> set[Fact]:
        return {fact for fact in self.after if fact[0] == kind}

    def asks(self, command: str) -> bool:
        """As a prompt, or as the only thing that a question offers."""
        return any(
            prompt.startswith(command) or choices == [f"{command} yes", "/cancel"]
            for _, prompt, *choices in self.new("asked")
        )


def compare(effect: Effect, wanted: list[str]) -> tuple[bool, set[Fact]]:
    """Whether every outcome came about, and the changes that none accounts for."""
    stray, complete = effect.after - effect.before, True
    for outcome in wanted:
        name, *values = outcome.split()
        found = _evidence(effect, name, values)
        complete &= found is not None
        if found is not None:
            stray -= found | effect.new(*_FOLLOWS.get(name, ()))
    return complete, stray


def _evidence(effect: Effect, name: str, values: list[str]) -> set[Fact] | None:
    """The facts that show an outcome, or None if it did not come about."""
    changed = effect.new(*GRAVE - {"stock"} if name == "when" else GRAVE)
    if name == "nothing" or (name in effect.shown and not changed):
        return set()
    if name in ("address", "leave"):
        return set() if effect.asks("/home" if name == "address" else "/forget") else None
    if name == "late" and not values and effect.asks("/late"):
        return set()
    if name in ("away", "withdraw") and values:
        wanted = {(name, day) for day in _days(values[0])}
        return wanted if wanted <= effect.after else None
    return _matching(effect, name, values) or None


def _matching(effect: Effect, name: str, values: list[str]) -> set[Fact]:
    match name:
        case "stock":
            counts = ((item, int(n)) for item, n in (value.split("=") for value in values))
            return {("stock", *sorted(pair for pair in counts if pair[1]))} & effect.after
        case "shift" | "weekly":
            day = _days(values[0])[0] if name == "shift" else _WEEKDAYS.index(values[0])
            on_the_day = (fact for fact in effect.now(name) if fact[1] == day)
            return {fact for fact in on_the_day if _is_shift(*fact[2:], *values[1:])}
        case "hours":
            found = effect.new("hours")
            return found if any(_are_hours(fact[2:], values) for fact in found) else set()
        case "collected" | "nobody_home" | "skip":
            found = effect.new("handed_back" if name == "skip" else name)
            return {fact for fact in found if fact[1] == "Anna" and _is_count(fact[2], *values)}
        case "cannot_go_on" | "car_full":
            return set() if effect.now("open") else effect.new("handed_back")
        case "pause":
            return effect.new("away", "withdraw")
        case "late":
            [(_, planned)] = [f for f in effect.before if f[0] == "leaves_at"] or [("", None)]
            later = effect.new("leaves_at")
            return {f for f in later if not values or f[1] - planned == _delay(values[0])}
    return effect.new(name)


def _delay(minutes: str) -> timedelta:
    return timedelta(minutes=int(minutes))


def _days(text: str) -> list[date]:
    """A date, a day from 16 December 2026 to 15 January, or a range of them."""
    ends = [
        date.fromisoformat(end)
        if "-" in end
        else date(*((2026, 12) if int(end) > 15 else (2027, 1)), int(end))
        for end in text.split("..")
    ]
    return sorted(dates.expanded([(ends[0], ends[-1])]))


def _minutes(clocks: str) -> list[int]:
    return [int(clock[:-3]) * 60 + int(clock[-2:]) for clock in clocks.split("-")]


def _is_shift(start: int, minutes: int, hours: str = "") -> bool:
    if hours in ("", "am", "pm"):
        return not hours or (start < _NOON) == (hours == "am")
    first, *end = _minutes(hours)
    length = (end[0] - first) % _MIDNIGHT if end else minutes
    return (start, minutes) == (first, length)


def _are_hours(edges: Fact, values: list[str]) -> bool:
    if not (values and edges):
        return not values
    match values:
        case ["morning"]:
            return edges[0] < _NOON and edges[-1] <= 14 * 60
        case ["afternoon" | "evening"]:
            return bool(edges[0] >= _NOON)
        case ["from", clock]:
            return [edges[0]] == _minutes(clock)
        case ["until", clock]:
            return [edges[-1]] == _minutes(clock)
    return list(edges) == [edge for value in values for edge in _minutes(value.strip(","))]


def _is_count(count: int, wanted: str = "") -> bool:
    """Ten were planned."""
    return count != 10 if wanted == "other" else not wanted or count == int(wanted)
