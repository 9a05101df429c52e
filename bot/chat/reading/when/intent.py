"""Whether the words around days and hours make them something other than an offer."""

from itertools import pairwise

from bot.chat.reading.tokens import NOTHING, Match, Rule, Token, any_has
from bot.chat.reading.when.offering import HOURS
from bot.chat.reading.when.refusals import parts

_PLACED = ("start", "end", "at_time")
_LEFT_OVER = ("number", "half", "quarter", "hour", "next_week", "vague", "back", "fortnight")
_EXPLAINED = (
    *("day", *HOURS, "can", "every", "interval", "same", "as_well", "instead", "any_time", "this"),
    *("filler", "the", "of", "and", "but", "to", "for", "with", "in", "be", "at", "from", "until"),
    *("between", "about", "because", "greeting", "chat", "thanks", "weak", "home"),
    *("comma", "stop", "colon", "dash", "slash", "ask", "ask_open", "day_number", "introduction"),
)
_OF_A_SHIFT = ("can", "duration", "end")
_IN_A_REFUSAL = ("not", "cannot", "busy", "absent", "excuse", "or", "having", "attend")


def _checking(match: Match) -> list[Token] | None:
    return match.into("chat") if not match.after else None


CHECKING: Rule = ("ask_open? checking ask ask?", _checking)
"""Drops the "ok?" that ends an offer."""


def has_leftovers(tokens: list[Token], refusal: bool = False) -> bool:
    """Whether any word is left that the days, the hours and the small talk do not explain."""
    # With no "I can" and no end, "delivery tomorrow at 10" may be any appointment.
    loose = not refusal and any_has(tokens, "at_time") and not any_has(tokens, *_OF_A_SHIFT)
    if any_has(tokens, "someone") or (loose and any(map(_says_something, tokens))):
        return True
    known = (*_EXPLAINED, *_IN_A_REFUSAL * refusal, *["takes"] * any_has(tokens, "end"))
    return not all(token.has(*known) for token in tokens)


def _says_something(token: Token) -> bool:
    return token.has("filler") and len(token.text) > 2 and not token.has("greeting", "this", "same")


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
    """Unknown words beside a plain "I can" with hours leave it the likeliest meaning."""
    if any_has(part, "busy", "question", "ask", "ask_open"):
        return True
    offered = any(token.has("can") and not token.has("chat") for token in part)
    return any_has(part, "unknown") and not (offered and any_has(part, "time", "duration"))
