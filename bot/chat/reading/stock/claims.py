"""Pairing each number with its item, and noting what makes the pair doubtful."""

from dataclasses import dataclass, field
from itertools import dropwhile, pairwise, takewhile

from bot.chat.reading.stock.amounts import MAX_COUNT, Reason
from bot.chat.reading.stock.clauses import Clause
from bot.chat.reading.stock.item_names import Catalogue
from bot.chat.reading.tokens import NOTHING, Token, any_has, at

SET, ADD, TAKE = 0, 1, -1
_BEFORE_A_NAME = ("of", "more", "descriptor", "pack", "unit", "piece", "times")


@dataclass
class Claim:
    """One number, one item or both, with every way to read them."""

    clause: Clause
    number: Token
    item: Token
    before: list[Token]
    between: list[Token]
    after: list[Token]
    items: tuple[str, ...] = ()
    counts: tuple[int, ...] = ()
    modes: tuple[int, ...] = (SET,)
    doubts: list[tuple[Reason, str]] = field(default_factory=list)
    optional: bool = False
    """Whether the likeliest reading leaves it out."""

    @property
    def around(self) -> list[Token]:
        return [*self.before, *self.between, *self.after]

    @property
    def strange_item(self) -> str:
        """The unknown words that a number with no item may be counting."""
        following = dropwhile(lambda token: token.has(*_BEFORE_A_NAME), self.after)
        words = list(takewhile(lambda token: token.has("unknown", "part"), following))
        words = words or [token for token in self.before[-2:] if token.has("unknown", "part")]
        return " ".join(word.text for word in words[:3])

    def doubt(self, reason: Reason, word: str = "", optional: bool = False) -> None:
        self.doubts.append((reason, word))
        self.optional |= optional


def claims_in(clause: Clause, known: Catalogue) -> list[Claim]:
    tokens = clause.tokens
    spans = _spans(tokens)
    cuts = [_cut(tokens, a[1], b[0]) for a, b in pairwise(spans)]
    claims = []
    for (first, last), start, stop in zip(spans, [0, *cuts], [*cuts, len(tokens)], strict=False):
        ends = (tokens[first], tokens[last])
        number = next((token for token in ends if token.has("number")), NOTHING)
        item = next((token for token in ends if token.has("item")), NOTHING)
        around = tokens[start:first], tokens[first + 1 : last], tokens[last + 1 : stop]
        claim = Claim(clause, number, item, *around, item.items, number.values)
        _read_mode(claim)
        if number:
            _check_number(claim)
        if number and item:
            _check_item(claim, number_first=ends[0] is number)
            _check_units(claim, known)
        claims.append(claim)
    return claims


def _spans(tokens: list[Token]) -> list[tuple[int, int]]:
    """Neighbouring numbers and items in pairs, in either order; what is left over stands alone."""
    marks = [index for index, token in enumerate(tokens) if token.has("number", "item")]
    spans, position = [], 0
    while position < len(marks):
        first, second = marks[position], marks[min(position + 1, len(marks) - 1)]
        paired = tokens[first].has("item") != tokens[second].has("item")
        spans.append((first, second if paired else first))
        position += 2 if paired else 1
    return spans


def _cut(tokens: list[Token], last: int, first: int) -> int:
    """Where the words that follow one claim end and those that lead the next begin."""
    leading = ("sign", "before_only", "add", "remove", "have", "future")
    return next((i for i in range(last + 1, first) if tokens[i].has(*leading)), first)


def _read_mode(claim: Claim) -> None:
    words = claim.around
    adds, takes = any_has(words, "more", "add"), any_has(words, "fewer", "remove")
    if claim.number.has("zero"):
        return
    if any_has(words, "bullet_or_minus"):
        claim.modes = (SET, TAKE)
    elif adds and takes:
        claim.modes = (ADD, TAKE)
    elif adds or takes:
        claim.modes = (ADD if adds else TAKE,)
        # "Reduce shields to 5" names what is left.
        if any_has([*claim.before[-1:], *claim.between[-1:]], "target"):
            claim.modes = (SET, *claim.modes)
    elif any_has(words, "new", "plus") and not any_has(words, "total"):
        claim.modes = (ADD, SET)
    if len(claim.modes) > 1:
        claim.doubt("unclear")


def _check_number(claim: Claim) -> None:
    number = claim.number
    if number.has("per_pack") and claim.clause.has("each", "total"):
        claim.counts = (number.values[0 if claim.clause.has("each") else 1],)
    elif number.has("per_pack", "unclear"):
        claim.doubt("unclear", number.text)
    elif any_has(claim.around, "each") and not number.has("packed"):
        claim.doubt("unclear", claim.clause.word("each"))
    if max(number.values) > MAX_COUNT:
        claim.doubt("too_large", number.text)
    elif number.has("range") or any_has(claim.around, "bound", "or_more", "or"):
        claim.doubt("range", number.text)
    elif any_has(claim.between, "vague"):
        claim.doubt("unclear", number.text)
    elif number.has("fraction") or any_has(claim.around, "half"):
        claim.doubt("fraction", number.text)


def _check_item(claim: Claim, number_first: bool) -> None:
    """Strange words beside an item can make it another thing: "20 shield frames"."""
    item, following = claim.item, at(claim.after, 0)
    strange = [token for token in claim.between if token.has("unknown", "part", "for", "harmless")]
    if item.has("near_miss"):
        claim.doubt("unknown_item", item.text)
    elif strange:
        claim.doubt("unknown_item" if number_first else "unclear", strange[0].text)
    elif not number_first:
        if following.has("unknown", "part"):
            claim.doubt("unknown_item", following.text)
    elif following.has("part") or (following.has("unknown") and not item.text.endswith("s")):
        claim.doubt("unknown_item", f"{item.text} {following.text}")
    elif following.has("of") and at(claim.after, 1).has("unknown", "part"):
        claim.doubt("unknown_item", f"{item.text} {following.text} {claim.after[1].text}")


def _check_units(claim: Claim, known: Catalogue) -> None:
    """The count of "3 bags of rice" is 3, unlike "3 bags of shields" and "500 g of rice"."""
    nearby = [*claim.before[-2:], *claim.between, *claim.after[:1]]
    unit = next((t for t in nearby if t.has("pack", "unit", "small_unit")), None)
    if unit is None or unit.has("anchor"):
        return
    own = known.units.get(claim.items[0], set())
    if unit.text in own or unit.has(*own):
        return
    countable = claim.item.text.endswith("s") and not unit.has("portion", "unit")
    if own or countable or unit.has("small_unit", "bulk"):
        claim.doubt("no_number" if unit.has("pack") else "unclear", unit.text)
