"""One shape for what people said and for what is stored, so that the two can be compared."""

from tests.simulation.story import DAY, days, moment
from tests.simulation.town import DRIVERS, MAKERS

HORIZON = 24 * DAY  # series are spelled out this far past a story's first day


class Facts(dict):
    """Keys are a kind, then whom and when it is about. Times are (start, end) in minutes.

    home, excluded, urgent, pinned: name       hours: name, weekday
    away, dated, series: name, day             closed: day              destination
    """

    def hours(self, maker, day):
        return self.get(("hours", maker, day.weekday())) or ((0, 1440),)

    def is_in(self, maker, day):
        return not self.get(("away", maker, day)) and not self.get(("closed", day))

    def shifts(self, driver, day):
        dated = self.get(("dated", driver, day))
        return tuple(sorted(self.get(("series", driver, day)) or () if dated is None else dated))

    def ahead(self, now, today):
        """All that still matters, without regard to how it came about."""
        kinds = ("home", "excluded", "destination", "hours")
        view = {key: value for key, value in self.items() if key[0] in kinds}
        for day in days(today, today + 14 * DAY):
            view["closed", day] = self.get(("closed", day))
            view |= {("away", name, day): self.get(("away", name, day)) for name in MAKERS}
            for name in DRIVERS:
                left = [s for s in self.shifts(name, day) if moment(day, s[1]) > now]
                view["shifts", name, day] = left
        return {key: value for key, value in view.items() if value}


def differences(one, other):
    """In words, such as "away Ana 2026-12-21: True against None"."""
    return [
        f"{' '.join(map(str, key))}: {one.get(key)} against {other.get(key)}"
        for key in sorted(one.keys() | other.keys(), key=str)
        if one.get(key) != other.get(key)
    ]
