"""Matching the days of a message with its hours."""

from dataclasses import dataclass, field
from datetime import date, datetime
from itertools import groupby

from bot.chat.reading.tokens import Token, any_has
from bot.chat.reading.when.hours import Hours, clock, resolve, split_hours
from bot.chat.reading.when.offers import Offer

HOURS = ("time", "duration", "morning", "afternoon", "evening", "pm", "all_day")
_USUAL_MORNING, _USUAL_AFTERNOON, _USUAL_EVENING = (9, 8, 10), (15, 16, 17), (18, 19, 20)


@dataclass
class Draft:
    offers: list[Offer] = field(default_factory=list)
    faults: set[str] = field(default_factory=set)
    """Reasons for doubt."""


def draft(tokens: list[Token], now: datetime) -> Draft:
    """Every offer that the days and hours may make, whatever the words around them say."""
    result = Draft()
    for days, times in _pairs(tokens, result):
        if any_has(days, "bad_day"):
            result.faults.add("no_day")
        if any_has(days, "which_day"):
            result.faults.add("unclear")
        ordinals = [ordinal for day in days for ordinal in day.values]
        if not days:
            result.faults.add("no_day")
            ordinals = [now.toordinal() + step for step in (1, 0, 2)]
        options = [hours for group in split_hours(times)[:6] for hours in _options(group, result)]
        for ordinal in ordinals:
            result.offers += [_offer(ordinal, hours) for hours in options]
    morning_is_over = now.hour >= 13 and any_has(tokens, "morning") and not any_has(tokens, "time")
    if morning_is_over and any(offer.day == now.date() for offer in result.offers[:1]):
        return Draft(faults={"past"})
    offers = list(dict.fromkeys(result.offers))
    result.offers = [offer for offer in offers if not _is_past(offer, now)]
    if len(result.offers) < len(offers) and not result.faults:
        result.faults.add("past")
    if len({offer.day for offer in offers}) < len(offers):
        result.faults.add("unclear")
    return result


def _pairs(tokens: list[Token], result: Draft) -> list[tuple[list[Token], list[Token]]]:
    """Runs of days, each with the run of hours after it, or before it if hours come first."""
    marks = [token for token in tokens if token.has("day", *HOURS)]
    runs = [list(run) for _, run in groupby(marks, lambda token: token.has("day"))]
    days = [run for run in runs if run[0].has("day")]
    times = [run for run in runs if not run[0].has("day")]
    if len(days) <= 1:
        return [(days[0] if days else [], [token for run in times for token in run])]
    if len(days) == len(times):
        pairs = list(zip(days, times, strict=True))
        # "Monday morning and Tuesday morning, 9-13" gives the hours once.
        if any_has(times[-1], "time") and not any(any_has(run, "time") for run in times[:-1]):
            result.faults.add("unclear")
        return pairs
    if len(days) < len(times) or not any_has(tokens, "same"):
        result.faults.add("unclear")
    return [(run, times[min(index, len(times) - 1)]) for index, run in enumerate(days)]


def _options(group: list[Token], result: Draft) -> list[Hours]:
    hours = resolve(group)
    if hours is None or not hours.sure:
        result.faults.add("bad_time")
        return [hours] if hours else []
    late = any_has(group, "afternoon", "evening", "pm") and not any_has(group, "morning")
    if hours.start is not None or (hours.end is None and not late):
        return [hours]
    # The usual start would be wrong for "in the afternoon", and is needed for "until 12".
    result.faults.add("bad_time")
    usual = _USUAL_EVENING if any_has(group, "evening") else _USUAL_AFTERNOON
    starts = [hour * 60 for hour in (usual if late else _USUAL_MORNING)]
    if hours.end is None:
        return [Hours(start, length=hours.length) for start in starts]
    return [Hours(start, length=hours.end - start) for start in starts if start < hours.end]


def _offer(ordinal: int, hours: Hours) -> Offer:
    start = None if hours.start is None else clock(hours.start)
    return Offer(date.fromordinal(ordinal), start, hours.length)


def _is_past(offer: Offer, now: datetime) -> bool:
    """A shift that began within the last half hour still counts."""
    if offer.day != now.date() or offer.start is None:
        return offer.day < now.date()
    return (now.hour - offer.start.hour) * 60 + now.minute - offer.start.minute > 30
