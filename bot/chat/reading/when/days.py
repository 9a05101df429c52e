"""Days: relative, by weekday or by date. Each becomes a "day" token whose values are ordinals.

Further tags say that it repeats ("weekly"), that it is a range ("span"), that it names weekdays of
no week in particular ("any_week"), that its values are alternatives ("which_day"), or that no such
day exists ("bad_day").
"""

from contextlib import suppress
from datetime import date, datetime

from bot.chat.reading.tokens import Match, Rule, Token, any_has, merge

LONGEST_RANGE = 366
_SLIP = 60
"""A range that ends up to this many days before it starts is a slip, and does not end next year."""
_TIME_FOLLOWS = ("dash", "to", "until", "hour", "am", "pm", "oclock")
_LINK = "dash|to|until|and"
_STILL_LAST_NIGHT = 4
"""Before this hour, "tomorrow" may mean "after I have slept"."""
_DAY_IS_SPENT = 12
"""From this hour, today's own weekday means next week's."""


class Calendar:
    def __init__(
        self, now: datetime, night_doubt: bool, month_first: bool = False, no_hours: bool = False
    ) -> None:
        """With `no_hours` the text is known to hold only dates, so "10-14" is five days."""
        self._now = now
        self._month_leads = month_first
        self._no_hours = no_hours
        self._still_last_night = night_doubt and now.hour < _STILL_LAST_NIGHT
        self._today = now.toordinal()
        self._monday = self._today - now.weekday()

    def rules(self) -> list[Rule]:
        return [
            ("fortnightly", lambda match: _interval(match, 2)),
            ("every number week_unit|day_unit", _every_few),
            ("holiday", lambda m: self._date(m, m.parts[0].value % 100, m.parts[0].value // 100)),
            ("slashed", self._numeric),
            ("digits dash digits dash digits", self._dashed),
            ("digits dash digits of|from? digits|clock|decimal dash|to|until", self._before_hours),
            ("decimal of|from? digits|clock|decimal dash|to|until", self._before_hours),
            (
                f"day_number? number ordinal? {_LINK} the? number ordinal? of? month",
                self._two_of_month,
            ),
            ("month number ordinal? dash|to|until|and number ordinal?", self._month_then_two),
            ("day_number? number ordinal? of? month of? digits?", self._day_first),
            ("month the? number ordinal?", self._month_first),
            ("day_number? digits comma digits comma? digits? and digits", self._listed),
            ("day_number digits to_day|and digits", self._two_numbers),
            ("digits and digits", self._listed),
            ("digits ordinal? dash|to|until the? digits ordinal?", self._bare_range),
            ("day_number number ordinal?", self._day_number),
            ("digits ordinal", self._ordinal),
            ("until|back the? digits", self._bare_end),
            ("weekday of? or_morning", self._weekday_morning),
            ("today|tomorrow|overmorrow|yesterday", self._relative),
            ("every|this|next|last? weekday|weekend|workdays next|last?", self._weekday),
            ("daily|all_week", self._every_day),
            ("named after next", _week_later),
            ("in number|weak day_unit|week_unit|fortnight", self._in_days),
            ("next_week filler|the|of? day", lambda match: self._next_week(match, match.parts[2])),
            ("day of? the? next_week", lambda match: self._next_week(match, match.parts[0])),
            ("named the? digits", self._weekday_and_number),
            ("day dot dot dot? day", lambda match: _range(match, match.parts[0], match.parts[4])),
            ("between the? day and the? day", lambda m: _range(m, m.parts[2], m.parts[5])),
            ("named comma dated", _named_twice),
            ("day dash|to|until|of? the? day", _two_days),
            ("from|between the? span", lambda m: None if m.parts[0].has("after") else [m.parts[2]]),
        ]

    def _date(self, match: Match, day: int, month: int = 0, year: int = 0) -> list[Token]:
        ordinal = self._find(day, month, year)
        if ordinal is None:
            return match.into("day", "bad_day")
        return match.into(
            "day", "dated", *["yearless"] * (bool(month) and not year), values=[ordinal]
        )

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
                if earliest <= ordinal <= self._today + LONGEST_RANGE * (1 + self._no_hours):
                    return ordinal
        return None

    def _numeric(self, match: Match) -> list[Token]:
        values = match.parts[0].values
        if len(values) > 3 or (len(values) == 2 and 0 in values) or values[1] == 0:
            return match.into("day", "bad_day")
        if values[0] > 999 and len(values) == 3:
            return self._date(match, *values[::-1])
        return self._date(match, *self._day_and_month(*values[:2]), *values[2:])

    def _day_and_month(self, first: int, second: int) -> tuple[int, int]:
        """Where the month leads, "21/12" can still be only one date."""
        return (second, first) if self._month_leads and first <= 12 else (first, second)

    def _dashed(self, match: Match) -> list[Token] | None:
        day, _, month, _, year = match.parts
        if any(part.gap for part in match.parts[1:]) or not (day.value and month.value):
            return None
        return self._date(match, *self._day_and_month(day.value, month.value), year.value)

    def _day_first(self, match: Match) -> list[Token] | None:
        _, day, suffix, _, month, link, year = match.parts
        if suffix.gap and suffix.has("to"):  # Not the "to" of "4to", but that of "Dec 24 to Jan 2".
            return None
        if month.has("unsure", "weekday") and self._ends_hours(match):  # "9-13 may work"
            return None
        if year and year.value >= 2000:
            return self._date(match, day.value, month.values[-1], year.value)
        found = self._date(
            Match(match.parts[:5], match.before, match.after), day.value, month.values[-1]
        )
        return [*found, *filter(None, (link, year))]

    def _ends_hours(self, match: Match) -> bool:
        return match.before.has("dash", "to") and not (self._no_hours or match.before.has("to_day"))

    def _month_first(self, match: Match) -> list[Token] | None:
        month, _, day, suffix = match.parts
        if month.has("weekday") or match.after.has("am", "pm", "hour"):
            return None
        if suffix and suffix.gap:
            return [
                *self._date(Match(match.parts[:3], match.before, suffix), day.value, month.value),
                suffix,
            ]
        return self._date(match, day.value, month.value)

    def _two_of_month(self, match: Match) -> list[Token] | None:
        lead, first, _, link, _, second, _, _, month = match.parts
        if month.has("unsure", "weekday") and not (self._no_hours or lead):
            return None
        # The 13 of "9-13 until 1 March" is an hour, and the 24 of "Dec 24 to 2 Jan" has its month.
        if not lead and match.before.has("dash", "to", "month", "at"):
            return None
        listed = link.has("and") and not match.before.has("between")
        return self._span(match, first.value, second.value, month.values[-1], listed)

    def _month_then_two(self, match: Match) -> list[Token] | None:
        """As in "Dec 24-26"."""
        month, first, _, link, second, _ = match.parts
        if month.has("weekday") or match.after.has("month", *_TIME_FOLLOWS):
            return None
        if match.before.has("number", "of", "ordinal") and not match.before.has("day_number"):
            return None  # The month of "26 Dec 10-12" has its day.
        if first.value >= second.value or (month.has("unsure") and not self._no_hours):
            return None
        return self._span(match, first.value, second.value, month.value, link.has("and"))

    def _bare_range(self, match: Match) -> list[Token] | None:
        """The numbers of "24 to 28" are dates, since they cannot be hours."""
        first, suffix, _, article, second, last_suffix = match.parts
        if any_has([match.before, article], "of_the_clock"):
            return None
        ordinals = any(len(part.text) > 1 and not part.gap for part in (suffix, last_suffix))
        if match.before.has("day", "today", "tomorrow", "weekday", "dash", "to", "hour"):
            return None
        if (suffix or last_suffix) and not ordinals:
            return None
        if not (self._no_hours or ordinals or 24 < max(first.value, second.value) <= 31):
            return None
        return self._span(match, first.value, second.value, 0, False)

    def _bare_end(self, match: Match) -> list[Token] | None:
        lead, article, number = match.parts
        if article.has("of_the_clock") or not (self._no_hours or 24 < number.value <= 31):
            return None
        return [lead, *self._date(Match([number], lead, match.after), number.value)]

    def _two_numbers(self, match: Match) -> list[Token]:
        _, first, link, second = match.parts
        return self._span(match, first.value, second.value, 0, link.has("and"))

    def _listed(self, match: Match) -> list[Token] | None:
        """As in "28, 29 and 30": too many or too high to be hours."""
        numbers = [part.value for part in match.parts if part.has("digits")]
        if match.before.has("dash", "to", "between") or match.after.has(*_TIME_FOLLOWS, "month"):
            return None
        if not (match.parts[0].has("day_number") or match.after.has("of", "from", "comma")):
            return None
        days = [day for number in numbers if (day := self._find(number))]
        if len(days) < len(numbers) or days != sorted(days) or (len(days) < 3 and numbers[0] <= 24):
            return None
        return match.into("day", "dated", values=days)

    def _before_hours(self, match: Match) -> list[Token] | None:
        """A date such as "21-12" or "21.12" is told from hours by the hours that follow it."""
        *written, lead, start, link = match.parts
        day, month = (value for part in written for value in part.values)
        if self._month_leads and written[0].has("decimal"):
            day, month = self._day_and_month(day, month)
        if not (day > 12 >= month > 0):
            return None
        found = self._date(Match(written, match.before, lead), day, month)
        return [*found, *filter(None, (lead, start, link))]

    def _span(self, match: Match, first: int, last: int, month: int, ends: bool) -> list[Token]:
        start, stop = self._find(first, month), self._find(last, month)
        if month and first > last:  # "From 24 to 2 January" starts in December.
            start = stop and _nearest(first, range(stop, stop - 32, -1))
        elif start and not month:
            stop = _nearest(last, range(start, start + 32))
        if start is None or stop is None or not 0 <= stop - start <= 31:
            return match.into("day", "bad_day")
        if ends:
            return match.into("day", "dated", values=[start, stop])
        return match.into("day", "dated", "span", values=range(start, stop + 1))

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

    def _weekday_morning(self, match: Match) -> list[Token] | None:
        """The "mañana" of "martes mañana" is the morning, unless tomorrow is Tuesday."""
        weekday, _, word = match.parts
        if weekday.value == (self._now.weekday() + 1) % 7:
            return None
        return [weekday, merge([word], "morning")]

    def _weekday(self, match: Match) -> list[Token]:
        word = match.parts[1]
        weekdays = [5, 6] if word.has("weekend") else word.values[:1] or range(5)
        days = sorted(self._coming(weekday) for weekday in weekdays)
        if any_has(match.parts, "every", "plural"):
            return match.into("day", "weekly", "named", "any_week", values=days)
        loose = [] if any_has(match.parts, "this", "next") else ["any_week"]
        if any_has(match.parts, "last"):
            return match.into("day", values=[day - 7 for day in days])
        if word.has("weekend") and self._now.weekday() == 5:
            saturday = self._today + 7 * any_has(match.parts, "next")
            days = [saturday, saturday + 1]
        if len(days) > 1:
            return match.into("day", *loose, values=days)
        early = self._now.hour < _DAY_IS_SPENT
        if any_has(match.parts, "next"):
            if match.parts[0].text == "next" and days[0] < self._monday + 7:
                return match.into("day", "named", "which_day", values=[days[0], days[0] + 7])
        elif days[0] == self._today + 7 and (early or match.parts[0].has("this")):
            if early and match.parts[0].has("this"):
                return match.into("day", "named", values=[self._today])
            return match.into("day", "named", "which_day", *loose, values=[self._today, days[0]])
        return match.into("day", "named", *loose, values=days)

    def _in_days(self, match: Match) -> list[Token]:
        _, number, unit = match.parts
        count = number.value * (14 if unit.has("fortnight") else 7 if unit.has("week_unit") else 1)
        if count > 366:
            return match.into("day", "bad_day")
        return match.into("day", "relative", values=[self._today + count])

    def _coming(self, weekday: int) -> int:
        return self._today + (weekday - self._now.weekday() - 1) % 7 + 1

    def _every_day(self, match: Match) -> list[Token]:
        if match.parts[0].has("daily"):
            week = range(self._today + 1, self._today + 8)
            return match.into("day", "weekly", "any_week", values=week)
        return match.into("day", values=range(self._today + 1, self._coming(6) + 1))

    def _next_week(self, match: Match, day: Token) -> list[Token] | None:
        if day.has("dated", "relative", "bad_day") or match.before.has("from"):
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
    ranged = link or last.has("span") or match.after.has("dash", "to", "until")
    if ranged and first.has("weekly") and not last.has("named"):
        return None  # The date of "every Monday until 1 March" limits the series.
    weekly = ["weekly"] if any_has(match.parts, "weekly") else []
    dashed = (link.has("dash") or last.gap == "-") and first.has("named") == last.has("named")
    if dashed or link.has("to", "until"):
        return _range(match, first, last)
    kinds = [token.tags & {"named", "dated", "relative"} for token in (first, last)]
    if (kinds[0] == kinds[1] and not link.has("of")) or not all(kinds):
        return None
    named, exact = (first, last) if first.has("named") else (last, first)
    period = 7 if named.has("named") else 10**7
    agreed = [day for day in exact.values if (day - named.value) % period == 0]
    if agreed:
        return match.into("day", *weekly, values=agreed)
    return match.into("day", "which_day", values=[first.value, last.value])


def _named_twice(match: Match) -> list[Token] | None:
    """As in "Friday (6/7)"."""
    weekday, _, exact = match.parts
    if weekday.has("weekly") or exact.has("span") or (exact.value - weekday.value) % 7:
        return None
    return [exact]


def _week_later(match: Match) -> list[Token] | None:
    """People disagree on "Friday after next"."""
    day = match.parts[0].values[-1]
    return match.into("day", "which_day", values=[day + 7, day + 14])


def _range(match: Match, first: Token, last: Token) -> list[Token]:
    days = [] if any_has(match.parts, "bad_day") else days_between(first.values[0], last)
    if first.has("which_day"):
        days = days and days_between(first.values[-1], last)
    if not days:
        return match.into("day", "bad_day")
    tags = {"weekly"} & (first.tags | last.tags) | {"any_week"} & first.tags & last.tags
    # A weekday that ends a range is the first one after its start, so it is never in doubt.
    if first.has("which_day") or (last.has("which_day") and not last.has("any_week")):
        tags.add("which_day")
    return match.into("day", "span", *tags, values=days)


def days_between(start: int, last: Token) -> list[int]:
    """Both ends included. Empty if the range is reversed or too long."""
    stop = last.values[-1]
    if last.has("named") and (last.has("any_week") or stop < start):
        stop = start + (stop - start) % 7
    elif last.has("yearless") and stop < start - _SLIP:
        day = date.fromordinal(stop)
        with suppress(ValueError):
            stop = day.replace(year=day.year + 1).toordinal()
    return list(range(start, stop + 1)) if stop - start < LONGEST_RANGE else []


def _nearest(day: int, ordinals: range) -> int | None:
    return next((ordinal for ordinal in ordinals if date.fromordinal(ordinal).day == day), None)


def _interval(match: Match, weeks: int) -> list[Token]:
    return match.into("interval", values=[weeks]) + match.into("every")


def _every_few(match: Match) -> list[Token] | None:
    """As in "every 3 weeks". "Cada 15 días" is every other week."""
    every, count, unit = match.parts
    weeks = count.value if unit.has("week_unit") else {7: 1, 14: 2, 15: 2}.get(count.value, 0)
    return _interval(match, weeks) if 0 < weeks <= 8 and not every.has("the") else None


def dates_of(tokens: list[Token]) -> tuple[date, ...]:
    ordinals = {value for token in tokens if token.has("day") for value in token.values}
    return tuple(map(date.fromordinal, sorted(ordinals)))
