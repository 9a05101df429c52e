"""Text as a list of tagged tokens, and a small pattern language over them."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache

from bot.accents import without_accents

_LINK = re.compile(r"(?:https?://|www\.)\S+|(?<!\w)@[a-z]\w+", re.IGNORECASE)
_TOKEN = re.compile(r"\d{4}-\d\d?-\d\d?(?!\d)|\d+(?:[.,:/']\d+)*|[^\W\d_]+|\n|[^\s_]")
# Swapped before Unicode folding, which would turn "3º" into "3o" and "2½" into "21/2".
_SWAPS = str.maketrans(
    dict.fromkeys("ºª", "°")
    | dict.fromkeys("‘’´`", "'")
    | dict.fromkeys("‐‑‒–—−➖", "-")
    | {"½": ".5", "¼": ".25", "¾": ".75", "×": "x", "➕": "+", "❓": "?", "🔟": "10", "\r": "\n"}
)


@dataclass(frozen=True, slots=True)
class Token:
    text: str
    gap: str = " "
    """What came before it: a space, a hyphen inside a word, or nothing."""
    tags: frozenset[str] = frozenset()
    values: tuple[int, ...] = ()
    """The numbers it stands for."""
    items: tuple[str, ...] = ()
    """The catalogue items it may name."""

    def __bool__(self) -> bool:
        return bool(self.text)

    @property
    def value(self) -> int:
        return self.values[0]

    def has(self, *tags: str) -> bool:
        return not self.tags.isdisjoint(tags)

    def plus(self, *tags: str) -> "Token":
        return Token(self.text, self.gap, self.tags.union(tags), self.values, self.items)


NOTHING = Token("")
"""Stands for a skipped optional step, and for the places before and after the text."""


def fold(text: str) -> str:
    """Lower case, without accents or invisible characters."""
    if text.isascii():
        return text.translate(_SWAPS).lower()
    # Ligatures that unfold into whole phrases are left alone.
    forms = ((c, without_accents(c)) for c in text.translate(_SWAPS))
    letters = "".join(form if len(form) <= 3 else c for c, form in forms).casefold()
    plain = "".join(c for c in letters if unicodedata.category(c) not in ("Mn", "Me", "Cf"))
    return plain.replace("l·l", "ll")


def split(text: str) -> list[Token]:
    """Words, numbers and single signs. A hyphen or apostrophe between letters only parts words."""
    text = re.sub("[-=]>", ":", fold(_LINK.sub(" ", text)))
    tokens, end, gap = [], -1, ""
    for found in _TOKEN.finditer(text):
        word, (start, stop) = found.group(), found.span()
        if word in "-'" and text[start - 1 : start].isalpha() and text[stop : stop + 1].isalpha():
            gap = "-" if word == "-" else " "
            continue
        touching = start == end and text[start - 1] != "\n"
        tokens.append(Token(word, gap or ("" if touching else " ")))
        end, gap = stop, ""
    return tokens


def at(tokens: Sequence[Token], index: int) -> Token:
    return tokens[index] if 0 <= index < len(tokens) else NOTHING


def any_has(tokens: Iterable[Token], *tags: str) -> bool:
    return any(not token.tags.isdisjoint(tags) for token in tokens)


def merge(parts: Sequence[Token], *tags: str, values: Iterable[int] = ()) -> Token:
    """One token in place of several."""
    present = [part for part in parts if part.text]
    text = present[0].text + "".join(part.gap + part.text for part in present[1:])
    return Token(text, present[0].gap, frozenset(tags), tuple(values))


@dataclass(frozen=True, slots=True)
class Match:
    parts: list[Token]
    """One token for each step of the pattern."""
    before: Token
    after: Token

    def padded(self, size: int) -> list[Token]:
        """The parts, with NOTHING for the steps that a shorter pattern lacks."""
        return self.parts + [NOTHING] * (size - len(self.parts))

    def into(self, *tags: str, values: Iterable[int] = ()) -> list[Token]:
        return [merge(self.parts, *tags, values=values)]


Rule = tuple[str, Callable[[Match], list[Token] | None]]
"""A pattern such as "number pack of|with? number", and what replaces a match (None: no change).

Each step names the tags it accepts, and is optional if it ends in a question mark.
"""
_Steps = tuple[tuple[frozenset[str], bool], ...]


def rewrite(tokens: list[Token], rules: Iterable[Rule]) -> list[Token]:
    """Apply each rule in turn, from left to right."""
    present = _tags_of(tokens)
    for pattern, action in rules:
        if not any(map(present.isdisjoint, _needed(pattern))):
            tokens = _apply(tokens, _steps(pattern), action)
            present = _tags_of(tokens)
    return tokens


def _tags_of(tokens: list[Token]) -> frozenset[str]:
    return NOTHING.tags.union(*[token.tags for token in tokens])


def _apply(
    tokens: list[Token], steps: _Steps, action: Callable[[Match], list[Token] | None]
) -> list[Token]:
    done: list[Token] = []
    index = 0
    first, optional = steps[0]
    while index < len(tokens):
        if not optional and first.isdisjoint(tokens[index].tags):
            done.append(tokens[index])
            index += 1
            continue
        parts = _match(tokens, index, steps) or []
        stop = index + sum(map(bool, parts))
        before = at(done, len(done) - 1)
        new = action(Match(parts, before, at(tokens, stop))) if stop > index else None
        done += [tokens[index]] if new is None else new
        index = index + 1 if new is None else stop
    return done


@cache
def _steps(pattern: str) -> _Steps:
    return tuple(
        (frozenset(step.rstrip("?").split("|")), step.endswith("?")) for step in pattern.split()
    )


@cache
def _needed(pattern: str) -> tuple[frozenset[str], ...]:
    return tuple(tags for tags, optional in _steps(pattern) if not optional)


def _match(tokens: list[Token], index: int, steps: _Steps) -> list[Token] | None:
    if not steps:
        return []
    (tags, optional), token = steps[0], at(tokens, index)
    if tags & token.tags and (rest := _match(tokens, index + 1, steps[1:])) is not None:
        return [token, *rest]
    if optional and (rest := _match(tokens, index, steps[1:])) is not None:
        return [NOTHING, *rest]
    return None
