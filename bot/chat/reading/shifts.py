"""Reading when a driver can drive, and other days and hours."""

from datetime import date, datetime, time
from itertools import pairwise

from bot.chat.reading.numerals import join_number_words, tag_digits
from bot.chat.reading.small_talk import NAMES, SmallTalk, is_small_talk
from bot.chat.reading.tokens import Token, any_has, rewrite, split
from bot.chat.reading.vocabulary import vocabulary
from bot.chat.reading.when.day_parts import named_part
from bot.chat.reading.when.days import Calendar, dates_of
from bot.chat.reading.when.home import HomeHours, home_hours
from bot.chat.reading.when.hours import clock, literal, resolve, split_hours
from bot.chat.reading.when.intent import (
    CHECKING,
    counts_things,
    has_leftovers,
    says_something_else,
    without_counts,
)
from bot.chat.reading.when.offering import HOURS, draft, in_order
from bot.chat.reading.when.offers import Offer, Offers, ShiftDoubt, Withdrawal
from bot.chat.reading.when.periods import Periods, is_only_days
from bot.chat.reading.when.refusals import NEGATIONS, hours_refused, is_plain_refusal, parts
from bot.chat.reading.when.replacing import REPLACED_HOURS, as_well, moves_a_day, with_day_corrected
from bot.chat.reading.when.series import Series, split_series
from bot.chat.reading.when.stretches import WHOLE_DAY
from bot.chat.reading.when.times import QUARTERS, TIMES, from_now

__all__ = [
    "HomeHours",
    "Offer",
    "Offers",
    "ShiftDoubt",
    "SmallTalk",
    "Withdrawal",
    "read_clock",
    "read_dates",
    "read_days",
    "read_home_hours",
    "read_hours",
    "read_shifts",
]

_MAX_GUESSES = 6
_NOT_AT_HOME = ("except", "away", "duration", "vague", "slashed")
_OPEN_ENDED = ("next_week", "from", "until", "not_until", "back", "number")


def read_shifts(
    text: str, now: datetime, *, night_doubt: bool = True, month_first: bool = False
) -> Offers | Withdrawal | ShiftDoubt | SmallTalk:
    """Read a message in any mix of languages. `now` is the local time at which it was written.

    With `month_first`, here and below, "1/2" is 2 January.
    """
    if is_small_talk(_words(text)):
        return SmallTalk()
    tokens = _days(text, Calendar(now, night_doubt, month_first))
    series = None
    if any_has(tokens, *NEGATIONS):
        tokens = rewrite(tokens, Periods(now).rules())
    else:
        tokens, series = split_series(tokens, now)
    tokens = rewrite(from_now(tokens, now), [*TIMES, CHECKING])
    if any(map(counts_things, parts(tokens))):
        rest = without_counts(tokens)
        whole = any_has(rest, "day") and any_has(rest, "end") and not any_has(rest, *NEGATIONS)
        return ShiftDoubt("unclear", tuple(draft(rest, now).offers[:_MAX_GUESSES] if whole else ()))
    if any_has(tokens, *NEGATIONS):
        return _refusal(tokens, now)
    if not any_has(tokens, "day", *HOURS):
        if any_has(tokens, "unsure"):
            return ShiftDoubt("unsure")
        if not any_has(tokens, "can", "next_week") or any_has(tokens, "unknown", "question"):
            return ShiftDoubt("unclear")
    return _offers(tokens, series, now)


def read_days(text: str, now: datetime, *, month_first: bool = False) -> tuple[date, ...]:
    """The days named, in order; none if one is doubtful or only ends a range. They may be past."""
    tokens = _days(text, Calendar(now, True, month_first))
    words = [token for token in tokens if not token.has("the", "filler") or token.has("day")]
    ends = any(a.has("until", "not_until", "back") and b.has("day") for a, b in pairwise(words))
    return () if ends or any_has(tokens, "bad_day", "which_day") else dates_of(tokens)


def read_dates(text: str, now: datetime, *, month_first: bool = False) -> tuple[date, ...]:
    """Every date meant, with ranges expanded; none unless all of the text is understood."""
    tokens = _days(text, Calendar(now, True, month_first, no_hours=True))
    tokens = rewrite(tokens, Periods(now).rules())
    return dates_of(tokens) if is_only_days(tokens) else ()


def read_home_hours(
    text: str, now: datetime, *, month_first: bool = False
) -> tuple[HomeHours, ...]:
    """When someone is at home, by weekday or date; nothing unless all of the text is understood."""
    tokens = _days(text, Calendar(now, True, month_first))
    return home_hours(rewrite(tokens, [*Periods(now).weeks(), *TIMES]))


def read_hours(text: str) -> tuple[time, time] | None:
    """One stretch of the day, such as "10-14" or "after 10". Open ends are 00:00 and 23:59."""
    tokens = rewrite(_words(text), [QUARTERS, *TIMES])
    if any_has(tokens, *NEGATIONS, *_NOT_AT_HOME) or counts_things(tokens):
        return None
    times = [token for token in tokens if token.has("time")]
    if not times:
        return (time.min, time(23, 59)) if any_has(tokens, "all_day", "any_time") else None
    if len(split_hours(times)) > 1 or not all(token.has("start", "end") for token in times):
        return None
    hours = resolve(tokens)
    return (clock(hours.start or 0), clock(hours.end or 24 * 60)) if hours and hours.sure else None


def read_clock(text: str) -> time | None:
    """One time of day, taken as typed: "8" is 08:00."""
    tokens = [t for t in _words(text) if not t.has("stop")]
    # Leading with "at" makes "6h" a time and not a length.
    tokens = rewrite([Token("at", tags=frozenset({"at"})), *tokens], [QUARTERS, *TIMES])
    rest = [token for token in tokens if not token.has("at", "the")]
    minutes = literal(rest[0]) if len(rest) == 1 and rest[0].has("time") else None
    return None if minutes is None else clock(minutes % (24 * 60))


def _words(text: str) -> list[Token]:
    return rewrite(join_number_words(vocabulary("shifts").tag(tag_digits(split(text)))), NAMES)


def _days(text: str, calendar: Calendar) -> list[Token]:
    return rewrite(_words(text), [QUARTERS, *calendar.rules()])


def _refusal(tokens: list[Token], now: datetime) -> Withdrawal | ShiftDoubt:
    if any_has(tokens, "unsure"):
        return ShiftDoubt("unsure")
    between = hours_refused(tokens)
    asks = any_has(tokens, "ask", "ask_open", "instead")
    if between is None or asks or not is_plain_refusal(tokens):
        positive = [t for part in parts(tokens) if not any_has(part, *NEGATIONS) for t in part]
        if any_has(tokens, "cannot") and _gives_only_the_day(positive, tokens):
            dates = tuple(day for day in dates_of(tokens) if day >= now.date())
            return ShiftDoubt("unclear", likeliest=Withdrawal(dates) if dates else None)
        guesses = draft(positive, now).offers if any_has(positive, "day") else []
        return ShiftDoubt("unclear", tuple(guesses[:_MAX_GUESSES]))
    weekly = any_has(tokens, "weekly")
    if any_has(tokens, "bad_day", "which_day", *_OPEN_ENDED) or (
        weekly and any_has(tokens, "period")
    ):
        return ShiftDoubt("no_day")
    if any(day.has("day") and max(day.values) < now.toordinal() for day in tokens):
        return ShiftDoubt("past")
    dates = tuple(day for day in dates_of(tokens) if day >= now.date())
    part = "" if any_has(tokens, "time") else named_part(tokens)
    found = Withdrawal(dates, weekly, None if between == WHOLE_DAY else between, part)
    return ShiftDoubt("unclear", likeliest=found) if has_leftovers(tokens, refusal=True) else found


def _gives_only_the_day(positive: list[Token], tokens: list[Token]) -> bool:
    """The reason in "something came up on Monday, I can't drive" holds the day refused."""
    offered = any_has(positive, "can", "but", "chat", "bad_day", "which_day", "weekly", *HOURS)
    return not offered and bool(dates_of(positive)) and dates_of(positive) == dates_of(tokens)


def _offers(tokens: list[Token], series: Series | None, now: datetime) -> Offers | ShiftDoubt:
    tokens = with_day_corrected(rewrite(tokens, REPLACED_HOURS))
    found = draft(tokens, now)
    offers = series.first_dates(found.offers) if series else found.offers
    guesses = tuple(offers[:_MAX_GUESSES])
    if any_has(tokens, "unsure", "or"):
        return ShiftDoubt("unsure", guesses)
    if says_something_else(tokens) or moves_a_day(tokens):
        unrelated = any_has(tokens, "unknown") and not any_has(tokens, "can", "time", "duration")
        return ShiftDoubt("unclear", () if unrelated or any_has(tokens, "making") else guesses)
    for reason in ("bad_time", "no_day", "past", "unclear"):
        if reason in found.faults:
            return ShiftDoubt(reason, guesses)
    if not offers or (any_has(tokens, "weekly") and any_has(tokens, "dated", "relative")):
        return ShiftDoubt("unclear", guesses)
    ordered = in_order(offers)
    last = series.last_date(ordered[0].day) if series else None
    if last and last < ordered[-1].day:
        return ShiftDoubt("unclear", guesses)
    meant = Offers(ordered, bool(series), series.every if series else 1, last, as_well(tokens))
    return ShiftDoubt("unclear", guesses, meant) if has_leftovers(tokens) else meant
