"""One shape for what people said and for what is stored, so that the two can be compared."""

from datetime import date

from tests.simulation.story import DAY, days, moment
from tests.simulation.town import DRIVERS, MAKERS

HORIZON = 24 * DAY  # series are spelled out this far past a story's first day


class Facts(dict):
    """Keys are a kind, then whom and when it is about. Times are (start, end) in minutes.

    home, excluded, capacity: name          hours: name, and a day, a weekday or None
    away, off, dated, series: name, day     closed: day
    destination, unticked, settle_hours
    """

    def hours(self, maker, day):
        own = self.get(("hours", maker, day)) or self.get(("hours", maker, day.weekday()))
        return own or self.get(("hours", maker, None)) or ((0, 1440),)

    def is_in(self, maker, day):
        return not self.get(("away", maker, day)) and not self.get(("closed", day))

    def shifts(self, driver, day):
        series = () if self.get(("off", driver, day)) else self.get(("series", driver, day))
        found = self.get(("dated", driver, day)) or series or ()
        return joined(found)

    def ahead(self, now, today):
        """All that still matters, without regard to how it came about."""
        dated = ("away", "off", "dated", "series", "closed")
        view = {key: value for key, value in self.items() if key[0] not in dated}
        view = {k: v for k, v in view.items() if not (isinstance(k[-1], date) and k[-1] < today)}
        for day in days(today, today + 14 * DAY):
            view["closed", day] = self.get(("closed", day))
            view |= {("away", name, day): self.get(("away", name, day)) for name in MAKERS}
        for _, name, day in {key for key in self if key[0] in ("dated", "series")}:
            if name in DRIVERS and today - DAY <= day <= today + 14 * DAY:
                left = [s for s in self.shifts(name, day) if day > today or moment(day, s[1]) > now]
                view["shifts", name, day] = left
        return {key: value for key, value in view.items() if value}


def joined(stretches):
    """In order, and as one where they overlap."""
    found = []
    for start, end in sorted(stretches):
        if found and start < found[-1][1]:
            start, end = found[-1][0], max(end, found.pop()[1])
        found.append((start, end))
    return tuple(found)


def differences(one, other):
    """In words, such as "away Ana 2026-12-21: True against None"."""
    keys = [key for key in one.keys() | other.keys() if one.get(key) != other.get(key)]
    return [
        f"{' '.join(map(str, key))}: {one.get(key)} against {other.get(key)}"
        for key in sorted(keys, key=str)
    ]
