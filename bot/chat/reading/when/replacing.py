"""Whether an offer is beside a driver's earlier one or in its place."""

from bot.chat.reading.tokens import Rule, Token, any_has
from bot.chat.reading.when.days import dates_of
from bot.chat.reading.when.offering import runs

REPLACED_HOURS: list[Rule] = [
    ("instead_of of|from? the? start end", lambda match: match.into("instead")),
]
"""Drops the old hours from "16-20 instead of 8-11"."""


def with_day_corrected(tokens: list[Token]) -> list[Token]:
    """As in "Tuesday 9-12, sorry, I mean Wednesday"."""
    days = [index for index, token in enumerate(tokens) if token.has("day")]
    if len(days) != 2 or len(runs(tokens)[1]) > 1 or any_has(tokens, "as_well", "same", "and"):
        return tokens
    first, second = days
    lead = second
    while tokens[lead - 1].has("correction", "comma", "stop", "the", "no") and lead - 1 > first:
        lead -= 1
    if not any_has(tokens[lead:second], "correction"):
        return tokens
    return [*tokens[:first], tokens[second], *tokens[first + 1 : lead], *tokens[second + 1 :]]


def as_well(tokens: list[Token]) -> bool | None:
    days, times = runs(tokens)
    # The "too" of "Monday 9-13 and Friday too" only repeats the hours.
    adds = any_has(tokens, "as_well") and len(days) <= max(len(times), 1)
    replaces = any_has(tokens, "instead", "change", "better")
    return None if adds == replaces else adds


def moves_a_day(tokens: list[Token]) -> bool:
    """Whether a day is given up for another, as in "change Monday to Tuesday"."""
    if len(dates_of(tokens)) > 1:
        return any_has(tokens, "instead", "change")
    return any_has(tokens, "instead") and not any_has(tokens, "time")
