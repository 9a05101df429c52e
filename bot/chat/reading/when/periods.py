"""Runs of days given by an end or a length: "until Friday", "next week", "for 3 days".

Each becomes a "day" token tagged "period".
"""

from collections.abc import Iterable
from datetime import date, datetime

from bot.chat.reading.tokens import Match, Rule, Token, any_has
from bot.chat.reading.when.days import LONGEST_RANGE, days_between

_BESIDE_DAYS = ("filler", "the", "of", "and", "for", "in", "be", "comma", "stop", "absent")
_NOT_BESIDE_DAYS = ("bad_day", "which_day", "weekly", "every", "week_unit", "any_time", "onwards")


class Periods:
    def __init__(self, now: datetime) -> None:
        self._today = now.toordinal()
        self._monday = self._today - now.weekday()

    def weeks(self) -> list[Rule]:
        # Said on a Sunday, "this week" is the one about to start.
        sunday = self._monday + (13 if self._today == self._monday + 6 else 6)
        coming = range(self._monday + 7, self._monday + 14)
        return [
            ("next_week", lambda match: _period(match, coming, "whole_week")),
            ("this_week", lambda m: _period(m, range(self._today, sunday + 1), "whole_week")),
        ]

    def rules(self) -> list[Rule]:
        return [
            *self.weeks(),
            ("next? number|weak|couple day_unit|week_unit|fortnight|month_unit", self._length),
            ("from? the? day for? length", lambda m: _counted(m, m.parts[2], m.parts[4])),
            ("length from the? day", lambda m: _counted(m, m.parts[3], m.parts[0])),
            ("until_tomorrow", lambda match: _period(match, [self._today, self._today + 1])),
            ("from? the? day comma|and? filler? back filler? the? day", self._leaving_and_back),
            ("until|back filler? the? day", self._until),
        ]

    def _length(self, match: Match) -> list[Token] | None:
        following, count, unit = match.parts
        if match.before.has("in", "every") and not match.before.has("the"):
            return None
        start, number = self._today + bool(following), 2 if count.has("couple") else count.value
        days = number * (14 if unit.has("fortnight") else 7 if unit.has("week_unit") else 1)
        if unit.has("month_unit"):
            days = _days_in_months(date.fromordinal(start), min(number, 13))
        return _period(match, range(start, start + days) if days <= LONGEST_RANGE else (), "length")

    def _until(self, match: Match) -> list[Token] | None:
        lead, _, _, last = match.parts
        if last.has("bad_day", "weekly") or (last.has("which_day") and not last.has("any_week")):
            return None
        if last.has("whole_week"):
            # "Until next week" names no day to come back on.
            return _period(match, range(self._today, last.value) if lead.has("back") else ())
        # Nobody is away "until Monday" for the rest of a Monday.
        days = days_between(self._today + last.has("any_week"), last)
        stop = days[-1] + (not lead.has("back", "before")) if days else 0
        too_long = stop - self._today > LONGEST_RANGE
        return _period(match, () if too_long else range(self._today, stop), "open_start")

    def _leaving_and_back(self, match: Match) -> list[Token] | None:
        first, last = match.parts[2], match.parts[-1]
        if any_has(match.parts, "bad_day", "which_day", "weekly", "after"):
            return None
        return _period(match, days_between(first.value, last)[:-1])


def is_only_days(tokens: list[Token]) -> bool:
    """Whether the days are sure, and every other word is one that adds nothing to them."""
    if any_has(tokens, *_NOT_BESIDE_DAYS, "until", "from", "to"):
        return False
    return all(token.has("day", *_BESIDE_DAYS) for token in tokens)


def _period(match: Match, days: Iterable[int], *tags: str) -> list[Token]:
    found = list(days)
    if not found:
        return match.into("day", "bad_day")
    return match.into("day", "span", "period", *tags, values=found)


def _counted(match: Match, first: Token, length: Token) -> list[Token] | None:
    if first.has("bad_day", "which_day", "weekly", "length") or any_has(match.parts, "after"):
        return None
    return _period(match, range(first.value, first.value + len(length.values)))


def _days_in_months(start: date, months: int) -> int:
    year, month = divmod(start.year * 12 + start.month - 1 + months, 12)
    return (date(year, month + 1, 1) - start.replace(day=1)).days
