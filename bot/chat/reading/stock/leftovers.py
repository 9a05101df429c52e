"""Words that no amount accounts for. Any of them may change what a message means."""

from bot.chat.reading.stock.claims import ADD, Claim
from bot.chat.reading.stock.clauses import Clause
from bot.chat.reading.tokens import Token

_PLAIN = (
    *("number", "item", "sign", "more", "fewer", "add", "remove", "total", "each", "correction"),
    *("have", "stock", "made", "ready", "anchor", "now", "today", "new", "filler", "greeting"),
    *("lately", "chat", "thanks", "of", "and", "to", "be", "about", "piece", "colon", "dash"),
    *("so_far", "as_before", "since_then"),
)
"""All that may stand beside a number with no item."""
_DESCRIBING = (
    *("descriptor", "collect", "harmless", "the", "for", "in", "with", "but", "yesterday"),
    *("pack", "asking", "further"),
)
"""And these, once the number is said to be had, made or ready."""
_BESIDE_AN_ITEM = (
    *("harmless", "aside", "collect", "descriptor", "pack", "unit", "small_unit", "times", "plus"),
    *("for", "with", "in", "at", "from", "but", "because", "weak", "slash", "comma", "stop", "dot"),
    *("tomorrow", "weekday", "yesterday", "later", "yet", "rest", "any", "had", "label", "street"),
    *("further", "not", "none", "introduction", "until", "asking", "degree", "the"),
)


def leftover(clauses: list[Clause], claims: list[Claim]) -> str:
    """The first word that nothing explains, in any clause."""
    counted = {id(claim.clause) for claim in claims}
    accounted = any(claim.number.has("checked") for claim in claims)
    for clause in clauses:
        counts = id(clause) in counted or (
            clause.has("number") and clause.has("item") and not accounted
        )
        for token in clause.tokens:
            if token.has("unknown", "shared", "near_miss") or (
                counts and not _is_explained(token, clause)
            ):
                return token.text
    return ""


def counts_stock(claim: Claim, clauses: list[Clause], held: int) -> bool:
    """Whether a lone number has nothing else to count, unlike that of "it's at no. 5"."""
    own = claim.clause
    stated = claim.modes == (ADD,) or own.has(
        "have", "made", "ready", "more", "add", "total", "so_far", "correction"
    )
    # The word after the number may be what it counts: "I have 2 shops".
    following = [token for token in claim.after if not token.has("more")][:1]
    named = any(
        t.has("harmless", "thing", "pack", "machine") and not t.has(*_PLAIN) and " " not in t.text
        for t in following
    )
    # Only what is made or ready is stock wherever it is, unlike "I have 12 at work".
    elsewhere = any(t.has("harmless") and not t.has(*_PLAIN, "at_home") for t in own.tokens)
    named |= elsewhere and claim.modes != (ADD,) and not own.has("made", "ready", "total")
    # "I have 4 blue" may be only some of them.
    grows = claim.modes == (ADD,) or min(claim.counts, default=0) >= held
    described: tuple[str, ...] = _DESCRIBING if stated and grows and not named else ()
    described += ("machine",) * (bool(described) and own.has("made"))
    remarks = ("no", "aside", "collect", "wrong", "descriptor", *described)
    remarks += ("vague", "rest", "machine", "unfinished") if described else ()
    return all(
        token.has(*_PLAIN, *(described if clause is own else remarks))
        for clause in clauses
        for token in clause.tokens
    )


def _is_explained(token: Token, clause: Clause) -> bool:
    maker = token.has("machine") and clause.has("made") and clause.has("more")
    return maker or token.has(*_PLAIN, *_BESIDE_AN_ITEM)
