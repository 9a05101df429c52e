"""Reading what a maker has ready.

The text becomes tagged tokens. Numbers that count nothing are set aside, and the others are
paired with items into claims. A message is understood only if no claim has a doubt and no word is
left over.
"""

import re
from collections.abc import Mapping, Sequence
from typing import get_args

from bot.chat.reading.numerals import join_number_words, tag_digits
from bot.chat.reading.small_talk import NAMES, SmallTalk, is_small_talk
from bot.chat.reading.stock.additions import read_additions
from bot.chat.reading.stock.amounts import MAX_COUNT, Amount, Doubt, Reason, Understood
from bot.chat.reading.stock.asides import ASIDES, WHAT_THE_DRIVER_FINDS
from bot.chat.reading.stock.clauses import clauses, read_signs
from bot.chat.reading.stock.counts import COUNTS
from bot.chat.reading.stock.guesses import readings
from bot.chat.reading.stock.held import against_stock
from bot.chat.reading.stock.item_names import Catalogue, catalogue
from bot.chat.reading.stock.leftovers import leftover
from bot.chat.reading.stock.remarks import judged_claims
from bot.chat.reading.stock.settling import name_the_item, settle
from bot.chat.reading.stock.zeros import ZEROS, without_amounts
from bot.chat.reading.tokens import Token, rewrite, split
from bot.chat.reading.vocabulary import vocabulary

__all__ = ["MAX_COUNT", "Amount", "Doubt", "SmallTalk", "Understood", "read_quantities"]

_LIST_NUMBER = re.compile(r"^ ?\d(?:\)|\.-|\. ) ?", re.MULTILINE)
_MOST_TELLING = ("question", "too_large", "not_yet", "unknown_item", "range", *get_args(Reason))
_LONGEST_WORD = 40
_MOST_MARKS = 120
"""Numbers and item names in one message. Claims are compared in pairs, so this bounds the work."""


def read_quantities(
    text: str,
    names: Mapping[str, Sequence[str]],
    stock: Mapping[str, int] | None = None,
    *,
    reported_today: bool = True,
    visited: bool = False,
) -> Understood | Doubt | SmallTalk:
    """Read a message in any mix of languages. `names` gives each item key's names and synonyms.

    `stock` is what the writer has now, with a 0 for an item that they had before. It tells whether
    "made 5" needs a question, and a bare number from someone with one item is that item. Stock
    that was not `reported_today` holds none of today's work. With a visit coming, "it'll be 14"
    is what the driver will find.
    """
    known = catalogue(names)
    tokens = _tokens(text, known)
    if is_small_talk(tokens):
        return SmallTalk()
    if sum(token.has("number", "item", "weak") for token in tokens) > _MOST_MARKS:
        return Doubt("unclear")
    if visited:
        tokens = rewrite(tokens, [WHAT_THE_DRIVER_FINDS])
    tokens = read_signs(rewrite(tokens, [*ASIDES, *COUNTS, *ZEROS]))
    said = clauses(tokens)
    own = tuple(key for key in stock or () if key in known.keys)
    found = judged_claims(said, known)
    claims = against_stock(found, {key: stock[key] for key in own}) if stock else found
    claims = settle(claims, tuple(dict.fromkeys((*own, *known.keys))))
    if not claims:
        return without_amounts(tokens, known.keys)
    if stock is not None and len(own or known.keys) == 1:
        key = (own or known.keys)[0]
        name_the_item(claims, said, key, stock.get(key, 0))
    read_additions(claims, said, stock, reported_today)
    guesses = readings(claims)
    if doubts := [doubt for claim in claims for doubt in claim.doubts]:
        reason, word = min(doubts, key=lambda doubt: _MOST_TELLING.index(doubt[0]))
        return Doubt(reason, word[:_LONGEST_WORD], guesses)
    if len({claim.items for claim in claims}) < len(claims):
        return Doubt("unclear", guesses=guesses)
    if word := leftover(said, claims):
        return Doubt("unclear", word[:_LONGEST_WORD], guesses)
    # Only a sum above the limit leaves no whole reading.
    whole = guesses and len(guesses[0]) == len(claims)
    return Understood(guesses[0]) if whole else Doubt("too_large")


def _tokens(text: str, known: Catalogue) -> list[Token]:
    if len(_LIST_NUMBER.findall(text)) > 1:
        text = _LIST_NUMBER.sub("", text)
    tokens = vocabulary("quantities").tag(tag_digits(known.tag(split(text))))
    return rewrite(join_number_words(tokens), NAMES)
