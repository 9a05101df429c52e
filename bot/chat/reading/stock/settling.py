"""Reading claims against each other: shared words, totals, repeats and leftovers."""

from itertools import pairwise

from bot.chat.reading.stock.claims import ADD, SET, TAKE, Claim
from bot.chat.reading.stock.clauses import Clause
from bot.chat.reading.stock.corrections import corrected
from bot.chat.reading.stock.leftovers import counts_stock
from bot.chat.reading.stock.zeros import NOT_ABOUT_STOCK
from bot.chat.reading.tokens import any_has


def settle(claims: list[Claim], keys: tuple[str, ...]) -> list[Claim]:
    for first, second in pairwise(claims):
        if first.items and second.items and first.items != second.items and second.number:
            _share_mode(first, second)
    kept: list[Claim] = []
    for claim in _without_breakdown(corrected(claims)):
        if not (kept and _absorbed(claim, kept)):
            kept.append(claim)
    named = tuple(dict.fromkeys(key for claim in kept if claim.number for key in claim.items))
    for claim in kept:
        if not claim.items:
            _without_item(claim, named, keys)
        elif not claim.number:
            claim.doubt("no_number", claim.item.text)
            if claim.clause.has("gone", "not", "none") and _may_be_all(claim):
                claim.counts, claim.modes = (0,), (SET,)
    return kept


def name_the_item(claims: list[Claim], clauses: list[Clause], key: str, held: int) -> None:
    """Take a lone number for the writer's only item."""
    claim = claims[0]
    unnamed = len(claims) == 1 and not claim.item and not claim.strange_item
    if unnamed and counts_stock(claim, clauses, held):
        claim.items = (key,)
        claim.doubts = [doubt for doubt in claim.doubts if doubt[0] != "no_item"]


def _share_mode(first: Claim, second: Claim) -> None:
    """Both add in "add 5 shields and 3 visors", and both may in "5 more shields and 3 visors"."""
    if second.number.has("zero") or any_has([*first.around, *second.around], "total"):
        return
    changes = ((ADD,), (TAKE,))
    if first.modes in changes and second.modes == (SET,) and not any_has(second.around, "have"):
        if verbs := [token for token in first.before if token.has("add", "remove")]:
            second.modes, second.before = first.modes, [verbs[0], *second.before]
        elif second.clause.joined and not first.clause.has("sign"):
            second.modes = (*first.modes, SET)
            second.doubt("unclear")
    trailing = second.clause.joined and any_has(second.after, "more", "fewer")
    if trailing and first.modes == (SET,) and second.modes in changes:
        first.modes = (*second.modes, SET)
        first.doubt("unclear")


def _may_be_all(claim: Claim) -> bool:
    """Unlike "I couldn't print shields" and "who took the shields?", which clear nothing."""
    return not (claim.clause.asks or claim.clause.has(*NOT_ABOUT_STOCK))


def _without_breakdown(claims: list[Claim]) -> list[Claim]:
    """Drop the colours of "20 shields: 12 blue and 8 red"."""
    kinds = [c for c in claims if not c.items and not c.doubts and any_has(c.after, "descriptor")]
    rest = [claim for claim in claims if claim.items or not any_has(claim.after, "descriptor")]
    adds_up = len(rest) == 1 and rest[0].counts == (sum(kind.counts[0] for kind in kinds),)
    return rest if adds_up and len(kinds) == len(claims) - 1 else claims


def _absorbed(claim: Claim, kept: list[Claim]) -> bool:
    """Fold a claim into the earlier ones if it only repeats, totals or adds to them."""
    last = kept[-1]
    if not claim.number:
        if claim.items == last.items:
            return claim.clause.has("more") or not (claim.doubts or claim.clause.has("each"))
        return claim.clause.has("future", "unfinished") and not claim.clause.joined
    if not claim.items and (_is_hours(claim) or _is_still_to_come(claim, last)):
        return True
    if claim.clause.has("now", "total") and last.modes[0] == TAKE and _is_new_total(claim, last):
        last.counts, last.modes = claim.counts, (SET,)  # "2 broke, so 8 now"
        return True
    if claim.doubts or last.doubts or (not claim.items and claim.strange_item):
        return False
    return (
        bool(last.counts and last.items)
        and claim.items in ((), last.items)
        and _sums_up(claim, kept)
    )


def _is_still_to_come(claim: Claim, last: Claim) -> bool:
    """The 5 of "I have 25 and 5 more printing" are not among the 25."""
    stated = last.clause.has("have", "made", "ready") and not last.doubts
    apart = claim.clause is not last.clause and claim.modes == (ADD,) and not claim.strange_item
    return stated and apart and claim.clause.has("unfinished") and not claim.clause.asks


def _is_new_total(claim: Claim, last: Claim) -> bool:
    return bool(last.doubts) and claim.items in ((), last.items) and not claim.strange_item


def _is_hours(claim: Claim) -> bool:
    """The "9-13" of "20 shields, home 9-13"."""
    if any_has(claim.after[:1], "unknown") or claim.clause.has("more", "fewer", "broken", "gone"):
        return False
    ends, earliest = claim.counts, 1 if claim.clause.has("at_home") else 6
    return claim.number.has("hour_like") and ends[0] >= earliest and max(ends) <= 24


def _sums_up(claim: Claim, kept: list[Claim]) -> bool:
    last, count = kept[-1], claim.counts[0]
    all_set = all(other.modes == (SET,) and other.counts for other in kept)
    restates = claim.clause.has("total") or (claim.number.has("packed") and not claim.clause.joined)
    if claim.modes == (SET,) and restates and all_set and count == sum(c.counts[0] for c in kept):
        return True
    if len(kept) > 1 and not claim.items:
        return False
    if claim.modes == (SET,) and claim.clause.has("total") and last.modes != (SET,):
        last.counts, last.modes = claim.counts, (SET,)
        return True
    if claim.modes == (ADD,) and last.modes != (TAKE,) and not last.clause.has("total"):
        last.counts = (last.counts[0] + count,)
        return True
    return False


def _without_item(claim: Claim, named: tuple[str, ...], keys: tuple[str, ...]) -> None:
    if claim.strange_item:
        claim.doubts.insert(0, ("unknown_item", claim.strange_item))
        claim.optional = True
    elif named and claim.clause.has("broken", "gone", "future", "unfinished"):
        claim.items, claim.modes = named, claim.modes[:1]
    elif not named and claim.number.has("hour_like") and claim.clause.has("tomorrow", "weekday"):
        claim.doubts = [("unclear", "")]  # A driver's "tomorrow 9-13".
    else:
        claim.doubt("no_item", claim.number.text, optional=bool(named))
        claim.items = tuple(dict.fromkeys((*named, *keys)))
