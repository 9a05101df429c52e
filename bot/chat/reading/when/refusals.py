"""Telling a plain "I can't" from a message that mixes yes and no."""

from itertools import pairwise, takewhile

from bot.chat.reading.tokens import NOTHING, Token, any_has
from bot.chat.reading.when.hours import PARTS_OF_DAY
from bot.chat.reading.when.offering import runs
from bot.chat.reading.when.stretches import AWAY, WHOLE_DAY, stretches

NEGATIONS = ("not", "cannot")
_BREAKS = ("comma", "stop", "but", "because", "ask")


def parts(tokens: list[Token]) -> list[list[Token]]:
    found: list[list[Token]] = [[]]
    for token in tokens:
        if token.has("ask") or not token.has(*_BREAKS):
            found[-1].append(token)
        if token.has(*_BREAKS):
            found.append([])
    return [part for part in found if part]


def is_plain_refusal(tokens: list[Token]) -> bool:
    """Whether the message withdraws every day it names."""
    if any_has(tokens, "duration", "early", "except", "vague", "interval") or _says_yes(tokens):
        return False
    for part in parts(tokens):
        # "No shields tomorrow" and "I can't print tomorrow" are not about driving.
        if any_has(part, *NEGATIONS, "day") and not _is_about_driving(part):
            return False
    if not any_has(tokens, "day"):
        return any_has(tokens, "cannot") and not any_has(
            tokens, "next_week", "week", "month", "unknown"
        )
    return _covers_every_day(tokens)


def hours_refused(tokens: list[Token]) -> tuple[int, int] | None:
    """The one stretch that a refusal names: the whole day if none, and None if it is unclear."""
    said = [part for part in parts(tokens) if any_has(part, "time", *PARTS_OF_DAY)]
    if not said:
        return WHOLE_DAY
    days, times = runs(tokens)
    if len(said) > 1 or len(days) != 1 or not any_has(said[0], *NEGATIONS):
        return None
    if any_has(said[0], "unknown", "busy", "having"):  # The hours may be the dentist's.
        return None
    found = stretches([token for run in times for token in run], AWAY)
    return found[0] if len(found) == 1 else None


def _is_about_driving(part: list[Token]) -> bool:
    # The "make" of "can't make tomorrow" has no object but the day.
    if any(
        a.has("making") and not (a.has("attend") and b.has("day"))
        for a, b in pairwise([*part, NOTHING])
    ):
        return False
    if not any_has(part, "cannot"):
        return not any_has(part, "unknown", "busy", "having", "fetch")

    refusal = next(index for index, token in enumerate(part) if token.has("cannot"))
    if (
        any_has(part, "cancel") and sum(token.has(*NEGATIONS) for token in part) > 1
    ):  # "Don't cancel."
        return False
    said = takewhile(lambda token: not token.has("excuse", "day"), part[refusal + 1 :])
    following = [token for token in said if not token.has("filler", "the", "in")]

    return not any_has(following[:1], "unknown", "busy")


def _says_yes(tokens: list[Token]) -> bool:
    negated = seen_day = False
    for token in tokens:
        if token.has(*NEGATIONS):
            negated = True
        elif token.has("day", *_BREAKS):
            negated, seen_day = False, seen_day or token.has("day")
        elif token.has("can") and not negated and (seen_day or not token.has("chat")):
            return True
    return False


def _covers_every_day(tokens: list[Token]) -> bool:
    """In "Monday no, Tuesday" the days stand on both sides of the one "no"."""
    marks = [token for token in tokens if token.has("day", *NEGATIONS)]
    runs = sum(a.has("day") and not b.has("day") for a, b in pairwise(marks))
    runs += marks[-1].has("day")
    if runs > sum(token.has(*NEGATIONS) for token in marks):
        return False
    with_days = [part for part in parts(tokens) if any_has(part, "day")]
    if all(any_has(part, *NEGATIONS) for part in with_days):
        return True
    if len(with_days) == 1:  # "No, tomorrow" is a correction; "tomorrow, no" a refusal.
        return any_has(tokens, "cannot") or marks[0].has("day")
    is_list = any_has(with_days[-1], "and", "or", *NEGATIONS)
    return is_list and any_has(tokens, "cannot") and not any_has(tokens, "but")
