"""Messages that ask for nothing."""

import re
from dataclasses import dataclass
from itertools import dropwhile

from bot.chat.reading.tokens import Match, Rule, Token, any_has

_LAUGH = re.compile(r"a?(?:[hj][aeio]){2,}[hj]?|x?d+|p|z+")


@dataclass(frozen=True)
class SmallTalk:
    """Thanks, greetings or emoji: nothing to do."""


def is_small_talk(tokens: list[Token]) -> bool:
    words = [token for token in tokens if token.text[0].isalnum()]
    if not words:
        return not any_has(tokens, "ask", "not")
    if words[0].has("thanks_for"):
        # Thanks for anything at all, unless something else follows.
        said = list(dropwhile(lambda token: token.has("stop"), reversed(tokens)))
        more = any_has(said, "comma", "stop", "but", "and", "not", "cannot", "can", "item")
        if not more and not any(token.values for token in said):
            return True
    words = [word for word in words if not is_laughter(word.text)]
    harmless = ("chat", "greeting", "filler", "the", "of", "and", "for", "with", "to", "in", "be")
    if not all(word.has(*harmless) and not word.has("number") for word in words):
        return False
    return not words or any_has(words, "chat", "greeting")


def is_laughter(word: str) -> bool:
    return bool(_LAUGH.fullmatch(word))


def _name(match: Match) -> list[Token]:
    return match.into("greeting")


def _addressee(match: Match) -> list[Token] | None:
    """The word after "thanks" is a name only if it ends the clause."""
    ends = not match.after or match.after.has("comma", "stop", "ask")
    return _name(match) if ends else None


def _laughter(match: Match) -> list[Token] | None:
    word = match.parts[0].text
    return match.into("chat") if len(word) > 1 and is_laughter(word) else None


NAMES: list[Rule] = [
    ("unknown", _laughter),
    ("introduction unknown unknown?", _name),
    ("greeting unknown", _addressee),
]
"""Rules that drop laughter, and the name from "soy NAME" and "thanks NAME"."""
