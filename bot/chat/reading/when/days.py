"""Days: relative, by weekday or by date. Each becomes a "day" token whose values are ordinals.

Further tags say that it repeats ("weekly"), that its values are alternatives ("which_day"), or
that no such day exists ("bad_day").
"""

from contextlib import suppress
from datetime import date, datetime

from bot.chat.reading.tokens import Match, Rule, Token, any_has

_TIME_FOLLOWS = ("dash", "to", "until", "hour", "am", "pm", "oclock")
_STILL_LAST_NIGHT = 4
"""Before this hour, "tomorrow" may mean "after I have slept"."""
_DAY_IS_SPENT = 12
"""From this hour, today's own weekday means next week's."""


class Calendar:
    def __init__(self, now: datetime, night_doubt: bool) -> None:
        self._now = now
        self._still_last_night = night_doubt and now.hour < _STILL_LAST_NIGHT
        self._today = now.toordinal()
        self._monday = self._today - now.weekday()

    def rules(self) -> list[Rule]:
        return [
            ("slashed", self._numeric),
            ("digits dash digits dash digits", self._dashed),
            ("digits dash digits of|from? digits|clock|decimal dash|to|until", self._before_hours),
            ("decimal of|from? digits|clock|decimal dash|to|until", self._before_hours),
            ("day_number? number dash|to|and the? number ordinal? of? month", self._two_of_month),
            ("day_number? number ordinal? of? month of? digits?", self._day_first),
            ("month the? number ordinal?", self._month_first),
            ("day_number digits to_day|and digits", self._two_numbers),
            ("day_number number ordinal?", self._day_number),
            ("digits ordinal", self._ordinal),
            ("today|tomorrow|overmorrow|yesterday", self._relative),
            ("every|this|next|last? weekday|weekend|workdays next|last?", self._weekday),
            ("daily|all_week", self._every_day),
            ("in number days", self._in_days),
            ("next_week on|the|of? day", lambda match: self._next_week(match, match.parts[2])),
            ("day of? the? next_week", lambda match: self._next_week(match, match.parts[0])),
            ("named the? digits", self._weekday_and_number),
            ("day dash|to|until|of? the? day", _two_days),
        ]

    def _date(self, match: Match, day: int, month: int = 0, year: int = 0) -> list[Token]:
        ordinal = self._find(day, month, year)
        if ordinal is None:
            return match.into("day", "bad_day")
        return match.into("day", "dated", values=[ordinal])

    def _find(self, day: int, month: int = 0, year: int = 0) -> int | None:
        """The nearest such date. One just gone by is a slip, not a date next year."""
        now = self._now
        if year:
            options = [(year + 2000 if year < 100 else year, month)]
        elif month:
            options = [(now.year + step, month) for step in (-1, 0, 1)]
        else:
            months = range(now.year * 12 + now.month - 1, now.year * 12 + now.month + 2)
            options = [(count // 12, count % 12 + 1) for count in months]
        earliest = 0 if year else self._today - (180 if month else 3)
        for in_year, in_month in options:
            with suppress(ValueError, OverflowError):
                ordinal = date(in_year, in_month, day).toordinal()
                if earliest <= ordinal <= self._today + 366:
                    return ordinal
        return None

    def _numeric(self, match: Match) -> list[Token]:
        values = match.parts[0].values
        if len(values) > 3 or (len(values) == 2 and 0 in values) or values[1] == 0:
            return match.into("day", "bad_day")
        return self._date(
            match, *(values[::-1] if values[0] > 999 and len(values) == 3 else values)
        )

    def _dashed(self, match: Match) -> list[Token] | None:
        day, _, month, _, year = match.parts
        if any(part.gap for part in match.parts[1:]) or not month.value:
            return None
        return self._date(match, day.value, month.value, year.value)

    def _day_first(self, match: Match) -> list[Token] | None:
        _, day, _, _, month, link, year = match.parts
        if month.has("unsure") and match.before.has("dash", "to"):  # "9-13 may work"
            return None
        if year and year.value >= 2000:
            return self._date(match, day.value, month.value, year.value)
        found = self._date(
            Match(match.parts[:5], match.before, match.after), day.value, month.value
        )
        return [*found, *filter(None, (link, year))]

    def _month_first(self, match: Match) -> list[Token] | None:
        month, _, day, _ = match.parts
        if month.has("weekday") or match.after.has("am", "pm", "hour"):
            return None
        return self._date(match, day.value, month.value)

    def _two_of_month(self, match: Match) -> list[Token] | None:
        _, first, link, _, second, _, _, month = match.parts
        if month.has("unsure", "weekday"):
            return None
        return self._span(match, first.value, second.value, month.value, link.has("and"))

    def _two_numbers(self, match: Match) -> list[Token]:
        _, first, link, second = match.parts
        return self._span(match, first.value, second.value, 0, link.has("and"))

    def _before_hours(self, match: Match) -> list[Token] | None:
        """A date such as "21-12" or "21.12" is told from hours by the hours that follow it."""
        *written, lead, start, link = match.parts
        day, month = (value for part in written for value in part.values)
        if not (day > 12 >= month > 0):
            return None
        found = self._date(Match(written, match.before, lead), day, month)
        return [*found, *filter(None, (lead, start, link))]

    def _span(self, match: Match, first: int, last: int, month: int, ends: bool) -> list[Token]:
        start, stop = self._find(first, month), self._find(last, month)
        if start is None or stop is None or not 0 <= stop - start <= 31:
            return match.into("day", "bad_day")
        return match.into("day", "dated", values=[start, stop] if ends else range(start, stop + 1))

    def _day_number(self, match: Match) -> list[Token] | None:
        return (
            None if match.after.has("am", "pm", "hour") else self._date(match, match.parts[1].value)
        )

    def _ordinal(self, match: Match) -> list[Token] | None:
        day, suffix = match.parts
        return self._date(match, day.value) if not suffix.gap and len(suffix.text) > 1 else None

    def _relative(self, match: Match) -> list[Token]:
        word = match.parts[0]
        steps = {"overmorrow": 2, "today": 0, "tomorrow": 1, "yesterday": -1}
        day = self._today + next(step for tag, step in steps.items() if word.has(tag))
        if day > self._today and self._still_last_night:
            return match.into("day", "which_day", "relative", values=[day - 1, day])
        part = word.tags & {"morning", "afternoon", "evening"}
        return match.into("day", "relative", values=[day]) + (match.into(*part) if part else [])

    def _weekday(self, match: Match) -> list[Token]:
        word = match.parts[1]
        weekdays = [5, 6] if word.has("weekend") else word.values or range(5)
        days = sorted(self._coming(weekday) for weekday in weekdays)
        if any_has(match.parts, "every", "plural"):
            return match.into("day", "weekly", "named", values=days)
        if any_has(match.parts, "last"):
            return match.into("day", values=[day - 7 for day in days])
        if len(days) > 1:
            return match.into("day", values=days)
        if any_has(match.parts, "next"):
            if match.parts[0].text == "next" and days[0] < self._monday + 7:
                return match.into("day", "named", "which_day", values=[days[0], days[0] + 7])
        elif days[0] == self._today + 7 and self._now.hour < _DAY_IS_SPENT:
            if match.parts[0].has("this"):
                return match.into("day", "named", values=[self._today])
            return match.into("day", "named", "which_day", values=[self._today, days[0]])
        return match.into("day", "named", values=days)

    def _in_days(self, match: Match) -> list[Token]:
        count = match.parts[1].value
        if count > 366:
            return match.into("day", "bad_day")
        return match.into("day", "relative", values=[self._today + count])

    def _coming(self, weekday: int) -> int:
        return self._today + (weekday - self._now.weekday() - 1) % 7 + 1

    def _every_day(self, match: Match) -> list[Token]:
        if match.parts[0].has("daily"):
            return match.into("day", "weekly", values=range(self._today + 1, self._today + 8))
        return match.into("day", values=range(self._today + 1, self._coming(6) + 1))

    def _next_week(self, match: Match, day: Token) -> list[Token] | None:
        if day.has("dated", "relative", "bad_day"):
            return None
        days = {self._monday + 7 + (value - self._monday) % 7 for value in day.values}
        return match.into("day", "named", values=sorted(days))

    def _weekday_and_number(self, match: Match) -> list[Token] | None:
        """The number of "Monday 21" is a date if that falls on a Monday."""
        weekday, _, number = match.parts
        if (match.after.has(*_TIME_FOLLOWS) and number.value <= 24) or len(number.text) > 2:
            return None
        ordinal = self._find(number.value)
        if ordinal is not None and (ordinal - weekday.value) % 7 == 0:
            return match.into("day", "dated", values=[ordinal])
        if number.value <= 12:
            return None
        return match.into("day", "which_day", values=filter(None, [weekday.value, ordinal]))


def _two_days(match: Match) -> list[Token] | None:
    """A range such as "Monday to Friday", or one day named twice, as in "tomorrow Monday"."""
    first, link, _, last = match.parts
    if any_has(match.parts, "bad_day"):
        return None
    weekly = ["weekly"] if any_has(match.parts, "weekly") else []
    dashed = (link.has("dash") or last.gap == "-") and first.has("named") == last.has("named")
    if dashed or link.has("to", "until"):
        days = _between(first, last)
        unsure = ["which_day"] if any_has(match.parts, "which_day") else []
        return (
            match.into("day", *weekly, *unsure, values=days)
            if days
            else match.into("day", "bad_day")
        )
    kinds = [token.tags & {"named", "dated", "relative"} for token in (first, last)]
    if (kinds[0] == kinds[1] and not link.has("of")) or not all(kinds):
        return None
    named, exact = (first, last) if first.has("named") else (last, first)
    period = 7 if named.has("named") else 10**7
    agreed = [day for day in exact.values if (day - named.value) % period == 0]
    if agreed:
        return match.into("day", *weekly, values=agreed)
    return match.into("day", "which_day", values=[first.value, last.value])


def _between(first: Token, last: Token) -> list[int]:
    start = first.values[-1]
    length = (last.value - start) % 7 if last.has("named") else last.value - start
    return list(range(start, start + min(length, 62) + 1))
