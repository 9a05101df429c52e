"""Reading numbers against the stock that the writer has already reported."""

from collections.abc import Mapping

from bot.chat.reading.stock.claims import ADD, SET, TAKE, Claim
from bot.chat.reading.tokens import any_has

_OTHER_THINGS = ("hour", "period", "pack", "measure", "thing", "unit")


def against_stock(claims: list[Claim], stock: Mapping[str, int]) -> list[Claim]:
    for claim in claims:
        _read_as_before(claim, stock, alone=len(claims) == 1)
    items = {key for claim in claims for key in claim.items} or set(stock)
    plain = all(len(c.counts) == 1 and (c.items or not c.strange_item) for c in claims)
    if len(items) != 1 or not plain or any(any_has(c.after, *_OTHER_THINGS) for c in claims):
        return claims
    key = items.pop()
    match claims:
        case [first, second]:
            return _with_its_total(first, second, key, stock.get(key, 0)) or claims
        case [made, lost, rest] if lost.modes[0] == TAKE:
            return _less_the_lost(made, lost, rest, key) or claims
    return claims


def _read_as_before(claim: Claim, stock: Mapping[str, int], alone: bool) -> None:
    """The 10 of "the 10 from before" are whatever they have 10 of."""
    said = any_has(claim.around, "as_before")
    if not claim.counts or not (said or (any_has(claim.before[-1:], "the") and not alone)):
        return
    same = [key for key in claim.items or stock if stock.get(key) == claim.counts[0]]
    if len(same) == 1 and claim.modes == (SET,) and (claim.items or not claim.strange_item):
        claim.items = (same[0],)
    elif said:
        claim.doubt("unclear", claim.clause.word("as_before"))


def _less_the_lost(made: Claim, lost: Claim, rest: Claim, key: str) -> list[Claim]:
    """As in "made 8 more but 3 broke, so add 5"."""
    if rest.doubts or made.counts[0] - lost.counts[0] != rest.counts[0]:
        return []
    if ADD not in (*made.modes, *rest.modes):
        return []
    rest.items, rest.modes, rest.number = (key,), (ADD,), rest.number.plus("checked")
    return [rest]


def _with_its_total(first: Claim, second: Claim, key: str, held: int) -> list[Claim]:
    """A change and the total that it makes, in either order: "3 more, so that's 13"."""
    for change, total in ((first, second), (second, first)):
        if total.modes != (SET,) or total.doubts or total.number.has("denied"):
            continue
        if any(reason != "unclear" for reason, _ in change.doubts):
            continue
        made = change.modes == (SET,) and any_has(change.around, "made")
        sign = ADD if made else change.modes[0]
        adds_up = sign != SET and held + sign * change.counts[0] == total.counts[0]
        concludes = total is second and sign == ADD and any_has(total.around, "total")
        if (adds_up and held) or concludes:
            total.items = (key,)
            total.number = total.number.plus("checked")
            return [total]
        if total is second and sign in (ADD, TAKE) and total.clause.has("so", "now"):
            total.items = (key,)
            total.doubt("unclear")
            return [total]
    return []
