"""What each person believes of the plan, from the messages on their phone."""

import re

from tests.simulation import reading
from tests.simulation.reading import DATE, SPAN
from tests.simulation.story import day_of, moment
from tests.simulation.town import DRIVERS, MAKERS

_PROMISE = rf"(?:A driver will collect|A driver collects|New time:).* {DATE}, {SPAN}"
_OFF = rf"collection on {DATE} is off|No driver (?:can|will) come.*"
_STOP = r"^\d+\. \d\d:\d\d · (\w+) · |^(?:✅|✖️) \d+\. (\w+) · "


class Told:
    def __init__(self):
        self.promised = {name: {} for name in MAKERS}  # day: from and until, or None for "next"
        self.refused = {name: set() for name in MAKERS}  # days on which no driver comes
        self.awaits = {}  # the day whose plan a maker was told to expect news of
        self.held_back = set()  # makers who know that an unticked stop keeps them out of plans
        self.stops = {}  # route id: the makers whom its driver believes to be on it
        self.places = {name: set() for name in DRIVERS}  # with the day that each was given for

    def follow(self, turn):
        for name, messages in turn.news.items():
            for message in messages:
                if name in MAKERS:
                    self._maker_reads(name, message, turn)
                if name in DRIVERS:
                    self._driver_reads(name, message, turn)
        self._own_doing(turn)

    def _maker_reads(self, name, message, turn):
        text, today, promised = message.text, day_of(message.date), self.promised[name]
        if re.search("You have nothing waiting|updated your stock: nothing", text):
            promised.clear()
        if re.match("✅ Collected: |Nothing was collected|🎉 Delivered to", text):
            ticked = [v for v in turn.ticked() if v.maker == name]
            for visit in ticked:
                promised.pop(visit.day, None)
        for words in re.findall(_OFF, text):
            for day in reading.dates(words, today):
                promised.pop(day, None)
                self.refused[name].add(day)
        for words in re.findall(_PROMISE, text):
            day = reading.dates(words, today)[0]
            promised[day] = [moment(day, minute) for minute in reading.span(words)]
        if "You are next!" in text:
            own = [v.day for v in turn.after.open if v.maker == name and v.route.under_way]
            promised[max(own, default=today)] = None
        if words := re.search(f"(?:I plan|next plan, for) {DATE}", text):
            self.awaits[name] = reading.dates(words[0], today)[0]
            self.held_back.discard(name)
        if re.search("Did a driver collect|never ticked off", text):
            self.held_back.add(name)

    def _driver_reads(self, name, message, turn):
        text, today = message.text, day_of(message.date)
        own = [route for route in turn.after.routes.values() if route.driver == name]
        for gone in re.findall(r"^Removed: (.*)|Stop \d+, (\w+), has been settled", text, re.M):
            for route in own:
                self.stops.get(route.id, set()).difference_update(re.findall(r"\w+", "".join(gone)))
        if words := re.search(rf"Your route for {DATE}( is cancelled)?", text):
            day = reading.dates(words[0], today)[0]
            listed = {"".join(names) for names in re.findall(_STOP, text, re.M)}
            routes = [route for route in own if route.day == day]
            # Of two routes on one day, it is about the one that it describes best.
            route = min(routes, key=lambda r: self._misfit(r, listed, turn.after))
            self.stops[route.id] = listed
        self.places[name] |= reading.places(message)

    def _misfit(self, route, listed, stored):
        on_it = {v.maker for v in stored.open if v.route is route}
        return len(on_it ^ listed), self.stops.get(route.id, set()) == listed

    def _own_doing(self, turn):
        """Someone who ticks or gives up a stop, and has that confirmed, needs no notice of it."""
        who = turn.deed.who if turn.deed else None
        if re.search("other driver|pass on your|not driving", turn.reply):
            for visit in turn.taken_off():
                if visit.driver == who:
                    self.stops.get(visit.route_id, set()).discard(visit.maker)
        for visit in turn.ticked():
            if visit.maker == who:
                self.promised[who].pop(visit.day, None)
