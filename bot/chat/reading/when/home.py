"""When a maker is at home: every day, on some weekdays or on some dates."""

from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from bot.chat.reading.tokens import Token, any_has
from bot.chat.reading.when.days import dates_of
from bot.chat.reading.when.offering import HOURS, runs
from bot.chat.reading.when.refusals import parts
from bot.chat.reading.when.stretches import (
    AT_HOME,
    AWAY,
    WHOLE_DAY,
    Stretch,
    merged,
    outside,
    stretches,
)

_HOURS = (*HOURS, "any_time")
_OUT = ("not", "cannot", "absent", "except")
_JOINS = ("filler", "the", "of", "and", "or", "for", "in", "to", "be", "at", "from", "with")
_HARMLESS = ("comma", "stop", "but", "colon", "dash", "slash", "home", "can", "every", "greeting")
_DOUBTFUL = ("bad_day", "interval", "unsure", "number", "vague", "onwards", "week_unit")
_WEEK = tuple(range(7))


@dataclass(frozen=True)
class HomeHours:
    """With neither weekdays nor dates, it holds every day."""

    stretches: tuple[tuple[int, int], ...]
    """Minutes after midnight, sorted and merged. Empty if they are not at home at all."""
    weekdays: tuple[int, ...] = ()
    """Monday is 0."""
    dates: tuple[date, ...] = ()


class _Doubtful(Exception):
    pass


def home_hours(tokens: list[Token]) -> tuple[HomeHours, ...]:
    known = ("day", *_HOURS, *_OUT, *_JOINS, *_HARMLESS, "about")
    if any_has(tokens, *_DOUBTFUL) or not all(token.has(*known) for token in tokens):
        return ()
    words = [token for token in tokens if not token.has("the")]
    if any(a.has("from") and b.has("day") for a, b in pairwise(words)):
        return ()
    at_home, out = _sides(tokens)
    try:
        found = _at_home(at_home)
        for part in out:
            found = _without(found, part)
    except _Doubtful:
        return ()
    return _joined(found)


def _sides(tokens: list[Token]) -> tuple[list[list[Token]], list[list[Token]]]:
    """The clauses that say when they are in, and those that say when they are out."""
    clauses = [piece for part in parts(tokens) for piece in _cut(part)]
    out = [clause for clause in clauses if any_has(clause, *_OUT)]
    return [clause for clause in clauses if clause not in out], out


def _cut(part: list[Token]) -> list[list[Token]]:
    """Parts "9-13 not Sundays", and takes the Sunday out of "daily except Sunday 9-13"."""
    index = next((i for i, token in enumerate(part) if token.has(*_OUT)), 0)
    before, after = part[:index], part[index:]
    if after[0].has("except") and any_has(before, "day") and not any_has(before, *_HOURS):
        stop = next((i for i, token in enumerate(after) if token.has(*_HOURS)), len(after))
        if any_has(after[:stop], "day"):
            return [before + after[stop:], after[:stop]]
    if after[0].has("except") or (any_has(before, *_HOURS) and any_has(after, "day")):
        return [before, after]
    return [part]


def _at_home(clauses: list[list[Token]]) -> list[HomeHours]:
    clauses = [clause for clause in clauses if any_has(clause, "day", *_HOURS)]
    tokens = [token for clause in clauses for token in clause]
    days, times = runs(tokens, "any_time")
    only = _says_only(tokens)
    if not times and len(days) == 1 and (only or len(dates_of(tokens)) == 7):
        found = _on(days[0], (WHOLE_DAY,))
    else:
        if clauses and not any_has(clauses[0], "day") and len(times) > len(days):
            days.insert(0, [])  # "9-13, Saturday 16-19" starts with the other days' hours.
        elif len(days) == 1 and len(clauses) == 1:
            times = [[token for run in times for token in run]]
        if len(days) != len(times) or [] in times:
            raise _Doubtful
        pairs = zip(days, times, strict=True)
        found = [h for d, t in pairs for h in _on(d, _sure(t, AT_HOME, daily=not d))]
    if only and all(hours.weekdays for hours in found):
        named = {weekday for hours in found for weekday in hours.weekdays}
        others = tuple(weekday for weekday in _WEEK if weekday not in named)
        found += [HomeHours((), others)] if others else []
    return found


def _says_only(tokens: list[Token]) -> bool:
    """As in "only on Saturdays" and "weekends only", but not "Saturdays only 16-19"."""
    marks = [token for token in tokens if token.has("only", "day", *_HOURS)]
    ends = [marks[:2], marks[:-3:-1]] if len(marks) > 1 else []
    return any(first.has("only") and second.has("day") for first, second in ends)


def _without(found: list[HomeHours], clause: list[Token]) -> list[HomeHours]:
    days, times = runs(clause, "any_time")
    negations = sum(token.has(*_OUT) and not token.has("nor") for token in clause)
    if len(days) > 1 or len(times) > 1 or not (days or times) or negations > 1:
        raise _Doubtful
    left = outside(_sure(times[0], AWAY)) if times else ()
    new = _on(days[0] if days else [], left)
    if not times:
        closed = {weekday for hours in new for weekday in hours.weekdays}
        return [kept for hours in found for kept in _not_on(hours, closed)] + new
    said = [stretch for hours in found for stretch in hours.stretches]
    if said and not days and merged([*said, *left]) == left:  # "Mornings, not afternoons"
        return found
    if any(hours != HomeHours((WHOLE_DAY,)) for hours in found):
        raise _Doubtful
    return new


def _not_on(hours: HomeHours, closed: set[int]) -> list[HomeHours]:
    weekdays = tuple(weekday for weekday in hours.weekdays if weekday not in closed)
    if hours.weekdays and not weekdays:
        raise _Doubtful
    return [HomeHours(hours.stretches, weekdays, hours.dates)]


def _sure(
    times: list[Token], usual: dict[str, Stretch], daily: bool = False
) -> tuple[Stretch, ...]:
    if not (found := stretches(times, usual, daily)):
        raise _Doubtful
    return found


def _on(days: list[Token], hours: tuple[Stretch, ...]) -> list[HomeHours]:
    repeating = [day for day in days if day.has("any_week")]
    dated = [day for day in days if not day.has("any_week")]
    if any_has(dated, "which_day", "weekly") or (any_has(dated, "span") and repeating):
        raise _Doubtful
    if dated and repeating and not any_has(repeating, "weekly"):  # "Tomorrow and Saturday"
        dated, repeating = days, []
    weekdays = tuple(sorted({day.weekday() for day in dates_of(repeating)}))
    found = (
        [HomeHours(hours, () if weekdays == _WEEK else weekdays)] if repeating or not days else []
    )
    return found + ([HomeHours(hours, dates=dates_of(dated))] if dated else [])


def _joined(found: list[HomeHours]) -> tuple[HomeHours, ...]:
    """One entry for each set of days, as "Monday 9-11, Monday 16-19" names it twice."""
    by_days: dict[tuple[tuple[int, ...], tuple[date, ...]], list[Stretch]] = {}
    for hours in found:
        by_days.setdefault((hours.weekdays, hours.dates), []).extend(hours.stretches)
    return tuple(HomeHours(merged(said), *days) for days, said in by_days.items())
