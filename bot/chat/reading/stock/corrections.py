"""Numbers that the writer takes back: "not 20, 25", "20, sorry, 25", "I had 20, now 15"."""

from dataclasses import replace

from bot.chat.reading.stock.claims import SET, Claim
from bot.chat.reading.tokens import any_has


def corrected(claims: list[Claim]) -> list[Claim]:
    kept: list[Claim] = []
    for claim, following in zip(claims, [*claims[1:], None], strict=False):
        last = kept[-1] if kept and kept[-1].number else None
        if claim.number.has("denied"):
            if _dropped(claim, last, following):
                continue
            claim.doubt("unclear", claim.number.text, optional=True)
        elif following and _is_outdated(claim, following):
            following.items = following.items or claim.items
            continue
        elif last and _corrects(claim, last):
            if _same_item(claim, last):
                kept[-1] = _correction(claim, last)
                continue
            last.doubt("unclear", claim.clause.word("correction"), optional=True)
        kept.append(claim)
    return kept


def _same_item(one: Claim, other: Claim) -> bool:
    strange = any(not claim.items and claim.strange_item for claim in (one, other))
    return not strange and (not one.items or not other.items or one.items == other.items)


def _dropped(denied: Claim, last: Claim | None, following: Claim | None) -> bool:
    """Whether a neighbour has the right number, and so takes over the item."""
    if last and _same_item(denied, last):
        last.items = last.items or denied.items
        if denied.number.has("or_corrected") and not (following and not following.items):
            last.counts += denied.counts
            last.doubt("unclear", denied.number.text)
        return True
    if following and following.number and _same_item(denied, following):
        following.items = following.items or denied.items
        return True
    return False


def _is_outdated(claim: Claim, following: Claim) -> bool:
    now = following.clause.has("now", "have", "be") and not following.clause.has("had")
    plain = bool(following.number) and following.modes == (SET,)
    return claim.clause.has("had") and now and plain and _same_item(claim, following)


def _corrects(claim: Claim, last: Claim) -> bool:
    return bool(claim.number) and claim.clause is not last.clause and claim.clause.has("correction")


def _correction(claim: Claim, last: Claim) -> Claim:
    """The new number, with what was said of the old: "I need 20, sorry, 25" is still a need."""
    keeps_mode = claim.modes == (SET,) and not any_has(claim.around, "total", "have")
    lasting = [doubt for doubt in last.doubts if doubt[0] not in ("too_large", "range", "fraction")]
    return replace(
        claim,
        items=claim.items or last.items,
        modes=last.modes if keeps_mode else claim.modes,
        doubts=claim.doubts + lasting,
    )
