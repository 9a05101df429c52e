"""What reading a maker's message can give."""

from dataclasses import dataclass
from typing import Literal

MAX_COUNT = 100_000
MAX_GUESSES = 6

Reason = Literal[
    "no_item",
    "no_number",
    "unknown_item",
    "range",
    "fraction",
    "too_large",
    "question",
    "not_yet",
    "unclear",
]


@dataclass(frozen=True)
class Amount:
    item: str
    count: int
    add: bool = False
    """Whether the count changes the stock instead of replacing it. Only then can it be negative."""


@dataclass(frozen=True)
class Understood:
    amounts: tuple[Amount, ...]
    """At least one, and each item at most once."""


@dataclass(frozen=True)
class Doubt:
    reason: Reason
    word: str = ""
    """The words at fault, in lower case and without accents."""
    guesses: tuple[tuple[Amount, ...], ...] = ()
    """Whole readings of the message, likeliest first."""
