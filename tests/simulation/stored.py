"""The stored state, read with plain SQL."""

import json
from collections import defaultdict
from datetime import UTC, date, datetime
from types import SimpleNamespace

from tests.simulation.facts import HORIZON, Facts
from tests.simulation.story import MINUTE, days
from tests.simulation.town import SETTINGS

ON_A_ROUTE = ("open", "done", "missed")

_JSON = {"stock", "hours", "hours_on", "planned", "collected", "end", "value", "changes", "data"}
_DATES = {"skipped_since", "day", "first", "last"}
_TIMES = {"departs_at", "expected", "active_at"}
_PERSON = """id, name, stock, lat, lon, notes, hours, hours_on, excluded, urgent, pinned_to,
    skipped_since, reminders, capacity, mode"""
_ROUTE = """id, day, driver_id, departs_at, minutes, "end", under_way, active_at, closed, delivered,
    confirmed_at, capacity, mode"""
_VISIT = """id, route_id, maker_id, number, state, declined, planned, collected, expected,
    delivered, unload_at, filled"""


class Stored:
    def __init__(self, sql, first_day):
        self._sql = sql
        sql.execute("BEGIN")
        self.people = {p.name: p for p in self._rows(f"{_PERSON} FROM person")}
        self._names = {p.id: p.name for p in self.people.values()}
        self.stock = {name: _counts(p.stock) for name, p in self.people.items()}
        self.at_centres = _counts(dict(sql.execute("SELECT key, at_centres FROM item")))
        self.entries = self._rows("person_id, changes, undone FROM entry ORDER BY id")
        self.routes = {route.id: route for route in self._routes()}
        self.visits = {visit.id: visit for visit in self._visits()}
        self.open = [visit for visit in self.visits.values() if visit.state == "open"]
        self.plans = self._rows("id, day, kind FROM plan WHERE sent_at NOT NULL ORDER BY id")
        barred = self._rows("person_id, day FROM standing WHERE reason = 'excluded'")
        self.barred = [(self._names[row.person_id], row.day) for row in barred]
        actions = "SELECT person_id, max(id) FROM operation WHERE kind != '' GROUP BY person_id"
        self.last_action = {self._names[i]: last for i, last in sql.execute(actions)}
        self.facts = Facts(self._facts(days(first_day, first_day + HORIZON)))
        sql.execute("COMMIT")

    def inputs(self, plan):
        """What the solver was given of each maker."""
        rows = self._rows(f"* FROM planinput WHERE role = 'maker' AND plan_id = {plan.id}")
        return {self._names[row.person_id]: row.data for row in rows}

    def stops(self):
        """The routes as people know them, whatever rows hold them."""
        return {
            ("stop", v.maker, v.day, v.driver, v.state): (v.collected, bool(v.delivered))
            for v in self.visits.values()
            if v.state in ON_A_ROUTE
        }

    def everything(self, now, today):
        """All that an undo must put back, and that a repeat must leave alone."""
        queue = {
            ("queue", name): (self.stock[name], p.skipped_since, p.urgent, p.pinned_to, p.notes)
            for name, p in self.people.items()
        }
        begun = {("under way", r.driver, r.id): True for r in self.routes.values() if r.under_way}
        return self.facts.ahead(now, today) | self.stops() | queue | begun

    def marks(self, name):
        """Lesser things that someone can do, and so undo."""
        own = [r for r in self.routes.values() if r.driver == name]
        flags = {(r.id, k) for r in own for k in ("confirmed_at", "delivered") if getattr(r, k)}
        return flags | {self.people[name].reminders}

    def _routes(self):
        for route in self._rows(f"{_ROUTE} FROM route"):
            route.driver = self._names[route.driver_id]
            route.ends_at = route.departs_at + route.minutes * MINUTE
            yield route

    def _visits(self):
        for visit in self._rows(f"{_VISIT} FROM visit"):
            visit.route, visit.maker = self.routes[visit.route_id], self._names[visit.maker_id]
            visit.day, visit.driver = visit.route.day, visit.route.driver
            visit.planned, visit.collected = _counts(visit.planned), _counts(visit.collected)
            yield visit

    def _facts(self, calendar):
        for name, person in self.people.items():
            yield ("home", name), person.lat and (person.lat, person.lon)
            yield ("excluded", name), bool(person.excluded)
            yield ("capacity", name), person.capacity
            yield ("hours", name, None), _pairs(person.hours)
            for key, flat in person.hours_on.items():
                when = int(key) if len(key) == 1 else date.fromisoformat(key)
                yield ("hours", name, when), _pairs(flat)
        for row in self._rows("* FROM absence"):
            kind = "off" if row.role == "driver" else "away"
            key = (kind, self._names[row.person_id]) if row.person_id else ("closed",)
            yield from (((*key, day), True) for day in days(row.first, row.last))
        shifts = defaultdict(tuple)
        for row in self._rows("* FROM weeklyshift"):
            for day in (day for day in calendar if _falls_on(row, day)):
                shifts["series", self._names[row.person_id], day] += (_shift(row),)
        for row in self._rows("* FROM shift"):
            shifts["dated", self._names[row.person_id], row.day] += (_shift(row),)
        yield from shifts.items()
        settings = {row.name: row.value for row in self._rows("* FROM setting")}
        yield ("destination",), tuple(settings["destination"])
        yield from (((name,), settings.get(name, usual)) for name, usual in SETTINGS.items())

    def _rows(self, query):
        cursor = self._sql.execute(f"SELECT {query}")
        names = [column[0] for column in cursor.description]
        return [
            SimpleNamespace(**{n: _value(n, v) for n, v in zip(names, row, strict=True)})
            for row in cursor
        ]


def item_name(key):
    return key.replace("_", " ") + "s"


def _value(column, value):
    if not isinstance(value, str):
        return value
    if column in _TIMES:
        return datetime.fromisoformat(value).replace(tzinfo=UTC)
    if column in _DATES:
        return date.fromisoformat(value)
    return json.loads(value) if column in _JSON else value


def _counts(by_key):
    return {item_name(key): count for key, count in by_key.items() if count}


def _pairs(flat):
    return tuple(zip(flat[::2], flat[1::2], strict=True))


def _shift(row):
    return row.start, row.start + row.minutes


def _falls_on(series, day):
    in_step = (day - series.first).days % (7 * series.every) == 0
    return in_step and series.first <= day <= (series.last or day)
