"""Cutting a maker's message into clauses, and telling signs from bullets and separators."""

from dataclasses import dataclass, field

from bot.chat.reading.tokens import Token, any_has, at, merge


@dataclass
class Clause:
    tokens: list[Token] = field(default_factory=list)
    joined: bool = False
    """Whether "and" ties it to the clause before."""
    asks: bool = False

    def has(self, *tags: str) -> bool:
        return any_has(self.tokens, *tags)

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
    between_amounts = follows_amount and at(tokens, index + 2).has("item", "of", "descriptor")
    signs_number = bool(token.gap) and not after.gap
    if token.has("plus", "more") and between_amounts and not signs_number:
        if token.has("plus") or not any_has(tokens[index + 2 : index + 4], "more"):
            return merge([token], "and") if token.has("plus", "also") else token
    elif token.has("plus"):
        return merge([token], "more", "sign")
    elif token.has("dash") and _starts_line(tokens, index):
        if listed and after.gap:
            return merge([token], "filler")
        return merge([token], "bullet_or_minus" if listed or after.gap else "fewer", "sign")
    elif token.has("dash") and (signs_number or (before.has("colon", "comma") and not after.gap)):
        return merge([token], "bullet_or_minus" if between_amounts else "fewer", "sign")
    return token


def clauses(tokens: list[Token]) -> list[Clause]:
    found = [Clause()]
    has_amount = has_item = has_number = False
    for token in tokens:
        clause = found[-1]
        joins = token.has("and", "but") and has_amount
        parts = token.has("dash", "slash") and has_item and has_number
        if token.has("comma", "stop", "ask", "ask_open") or joins or parts:
            clause.asks |= token.has("ask")
            found.append(Clause(joined=token.has("and"), asks=token.has("ask_open")))
            has_amount = has_item = has_number = False
            continue
        if token.has("correction", "because") and has_amount:
            found.append(Clause())
            has_item = has_number = False
        found[-1].tokens.append(token)
        has_item, has_number = has_item or token.has("item"), has_number or token.has("number")
        has_amount = has_item or has_number
    return _mend([clause for clause in found if clause.tokens])


def _mend(found: list[Clause]) -> list[Clause]:
    """Put "shields, 20" back together, and spread a question over "20 shields and 5 visors?"."""
    mended: list[Clause] = []
    for clause in found:
        if (
            mended
            and not clause.joined
            and {_lone(mended[-1]), _lone(clause)} == {"item", "number"}
        ):
            mended[-1].tokens += clause.tokens
            mended[-1].asks |= clause.asks
        else:
            mended.append(clause)
    return mended


def _lone(clause: Clause) -> str:
    marks = [token for token in clause.tokens if token.has("item", "number")]
    if len(marks) != 1 or clause.has("unknown", "denied", "each", "correction"):
        return ""
    return "item" if marks[0].has("item") else "number"
