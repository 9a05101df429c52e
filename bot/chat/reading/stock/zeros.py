"""The many ways to say "none", and numbers that are denied."""

from bot.chat.reading.stock.amounts import Amount, Doubt, Understood
from bot.chat.reading.tokens import Match, Rule, Token, any_has, merge

_NEGATIVE = {"not", "none", "nothing", "any", "have", "left", "stock"}
_HARMLESS = {"filler", "chat", "greeting", "correction", "comma", "stop", "of", "the", "be", "in"}
NOT_ABOUT_STOCK = ("part", "new", "made", "make", "unfinished", "future", "machine", "need", "more")
"""With these, "none" speaks of supplies or of work, and what was reported is still there."""


def _denied(match: Match) -> list[Token]:
    """The number of "not 20". A bare "no 20" may also be "no, 20"."""
    word, *between, number = match.parts
    unsure = word.has("no") and not any(between) and not match.before.has("and")
    return [number.plus("denied", *(["or_corrected"] if unsure else []))]


def _none(match: Match) -> list[Token] | None:
    """As in "no shields", "no me quedan viseras" and "I don't have any shields"."""
    *words, item = (part for part in match.parts if part)
    if match.before.has("number") and not words[0].has("not"):
        return None
    if not any_has(words, "have", "none", "any", "nothing") and not _bare_no(words):
        return None
    tags = ["no_more"] if any_has(words, "more") and not any_has(words, "left") else []
    return [merge(words, "number", "zero", *tags, values=[0]), item]


def _bare_no(words: list[Token]) -> bool:
    """Whether they are "no" or "no more", unlike "not the" and "can't do"."""
    return words[0].has("no", "nor") and all(word.has("more") for word in words[1:])


def _none_after(match: Match) -> list[Token] | None:
    """As in "shields: none" and "viseras no tengo"."""
    item, link, *words = match.parts
    ends = not match.after or match.after.has("comma", "stop", "and", "but", "ask")
    if match.before.has("number") or not ends or not any_has(words, "none", "have", "nothing"):
        return None
    if link.has("comma") and match.before.has("of", "descriptor", "piece"):
        return None
    return [item, merge(words, "number", "zero", values=[0])]


_GAP = "have|filler|none|not|more|the|of|any?"
_HAVE = "have|filler? have|filler?"
ZEROS: list[Rule] = [
    ("not|instead be|have|filler? be|have|filler? number", _denied),
    (f"not|none|nothing {_GAP} {_GAP} {_GAP} {_GAP} item", _none),
    (f"item colon|dash|be|comma? filler? not|none|nothing {_HAVE} none|any|nothing?", _none_after),
]


def without_amounts(tokens: list[Token], keys: tuple[str, ...]) -> Understood | Doubt:
    """A message with no item and no number: "nothing left", a question, or something else."""
    if any_has(tokens, "ask", "ask_open", "need", "question"):
        return Doubt("question")
    cleared = tuple(Amount(key, 0) for key in keys)
    none_left = any_has(tokens, "not") and any_has(tokens, "left", "stock")
    if not cleared or not (none_left or any_has(tokens, "nothing", "none", "gone")):
        return Doubt("not_yet" if any_has(tokens, "future", "unfinished") else "unclear")
    denies = any_has(tokens, "not") or not any_has(tokens, "any")
    plain = all(token.has(*_NEGATIVE, *_HARMLESS) for token in tokens)
    if plain and denies and any_has(tokens, "have", "stock", "empty"):
        return Understood(cleared)
    elsewhere = any_has(tokens, *NOT_ABOUT_STOCK, "unknown", "descriptor", "today", "aside")
    return Doubt("unclear", guesses=() if elsewhere else (cleared,))
