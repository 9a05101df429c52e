"""Reading what a maker has ready."""

import re
from collections.abc import Mapping, Sequence
from typing import get_args

from bot.chat.reading.amounts import MAX_COUNT, Amount, Doubt, Reason, Understood
from bot.chat.reading.asides import ASIDES
from bot.chat.reading.claims import Claim, claims_in
from bot.chat.reading.clauses import Clause, clauses, read_signs
from bot.chat.reading.counts import COUNTS
from bot.chat.reading.guesses import readings
from bot.chat.reading.item_names import Catalogue, catalogue
from bot.chat.reading.numerals import join_number_words, tag_digits
from bot.chat.reading.settling import settle
from bot.chat.reading.small_talk import NAMES, SmallTalk, is_small_talk
from bot.chat.reading.stance import judge, judge_remark
from bot.chat.reading.tokens import Token, any_has, rewrite, split
from bot.chat.reading.vocabulary import vocabulary

__all__ = ["MAX_COUNT", "Amount", "Doubt", "SmallTalk", "Understood", "read_quantities"]

_LIST_NUMBER = re.compile(r"^ ?\d(?:\)|\.-|\. ) ?", re.MULTILINE)
_MOST_TELLING: tuple[Reason, ...] = (
    "question",
    "too_large",
    "not_yet",
    "unknown_item",
    "range",
    "fraction",
    *get_args(Reason),
)


def read_quantities(
    text: str, names: Mapping[str, Sequence[str]]
) -> Understood | Doubt | SmallTalk:
    """Read a message in any mix of languages. `names` gives each item key's names and synonyms."""
    known = catalogue(names)
    tokens = _tokens(text, known)
    if is_small_talk(tokens):
        return SmallTalk()
    tokens = read_signs(rewrite(rewrite(tokens, ASIDES), COUNTS))
    claims = settle(_claims(clauses(tokens), known), known.keys)
    if not claims:
        return _without_amounts(tokens, known.keys)
    guesses = readings(claims)
    doubts = [doubt for claim in claims for doubt in claim.doubts]
    if doubts:
        reason, word = min(doubts, key=lambda doubt: _MOST_TELLING.index(doubt[0]))
        return Doubt(reason, word[:40], guesses)
    if not guesses:
        return Doubt("too_large")
    if len({claim.items for claim in claims}) < len(claims):
        return Doubt("unclear", guesses=guesses)
    return Understood(guesses[0])


def _tokens(text: str, known: Catalogue) -> list[Token]:
    if len(_LIST_NUMBER.findall(text)) > 1:
        text = _LIST_NUMBER.sub("", text)
    tokens = vocabulary("quantities").tag(tag_digits(known.tag(split(text))))
    return rewrite(join_number_words(tokens), NAMES)


def _claims(parts: list[Clause], known: Catalogue) -> list[Claim]:
    claims: list[Claim] = []
    remarks: list[Clause] = []
    heading: list[Clause] = []
    for clause in parts:
        if not clause.has("number", "item"):
            remarks.append(clause)
            continue
        # The "no" of "20 shields, no, 25" belongs to what follows it.
        if (
            claims
            and remarks
            and all(t.has("correction", "no", "filler") for t in remarks[-1].tokens)
        ) and remarks[-1].has("correction", "no"):
            clause.tokens.insert(
                0, Token(remarks.pop().tokens[0].text, tags=frozenset({"correction"}))
            )
        heading = remarks[-1:] or heading
        for remark in remarks if claims else ():
            judge_remark(remark, claims[-1], follows=True)
        for claim in claims_in(clause, known):
            judge(claim)
            for remark in heading:
                judge_remark(remark, claim, follows=False)
            claims.append(claim)
        remarks = []
    for remark in remarks if claims else ():
        judge_remark(remark, claims[-1], follows=True)
    return claims


def _without_amounts(tokens: list[Token], keys: tuple[str, ...]) -> Understood | Doubt:
    """No item and no number: "nothing left", a question, or something else."""
    if any_has(tokens, "ask", "ask_open", "need", "question"):
        return Doubt("question")
    cleared = tuple(Amount(key, 0) for key in keys)
    none_left = any_has(tokens, "not") and any_has(tokens, "left", "stock")
    if not cleared or not (none_left or any_has(tokens, "nothing", "none", "gone")):
        return Doubt("not_yet" if any_has(tokens, "future", "unfinished") else "unclear")
    plain = (
        "not",
        "none",
        "nothing",
        "have",
        "left",
        "stock",
        "any",
        "filler",
        "chat",
        "greeting",
        "comma",
        "stop",
        "correction",
        "of",
        "and",
        "the",
        "be",
        "in",
    )
    if any_has(tokens, "have", "stock", "empty") and all(token.has(*plain) for token in tokens):
        return Understood(cleared)
    return Doubt("unclear", guesses=(cleared,))
