"""Words that no amount accounts for. Any of them may change what a message means."""

from bot.chat.reading.stock.claims import Claim
from bot.chat.reading.stock.clauses import Clause
from bot.chat.reading.tokens import Token

_PLAIN = (
    *("number", "item", "sign", "more", "fewer", "add", "remove", "total", "each", "correction"),
    *("have", "stock", "made", "ready", "anchor", "now", "today", "new", "filler", "greeting"),
    *("lately", "chat", "thanks", "of", "and", "to", "be", "about", "piece", "colon", "dash"),
)
"""All that may stand beside a number with no item."""
_BESIDE_AN_ITEM = (
    *("harmless", "aside", "collect", "descriptor", "pack", "unit", "small_unit", "times", "plus"),
    *("for", "with", "in", "at", "from", "but", "because", "weak", "slash", "comma", "stop", "dot"),
    *("tomorrow", "weekday", "yesterday", "later", "yet", "rest", "any", "had", "label", "street"),
    *("not", "none", "introduction", "until", "asking", "degree", "the"),
)


def leftover(clauses: list[Clause], claims: list[Claim]) -> str:
    """The first word that nothing explains, in any clause."""
    counted = {id(claim.clause) for claim in claims}
    for clause in clauses:
        counts = id(clause) in counted or (clause.has("number") and clause.has("item"))
        for token in clause.tokens:
            if token.has("unknown", "shared", "near_miss") or (counts and not _is_explained(token)):
                return token.text
    return ""


def is_plain(clause: Clause) -> bool:
    return all(token.has(*_PLAIN) for token in clause.tokens)


def is_chat_or_plain(clause: Clause) -> bool:
    """Whether it leaves a lone number nothing else to count, unlike "it's at no. 5"."""
    return all(token.has(*_PLAIN, "no", "aside", "collect", "wrong") for token in clause.tokens)


def _is_explained(token: Token) -> bool:
    return token.has(*_PLAIN, *_BESIDE_AN_ITEM)
