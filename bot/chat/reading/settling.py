"""Reading claims against each other: corrections, totals, repeats and leftovers."""

from dataclasses import replace
from itertools import pairwise

from bot.chat.reading.claims import ADD, SET, TAKE, Claim
from bot.chat.reading.tokens import any_has, at


def settle(claims: list[Claim], keys: tuple[str, ...]) -> list[Claim]:
    _spread_mode(claims)
    kept: list[Claim] = []
    for claim in _without_denied(claims):
        if not _absorbed(claim, kept):
            kept.append(claim)
    named = tuple(dict.fromkeys(key for claim in kept if claim.number for key in claim.items))
    for claim in kept:
        if not claim.items:
            _without_item(claim, named, keys)
        elif not claim.number:
            claim.doubt("no_number", claim.item.text)
            if claim.clause.has("gone", "not", "none"):
                claim.counts, claim.modes = (0,), (SET,)
    return kept


def _spread_mode(claims: list[Claim]) -> None:
    """ "Add 5 shields and 3 visors" adds both; "5 more shields and 3 visors" may."""
    for first, second in pairwise(claims):
        if not (first.items and second.items and second.number) or second.number.has("zero"):
            continue
        if first.modes in ((ADD,), (TAKE,)) and second.modes == (SET,):
            if any_has(second.around, "have", "total"):
                continue
            if first.clause.has("add", "remove"):
                second.modes = first.modes
            elif second.clause.joined and not first.clause.has("sign"):
                second.modes = (*first.modes, SET)
                second.doubt("unclear")
        elif (
            (
                first.modes == (SET,)
                and second.clause.joined
                and any_has(second.after, "more", "fewer")
            )
            and first.items != second.items
            and not first.clause.has("total")
        ):
            first.modes = (*second.modes, SET)
            first.doubt("unclear")


def _without_denied(claims: list[Claim]) -> list[Claim]:
    """Drop the wrong number of "not 20, 25" and "25, not 20"."""
    kept: list[Claim] = []
    for index, claim in enumerate(claims):
        following = claims[index + 1] if index + 1 < len(claims) else None
        if not claim.number.has("denied"):
            kept.append(claim)
        elif (
            following
            and following.number
            and not (
                claim.items and following.items and claim.items != following.items and not kept
            )
        ):
            following.items = following.items or claim.items
            if kept and not claim.items and claim.number.has("or_corrected"):
                _offer_correction(kept[-1], claim)
        elif kept and kept[-1].number and claim.items in ((), kept[-1].items or claim.items):
            kept[-1].items = kept[-1].items or claim.items
            if claim.number.has("or_corrected"):
                _offer_correction(kept[-1], claim)
        else:
            claim.doubt("unclear", claim.number.text, optional=True)
            kept.append(claim)
    return kept


def _offer_correction(claim: Claim, other: Claim) -> None:
    claim.counts += other.counts
    claim.doubt("unclear", other.number.text)


def _absorbed(claim: Claim, kept: list[Claim]) -> bool:
    """Fold a claim into the earlier ones if it only corrects, repeats or totals them."""
    if not kept:
        return False
    last = kept[-1]
    if not claim.number:
        return claim.clause.has("future", "unfinished") or any(
            claim.items == other.items and not claim.clause.has("gone", "broken", "not")
            for other in kept
        )
    if not claim.items and _is_hours(claim):
        return True
    if not last.number or (any_has(claim.after[:1], "unknown", "part") and not claim.items):
        return False
    if claim.clause.has("correction") and claim.clause is not last.clause:
        if claim.items in ((), last.items) or not last.items:
            modes = (
                last.modes
                if claim.modes == (SET,) and not claim.clause.has("total")
                else claim.modes
            )
            kept[-1] = replace(claim, items=claim.items or last.items, modes=modes)
            return True
        last.doubt("unclear", claim.clause.word("correction"), optional=True)
    if claim.doubts or last.doubts or claim.items not in ((), last.items) or not last.items:
        return False
    return _sums_up(claim, kept)


def _is_hours(claim: Claim) -> bool:
    """The "9-13" of "20 shields, home 9-13"."""
    ends = claim.counts
    counted = any_has(claim.after[:1], "unknown", "more", "fewer") or claim.clause.has(
        "correction", "broken"
    )
    return (
        claim.number.has("range")
        and len(ends) == 2
        and 6 <= ends[0] <= max(ends) <= 24
        and not counted
    )


def _sums_up(claim: Claim, kept: list[Claim]) -> bool:
    last, count = kept[-1], claim.counts[0]
    all_set = all(other.modes == (SET,) and other.counts for other in kept)
    restates = claim.clause.has("total") or claim.number.has("packed")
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
    words = [t for t in claim.after if not t.has("of", "more", "descriptor", "pack", "unit")]
    strange = next(
        (t for t in (at(words, 0), *claim.before[-1:]) if t.has("unknown", "part")), None
    )
    if strange:
        claim.doubts.insert(0, ("unknown_item", strange.text))
        claim.optional = True
        return
    claim.doubt("no_item", claim.number.text, optional=bool(named))
    claim.items = (
        tuple(dict.fromkeys((*named, *keys)))
        if len(named) != 1 or not claim.clause.has("broken", "gone", "total")
        else named
    )
