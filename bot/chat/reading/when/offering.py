"""Matching the days of a message with its hours."""

from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from itertools import groupby, pairwise

from bot.chat.reading.tokens import Token, any_has
from bot.chat.reading.when.hours import Hours, clock, resolve_each, split_hours
from bot.chat.reading.when.offers import Offer

HOURS = ("time", "duration", "morning", "afternoon", "evening", "pm", "all_day")
_USUAL_MORNING, _USUAL_AFTERNOON, _USUAL_EVENING = (9, 8, 10), (15, 16, 17), (18, 19, 20)
_NOON, _PART_OF_A_DAY = 12 * 60, 3 * 60
_MOST_STRETCHES, _MOST_DAYS = 4, 63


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
        stretches = list(zip(split_hours(times), resolve_each(times, overnight=True), strict=True))
        if len(stretches) > _MOST_STRETCHES or len(ordinals) > _MOST_DAYS:
            result.faults.add("unclear")
        # The likelier half of "dentist at 10, so I can 3 to 5".
        stretches.sort(key=lambda stretch: not any_has(stretch[0], "start", "end", "duration"))
        options = [o for group, hours in stretches[:6] for o in _options(group, hours, result)]
        for ordinal in ordinals[:_MOST_DAYS]:
            result.offers += [_offer(ordinal, hours) for hours in options]
    # The "nou" of "nou del vespre" is an hour that was not read as one.
    if not any_has(tokens, "time") and any(
        t.has("weak") and t.value > 1 for t in tokens if t.values
    ):
        result.faults.add("bad_time")
    morning_is_over = now.hour >= 13 and any_has(tokens, "morning") and not any_has(tokens, "time")
    if morning_is_over and any(offer.day == now.date() for offer in result.offers[:1]):
        return Draft(faults={"past"})
    offers = list(dict.fromkeys(result.offers))
    result.offers = [offer for offer in offers if not _is_past(offer, now)]
    if len(result.offers) < len(offers) and not result.faults:
        result.faults.add("past")
    if any(_clash(*pair) for pair in pairwise(in_order(offers))):
        result.faults.add("unclear")
    return result


def in_order(offers: list[Offer]) -> tuple[Offer, ...]:
    return tuple(sorted(offers, key=lambda offer: (offer.day, offer.start or time.min)))


def _clash(first: Offer, second: Offer) -> bool:
    """Two offers share a day only if both are whole and do not overlap."""
    if first.start is None or second.start is None or not (first.minutes and second.minutes):
        return first.day == second.day
    apart = datetime.combine(second.day, second.start) - datetime.combine(first.day, first.start)
    return apart < timedelta(minutes=first.minutes)


def runs(tokens: list[Token], *hours: str) -> tuple[list[list[Token]], list[list[Token]]]:
    """The runs of days, and the runs of hours that part them."""
    marks = [token for token in tokens if token.has("day", *HOURS, *hours)]
    found = [list(run) for _, run in groupby(marks, lambda token: token.has("day"))]
    return [r for r in found if r[0].has("day")], [r for r in found if not r[0].has("day")]


def _pairs(tokens: list[Token], result: Draft) -> list[tuple[list[Token], list[Token]]]:
    """Runs of days, each with the run of hours after it, or before it if hours come first."""
    days, times = runs(tokens)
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


def _options(group: list[Token], hours: Hours | None, result: Draft) -> list[Hours]:
    if hours is None or not hours.sure:
        result.faults.add("bad_time")
        return [hours] if hours else []
    if hours.end and hours.end <= _NOON and any_has(group, "afternoon", "evening"):
        result.faults.add("unclear")  # "9-12 and the afternoon"
    late = any_has(group, "afternoon", "evening", "pm") and not any_has(group, "morning")
    if hours.start is not None or (hours.end is None and not late):
        return [hours]
    usual = _USUAL_EVENING if any_has(group, "evening") else _USUAL_AFTERNOON
    one_part = not (any_has(group, "evening") and any_has(group, "afternoon"))
    if hours.end is None and hours.length is None and one_part:
        # These hours are within anyone's idea of an afternoon, or of an evening.
        return [Hours(usual[0] * 60, length=_PART_OF_A_DAY)]
    result.faults.add("bad_time")  # "Until 12" needs a start.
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
