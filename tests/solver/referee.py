"""Judges a plan, and finds the best there is, from a day file's fields. Uses no solver code."""

import math
from typing import NamedTuple

import numpy as np

_MATRICES = {"car": "travel_minutes", "bicycle": "bicycle_minutes", "foot": "foot_minutes"}
_ESTIMATES = {"car": (3.0, 0.75), "bicycle": (5.5, 1), "foot": (14.5, 1)}
_SLACK = 1e-7


class Partial(NamedTuple):
    """A route up to its latest stop, not yet served. Less is better in every field."""

    moving: float  # minutes without the waits
    ready: float  # the clock, on leaving as early as may be
    haste: float  # minus the latest departure that misses no window
    load: float
    busy: float  # the longest service at this address


class Referee:
    def __init__(self, day):
        self.day, self.stops, self.drivers = day, day["stops"], day["drivers"]
        own = [d[end] for d in self.drivers for end in ("origin", "destination") if d[end]]
        self.points = [day["origin"], *self.stops, day["destination"], *day["centres"], *own]
        self.centres = [len(self.stops) + 1 + n for n in range(1 + len(day["centres"]))]
        lat, lon = np.radians([[point["lat"], point["lon"]] for point in self.points]).T
        across = np.cos(lat[:, None]) * np.cos(lat) * np.sin((lon[:, None] - lon) / 2) ** 2
        self.km = 12742 * np.arcsin(np.sqrt(np.sin((lat[:, None] - lat) / 2) ** 2 + across))
        self.address = self._addresses()
        self.travel = {mode: self._minutes(mode, self.address).tolist() for mode in _MATRICES}

    def best(self):
        """The most must-visit stops, then the most reward, then the least minutes."""
        covered = {0: 0.0}
        for driver in self.drivers:
            own = self._quickest(driver)
            for done, spent in list(covered.items()):
                for more, minutes in own.items():
                    if not done & more and spent + minutes < covered.get(done | more, math.inf):
                        covered[done | more] = spent + minutes
        merit, minutes = max((self._merit(done), -spent) for done, spent in covered.items())
        return merit, -minutes

    def judge(self, plan):
        """As `best`, for a plan. Raises if it breaks a term."""
        rows = [self._row(name) for route in plan["routes"] for name in route["stops"]]
        minutes = [float(self.durations(route)[0]) for route in plan["routes"]]
        if len(set(rows)) < len(rows) or math.inf in minutes:
            raise ValueError("a stop is visited twice, or a route breaks its terms")
        return self._merit(sum(1 << row for row in rows)), sum(minutes)

    def durations(self, route, runs=0):
        """Driven as the plan says: once on base times, or under field noise. Infinite if late."""
        driver = next(each for each in self.drivers if each["id"] == route["driver"])
        travel, spreads, rng = (
            self.travel[driver["mode"]],
            self.day["spreads"],
            np.random.default_rng(7),
        )

        def noise(spread):
            sigma = math.sqrt(math.log(1 + spread**2))
            return rng.lognormal(-(sigma**2) / 2, sigma, runs) if runs else np.ones(1)

        traffic = noise(spreads["route"] if driver["spread"] is None else driver["spread"])
        leaves = (
            driver["start_minutes"] if driver["end_minutes"] is None else route["start_minutes"]
        )
        clock, here, busy, load = leaves + 0 * traffic, self._start(driver), 0, driver["load"]
        fine = np.full(len(clock), leaves >= driver["start_minutes"])

        def to(row):
            leg = travel[here][row] * traffic * noise(spreads["leg"])
            return clock + driver["pace"] * (busy * noise(spreads["service"]) + leg), row, 0

        unloads = {each["before"]: each["centre"] for each in route["unloads"] or ()}
        for name in route["stops"]:
            row, stop = self._row(name), self.stops[self._row(name) - 1]
            if name in unloads:
                clock, here, _ = to(
                    next(c for c in self.centres if self.points[c] == unloads[name])
                )
                busy, load = self.day["unload_minutes"], 0
            if not self._together(here, row):
                clock, _, busy = to(row)
            second = name in (route["second_windows"] or ())
            opens, closes = stop["second_window" if second else "window"] or (0, math.inf)
            clock, here, load = np.maximum(clock, opens), row, load + stop["load"]
            busy = max(busy, self._service(stop))
            fine &= (clock <= closes + _SLACK) & self._may_take(driver, stop, load)
        clock, *_ = to(min(self._ends(driver), key=lambda end: travel[here][end]))
        fine &= clock <= min(leaves + self._limit(driver), self._finish(driver)) + _SLACK
        return np.where(fine, clock - leaves, math.inf)

    def _quickest(self, driver):
        """By set of stops. Tries every order, window and unloading, but drops a beaten start."""
        start, found = driver["start_minutes"], {}
        first = Partial(0, start, -self._last_departure(driver), driver["load"], 0)
        level = {(0, self._start(driver), False): [first]}
        while level:
            longer = {}
            for (done, here, unloaded), partials in level.items():
                for row, stop in enumerate(self.stops, 1):
                    if not done >> row & 1 and (stop["reward"] or stop["must_visit"]):
                        for unloads, new in self._steps(driver, partials, here, row):
                            _keep(longer, (done | 1 << row, row, unloaded or unloads), new)
            for (done, here, unloaded), partials in longer.items():
                # Only a route with more than a carload unloads on the way.
                load = driver["load"] + sum(stop["load"] for stop in self._chosen(done))
                if not unloaded or load > driver["capacity"]:
                    least = min(self._ended(driver, partial, here) for partial in partials)
                    found[done] = min(least, found.get(done, math.inf))
            level = longer
        return {done: minutes for done, minutes in found.items() if minutes < math.inf}

    def _steps(self, driver, partials, here, row):
        stop, travel = self.stops[row - 1], self.travel[driver["mode"]]
        legs = [(False, None if self._together(here, row) else travel[here][row])]
        if self.day["unload_minutes"] is not None and driver["capacity"] is not None:
            via = min(travel[here][centre] + travel[centre][row] for centre in self.centres)
            legs.append((True, via + self.day["unload_minutes"]))
        windows = [stop["window"] or (0, math.inf), *filter(None, [stop["second_window"]])]
        limit, finish, service = self._limit(driver), self._finish(driver), self._service(stop)
        for old in partials:
            for unloads, leg in legs:
                load = stop["load"] + (0 if unloads else old.load)
                if not self._may_take(driver, stop, load):
                    continue
                step = 0 if leg is None else driver["pace"] * (old.busy + leg)
                moving, busy = old.moving + step, max(service, old.busy if leg is None else 0)
                for opens, closes in windows:
                    ready, haste = max(old.ready + step, opens), max(old.haste, moving - closes)
                    if (
                        ready <= min(closes, finish) + _SLACK
                        and max(moving, ready + haste) <= limit
                    ):
                        yield unloads, Partial(moving, ready, haste, load, busy)

    def _ended(self, driver, partial, here):
        home = min(self.travel[driver["mode"]][here][end] for end in self._ends(driver))
        step = driver["pace"] * (partial.busy + home)
        minutes = max(partial.moving, partial.ready + partial.haste) + step
        in_time = partial.ready + step <= self._finish(driver) + _SLACK
        return minutes if in_time and minutes <= self._limit(driver) + _SLACK else math.inf

    def _addresses(self):
        """By row, the row whose times it has."""
        rows, reach = list(range(len(self.points))), self.day["same_address_metres"] / 1000
        car = self._minutes("car", rows) / self.day["slowdown"]
        for row in range(1, len(self.stops) + 1 if reach else 0):
            near = [
                other
                for other in range(1, row)
                if rows[other] == other and self.km[row, other] <= reach
                if min(car[row, other], car[other, row]) <= 2
            ]
            rows[row] = min(near, key=lambda other: self.km[row, other], default=row)
        return rows

    def _minutes(self, mode, rows):
        scale, power = _ESTIMATES[mode]
        minutes = np.where(self.km > 0, 0.2 + scale * self.km**power, 0)
        if self.day[_MATRICES[mode]] is not None:
            minutes = np.array(self.day[_MATRICES[mode]], dtype=float)
            minutes[np.isnan(minutes)] = math.inf
            np.fill_diagonal(minutes, 0)
        return self.day["slowdown"] * minutes[np.ix_(rows, rows)]

    def _together(self, one, other):
        same = self.km[self.address[one], self.address[other]] == 0
        apart = self.travel["car"][one][other] + self.travel["car"][other][one]
        return 1 <= one <= len(self.stops) and same and not apart

    def _may_take(self, driver, stop, load):
        room = math.inf if driver["capacity"] is None else driver["capacity"]
        return stop["driver"] in (None, driver["id"]) and (load <= room or not stop["load"])

    def _chosen(self, done):
        return [stop for row, stop in enumerate(self.stops, 1) if done >> row & 1]

    def _merit(self, done):
        stops = self._chosen(done)
        return sum(stop["must_visit"] for stop in stops), sum(stop["reward"] for stop in stops)

    def _row(self, name):
        return 1 + [stop["id"] for stop in self.stops].index(name)

    def _own_row(self, point):
        return next(row for row, each in enumerate(self.points) if each is point)

    def _start(self, driver):
        return self._own_row(driver["origin"]) if driver["origin"] else 0

    def _ends(self, driver):
        return [self._own_row(driver["destination"])] if driver["destination"] else self.centres

    def _service(self, stop):
        own = stop["service_minutes"]
        return self.day["service_minutes"] if own is None else own

    def _limit(self, driver):
        return self.day["max_minutes"] if driver["max_minutes"] is None else driver["max_minutes"]

    def _last_departure(self, driver):
        return driver["start_minutes"] if driver["end_minutes"] is None else driver["end_minutes"]

    def _finish(self, driver):
        fixed = driver["start_minutes"] + self._limit(driver)
        return fixed if driver["end_minutes"] is None else driver["end_minutes"]


def _keep(table, key, new):
    def beats(one, other):
        return all(a <= b for a, b in zip(one, other, strict=True))

    kept = table.setdefault(key, [])
    if not any(beats(old, new) for old in kept):
        kept[:] = [*(old for old in kept if not beats(new, old)), new]
