"""Reading when a driver can drive, and other days and hours."""

from datetime import date, datetime, time

from bot.chat.reading.numerals import join_number_words, tag_digits
from bot.chat.reading.small_talk import NAMES, SmallTalk, is_small_talk
from bot.chat.reading.tokens import Token, any_has, rewrite, split
from bot.chat.reading.vocabulary import vocabulary
from bot.chat.reading.when.days import Calendar
from bot.chat.reading.when.hours import clock, literal, resolve, split_hours
from bot.chat.reading.when.intent import counts_things, says_something_else, without_counts
from bot.chat.reading.when.offering import HOURS, Draft, draft
from bot.chat.reading.when.offers import Offer, Offers, ShiftDoubt, Withdrawal
from bot.chat.reading.when.refusals import NEGATIONS, is_plain_refusal, parts
from bot.chat.reading.when.times import QUARTERS, TIMES

__all__ = [
    "Offer",
    "Offers",
    "ShiftDoubt",
    "SmallTalk",
    "Withdrawal",
    "read_clock",
    "read_days",
    "read_hours",
    "read_shifts",
]

_MAX_GUESSES = 6
_NOT_AT_HOME = ("except", "away", "duration", "vague", "slashed")
_OPEN_ENDED = ("next_week", "from", "until", "not_until")


def read_shifts(
    text: str, now: datetime, *, night_doubt: bool = True
) -> Offers | Withdrawal | ShiftDoubt | SmallTalk:
    """Read a message in any mix of languages. `now` is the local time at which it was written."""
    if is_small_talk(_words(text)):
        return SmallTalk()
    tokens = rewrite(_days(text, now, night_doubt), TIMES)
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
    return _offers(tokens, draft(tokens, now))


def read_days(text: str, now: datetime) -> tuple[date, ...]:
    """The days named, in order; none if one is doubtful. They may lie in the past."""
    days = [token for token in _days(text, now) if token.has("day")]
    return () if any_has(days, "bad_day", "which_day") else _dates(days)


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


def _dates(days: list[Token]) -> tuple[date, ...]:
    return tuple(map(date.fromordinal, sorted({value for day in days for value in day.values})))


def _days(text: str, now: datetime, night_doubt: bool = True) -> list[Token]:
    return rewrite(_words(text), [QUARTERS, *Calendar(now, night_doubt).rules()])


def _refusal(tokens: list[Token], now: datetime) -> Withdrawal | ShiftDoubt:
    days = [token for token in tokens if token.has("day")]
    if any_has(tokens, "unsure"):
        return ShiftDoubt("unsure")
    if not is_plain_refusal(tokens) or any_has(tokens, "ask", "ask_open", "instead"):
        positive = [t for part in parts(tokens) if not any_has(part, *NEGATIONS) for t in part]
        guesses = draft(positive, now).offers if any_has(positive, "day") else []
        return ShiftDoubt("unclear", tuple(guesses[:_MAX_GUESSES]))
    if any_has(days, "bad_day", "which_day") or any_has(tokens, *_OPEN_ENDED):
        return ShiftDoubt("no_day")
    dates = _dates(days)
    if dates and dates[0] < now.date():
        return ShiftDoubt("past")
    return Withdrawal(dates, weekly=any_has(days, "weekly"))


def _offers(tokens: list[Token], found: Draft) -> Offers | ShiftDoubt:
    guesses = tuple(found.offers[:_MAX_GUESSES])
    days = [token for token in tokens if token.has("day")]
    if any_has(tokens, "unsure", "or"):
        return ShiftDoubt("unsure", guesses)
    if says_something_else(tokens):
        unrelated = any_has(tokens, "unknown") and not any_has(tokens, "can", "time", "duration")
        return ShiftDoubt("unclear", () if unrelated or any_has(tokens, "making") else guesses)
    for reason in ("bad_time", "no_day", "past", "unclear"):
        if reason in found.faults:
            return ShiftDoubt(reason, guesses)
    repeats = [day.has("weekly") for day in days]
    if not found.offers or (any(repeats) and any_has(days, "dated", "relative")):
        return ShiftDoubt("unclear", guesses)
    weekly = any(repeats) or any(t.has("every") and not t.has("the") for t in tokens)
    return Offers(tuple(sorted(found.offers, key=lambda offer: offer.day)), weekly)
