"""Whether the words around days and hours make them something other than an offer."""

from itertools import pairwise

from bot.chat.reading.tokens import NOTHING, Token, any_has
from bot.chat.reading.when.offering import HOURS
from bot.chat.reading.when.refusals import parts

_PLACED = ("start", "end", "at_time")
_LEFT_OVER = ("number", "half", "quarter", "hour", "next_week", "vague", "back", "fortnight")


def without_counts(tokens: list[Token]) -> list[Token]:
    """Drop the clauses in which a number counts something, as "20 face shields for tomorrow"."""
    return [token for part in parts(tokens) if not counts_things(part) for token in part]


def counts_things(tokens: list[Token]) -> bool:
    words = [token for token in tokens if not token.has("of")]
    of_driving = any_has(tokens, "can", "cannot", "time")
    of_things = any_has(tokens, "unknown", "making", "plus")
    for token, following in pairwise([*words, NOTHING]):
        if not token.has("bare", "weak"):
            continue
        if token.has("weak"):
            counted = following.has("unknown") and not of_driving
        elif token.has(*_PLACED):
            counted = following.has("unknown") and following.text.endswith("s")
        else:
            counted = of_things
        if counted:
            return True
    return False


def says_something_else(tokens: list[Token]) -> bool:
    if any_has(tokens, "except", "instead_of", "making", *_LEFT_OVER):
        return True
    words = [token for token in tokens if not token.has("of")]
    for token, following in pairwise([*words, NOTHING]):
        if token.has("until", "not_until", "from") and following.has("day"):
            return True
        # A lone "20" need not be an hour, and "10-15 rice" is no range of them.
        if token.has("bare") and (not token.has(*_PLACED) or following.has("unknown")):
            return True
    if not any_has(tokens, "can"):
        if any_has(tokens, "busy", "fetch"):
            return True
        if not any_has(tokens, "time", "duration") and any_has(tokens, "unknown", "chat", "thanks"):
            return True
    return any(_is_other_talk(part) for part in parts(tokens) if any_has(part, "day", *HOURS))


def _is_other_talk(part: list[Token]) -> bool:
    """Unknown words pass only beside a plain "I can" with hours."""
    if any_has(part, "busy", "question", "ask", "ask_open"):
        return True
    offered = any(token.has("can") and not token.has("chat") for token in part)
    return any_has(part, "unknown") and not (offered and any_has(part, "time", "duration"))
