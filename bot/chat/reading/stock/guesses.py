"""The whole readings of a list of claims."""

from collections.abc import Iterator
from itertools import islice, product

from bot.chat.reading.stock.amounts import MAX_COUNT, MAX_GUESSES, Amount
from bot.chat.reading.stock.claims import SET, Claim


def readings(claims: list[Claim]) -> tuple[tuple[Amount, ...], ...]:
    found: dict[tuple[Amount, ...], None] = {}
    for choice in islice(product(*map(_options, claims)), 10 * MAX_GUESSES):
        for reading in _combined([amount for amount in choice if amount]):
            if reading and all(abs(amount.count) <= MAX_COUNT for amount in reading):
                found[reading] = None
    return tuple(found)[:MAX_GUESSES]


def _options(claim: Claim) -> list[Amount | None]:
    options: list[Amount | None] = [
        Amount(item, count * (mode or 1), add=mode != SET)
        for mode in claim.modes
        for count in claim.counts
        for item in claim.items
        if count <= MAX_COUNT
    ]
    return [None, *options] if claim.optional or not options else options


def _combined(amounts: list[Amount]) -> Iterator[tuple[Amount, ...]]:
    """An item named twice may be a sum, or a correction."""
    for summing in (True, False):
        merged: dict[str, Amount] = {}
        for amount in amounts:
            earlier = merged.get(amount.item)
            if earlier and (summing or amount.add):
                count = earlier.count + amount.count
                amount = Amount(amount.item, count if earlier.add else max(count, 0), earlier.add)
            merged[amount.item] = amount
        yield tuple(merged.values())
