"""Tidies the names and notes that people give."""

import re

from bot.accents import words
from bot.dispatch.refusal import Refusal

NAME_LENGTH = 64
NOTES_LENGTH = 300

# Controls, and the marks that would reverse the text around them.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u200e\u200f\u202a-\u202e\u2066-\u2069]")


def one_line(text: str) -> str:
    return " ".join(_UNPRINTABLE.sub(" ", text).split())


def within(text: str, limit: int) -> str:
    """For what someone typed: too long is refused, never cut."""
    line = one_line(text)
    if len(line) > limit:
        raise Refusal("too_long", length=len(line), limit=limit)
    return line


def folded(text: str) -> str:
    """For comparing names: no case, accents or punctuation."""
    return " ".join(words(text))
