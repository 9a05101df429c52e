"""Cutting a maker's message into clauses, and telling signs from bullets and separators."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from bot.chat.reading.tokens import NOTHING, Token, any_has, at, merge

_RUN_ON_WORDS = 12
# By whether other lines start with one too, and whether a space follows.
_DASH_AT_START = {
    (True, True): "filler",
    (True, False): "bullet_or_minus",
    (False, True): "bullet_or_minus",
    (False, False): "fewer",
}


@dataclass(frozen=True)
class Clause:
    tokens: list[Token]
    joined: bool = False
    """Whether "and" ties it to the clause before."""
    asks: bool = False

    @cached_property
    def _tags(self) -> frozenset[str]:
        return frozenset(tag for token in self.tokens for tag in token.tags)

    def has(self, *tags: str) -> bool:
        return not self._tags.isdisjoint(tags)

    def word(self, *tags: str) -> str:
        return next((token.text for token in self.tokens if token.has(*tags)), "")


def read_signs(tokens: list[Token]) -> list[Token]:
    """Decide what each "+", "-" and "más" does."""
    bullets = [t for i, t in enumerate(tokens) if t.has("dash") and _starts_line(tokens, i)]
    return [_sign(tokens, index, listed=len(bullets) > 1) for index in range(len(tokens))]


def _starts_line(tokens: list[Token], index: int) -> bool:
    return index == 0 or tokens[index - 1].has("newline")


def _sign(tokens: list[Token], index: int, listed: bool) -> Token:
    before, token, after = at(tokens, index - 1), tokens[index], at(tokens, index + 1)
    if not after.has("number"):
        return token
    follows_amount = before.has("item") and any_has(tokens[max(index - 3, 0) : index], "number")
    ahead = tokens[index + 2 : index + 4]
    between_amounts = follows_amount and any_has(ahead[:1], "item", "of", "descriptor")
    signs_number = bool(token.gap) and not after.gap
    if token.has("dash"):
        if _starts_line(tokens, index):
            meaning = _DASH_AT_START[listed, bool(after.gap)]
        elif signs_number or (before.has("colon", "comma") and not after.gap):
            meaning = "bullet_or_minus" if between_amounts else "fewer"
        else:
            return token
        return merge([token], meaning, "sign")
    if token.has("plus") or (token.has("also") and follows_amount and not any_has(ahead, "more")):
        joins = between_amounts and not signs_number
        return merge([token], "and") if joins else merge([token], "more", "sign")
    return token


def clauses(tokens: list[Token]) -> list[Clause]:
    return _mend([part for clause in _cut(tokens) if clause.tokens for part in _run_on(clause)])


def _cut(tokens: list[Token]) -> Iterator[Clause]:
    current: list[Token] = []
    seen: set[str] = set()
    opener = NOTHING
    for token in tokens:
        joins = token.has("and", "but") and bool(seen)
        parts = token.has("dash", "slash") and seen == {"item", "number"}
        ends = joins or parts or token.has("comma", "stop", "ask", "ask_open")
        turns = token.has("correction", "because", "so") or (
            token.has("now") and any_has(current, "had")
        )
        if ends or (turns and "number" in seen):
            yield Clause(current, opener.has("and"), opener.has("ask_open") or token.has("ask"))
            current, seen, opener = [], set(), token
        if not ends:
            current.append(token)
            seen |= token.tags & {"item", "number"}
    yield Clause(current, opener.has("and"), opener.has("ask_open"))


def _run_on(clause: Clause) -> list[Clause]:
    """Part "I have 20 shields when can you come?" where a comma would be."""
    tokens = clause.tokens
    marks = [index for index, token in enumerate(tokens) if token.has("number", "item")]
    if len(marks) < 2:
        return [clause]
    reported = any_has(tokens[: marks[-1] + 2], "have", "made", "ready")
    for index in range(marks[-1] + 1, len(tokens))[:_RUN_ON_WORDS]:
        word, rest = tokens[index], tokens[index + 1 :]
        wants = word.has("need") and at(rest, 0).has("part", "more")
        asks = word.has("asking", "question") and any_has(rest, "collect")
        plans = reported and word.has("future", "tomorrow") and any_has(rest, "more")
        if wants or asks or plans:
            return [Clause(tokens[:index], clause.joined), Clause(tokens[index:], asks=clause.asks)]
    return [clause]


def _mend(found: list[Clause]) -> list[Clause]:
    """Put "shields, 20" back together."""
    mended = found[:1]
    for clause in found[1:]:
        last = mended[-1]
        if not clause.joined and {_lone(last), _lone(clause)} == {"item", "number"}:
            mended[-1] = Clause(last.tokens + clause.tokens, last.joined, last.asks or clause.asks)
        else:
            mended.append(clause)
    return mended


def _lone(clause: Clause) -> str:
    marks = [token for token in clause.tokens if token.has("item", "number")]
    if len(marks) != 1 or clause.has("unknown", "denied", "each", "correction"):
        return ""
    return "item" if marks[0].has("item") else "number"
