"""What each person believes of the plan, from the messages on their phone."""

import re
from datetime import date
from typing import NamedTuple

from tests.simulation import reading
from tests.simulation.reading import DATE, SPAN
from tests.simulation.stored import ON_A_ROUTE
from tests.simulation.story import HOUR, day_of, moment
from tests.simulation.town import DRIVERS, MAKERS

_COMING = "A driver will collect|A driver collects|Your driver was due|Your own stop|New time:"
_PROMISE = rf"(?:{_COMING}).* {DATE}, {SPAN}"
_OFF = rf"collection on {DATE} is off|No driver (?:can|will) come.*"
_BACK_IN_PLANS = "Collections are on again. No driver|move up each day|A driver will collect"
_STOP = r"^\d+\. \d\d:\d\d · (\w+) · |^(?:✅|✖️) \d+\. (\w+) · "
_TICKED = "✅ Collected: |Nothing was collected|🎉 Delivered to|Nobody told me how"


class Promise(NamedTuple):
    day: date  # as they read it: after midnight, it is not the date of the route
    span: list | None  # None once they are next


class Told:
    def __init__(self):
        self.promised = {name: {} for name in MAKERS}  # by the date of the route
        self.refused = {name: set() for name in MAKERS}  # days on which no driver comes
        self.awaits = {}  # the day whose plan a maker was told to expect news of
        self._paused = {}  # that day, if it was named only as the first after a pause
        self.held_back = set()  # makers who know that an unticked stop keeps them out of plans
        self.ticks = set()  # the stops whose makers know that they were ticked
        self.due = []  # ticks of which makers are to have heard by the end of this turn
        self._waiting = []  # ticks that filled a car, told with the repair for the rest
        self.stops = {}  # route id: the makers whom its driver believes to be on it
        self.places = {name: set() for name in DRIVERS}

    def follow(self, turn):
        self._note_ticks(turn)
        self._own_doing(turn)
        for name, messages in turn.news.items():
            for message in messages:
                if name in MAKERS:
                    self._maker_reads(name, message.text, turn)
                if name in DRIVERS:
                    self._driver_reads(name, message, turn)

    def _note_ticks(self, turn):
        earlier = (turn.after.visits[visit.id] for visit in self._waiting)
        ticks = [*(v for v in earlier if v.state == "done"), *turn.ticked()]
        self._waiting = [visit for visit in ticks if turn.solving and visit.filled]
        self.due = [visit for visit in ticks if visit not in self._waiting]

    def _maker_reads(self, name, text, turn):
        today, promised = turn.today, self.promised[name]
        own = [v for v in turn.after.open if v.maker == name]
        if re.search("You have nothing waiting|updated your stock: nothing", text):
            promised.clear()
        if re.match(_TICKED, text):
            for visit in (*self.due, *self._waiting):
                if visit.maker == name:
                    self._hears_of_tick(visit)
        for words in re.findall(_OFF, text):
            off = reading.runs(words, today)
            self.refused[name].update(off)
            for key in [key for key, promise in promised.items() if promise.day in off]:
                del promised[key]
        for words in re.findall(_PROMISE, text):
            day = reading.dates(words, today)[0]
            span = _span(day, reading.span(words), [v.expected for v in own])
            key = next((v.day for v in own if abs(v.expected - span[0]) < 3 * HOUR), day)
            promised[key] = Promise(day, span)
        if re.search("You are next!|The next stop is your own", text):
            visit = max((v for v in own if v.route.under_way), key=lambda v: v.day)
            promised[visit.day] = Promise(day_of(visit.expected), None)
        # Word of an earlier day that is possible again is the news that they were waiting for.
        if self._paused.get(name) and re.search(_BACK_IN_PLANS, text):
            self._paused[name] = self.awaits[name] = None
        if words := re.search(f"(?:I plan|plan,? for) {DATE}", text):
            self.awaits[name] = reading.dates(words[0], today)[0]
            paused = re.search("Collections are paused|As you are away", text)
            self._paused[name] = self.awaits[name] if paused else None
            self.held_back.discard(name)
        if re.search("Did a driver collect|never ticked off", text):
            self.held_back.add(name)

    def _driver_reads(self, name, message, turn):
        text, today = message.text, turn.today
        own = [route for route in turn.after.routes.values() if route.driver == name]
        for gone in re.findall(r"^Removed: (.*)|Stop \d+, (\w+), has been settled", text, re.M):
            for route in own:
                left = {v.maker for v in turn.after.open if v.route is route}
                names = set(re.findall(r"\w+", "".join(gone))) - left
                self.stops.get(route.id, set()).difference_update(names)
        if words := re.match("There are no collections on .*, so your shift", text):
            closed = reading.runs(words[0], today)
            self.stops |= {route.id: set() for route in own if route.day in closed}
        if words := re.search(rf"Your route for {DATE}", text):
            day = reading.dates(words[0], today)[0]
            listed = {"".join(names) for names in re.findall(_STOP, text, re.M)}
            routes = [route for route in own if route.day == day]
            # Of two routes on one day, it is about the one that its buttons name, or fits best.
            commands = " ".join(b.data or "" for row in message.buttons for b in row)
            routes = [r for r in routes if re.search(rf"\br{r.id}\b", commands)] or routes
            route = min(routes, key=lambda r: self._misfit(r, listed, turn.after))
            self.stops[route.id] = listed
        self.places[name] |= reading.places(message)

    def _misfit(self, route, listed, stored):
        visits = stored.visits.values()
        on_it = {v.maker for v in visits if v.route is route and v.state in ON_A_ROUTE}
        return len(on_it ^ listed), self.stops.get(route.id, set()) == listed

    def _own_doing(self, turn):
        """Someone who ticks or gives up a stop, and has that confirmed, needs no notice of it."""
        who = turn.deed.who if turn.deed else None
        if re.search("other driver|pass on your|not driving|🎉 Delivered:", turn.reply):
            for visit in turn.taken_off():
                if visit.driver == who:
                    self.stops.get(visit.route_id, set()).discard(visit.maker)
        for visit in turn.ticked():
            if visit.maker == who:
                self._hears_of_tick(visit)

    def _hears_of_tick(self, visit):
        """A collection also makes good an earlier visit that nobody ticked off."""
        promised = self.promised[visit.maker]
        self.ticks.add(visit.id)
        self._waiting = [other for other in self._waiting if other.id != visit.id]
        if self.awaits.get(visit.maker) == visit.day:
            del self.awaits[visit.maker]
        for day in [day for day in promised if day <= visit.day]:
            if day == visit.day or visit.collected:
                del promised[day]


def _span(day, minutes, due):
    """When the clocks go back an hour comes twice, and a range in it may mean either."""
    start, end = minutes
    starts = {moment(day, start, fold) for fold in (0, 1)}
    ends = {moment(day, m, fold) for m in (end, end - 1440) for fold in (0, 1)}
    spans = sorted(([a, b] for a in starts for b in ends if a < b), key=lambda s: (s[1] - s[0], s))
    fits = (s for s in spans if s[1] - s[0] < 12 * HOUR and any(s[0] <= at <= s[1] for at in due))
    return next(fits, spans[0])
