"""Choosing the richest routes that share no stop: set packing by prices, then by enumeration."""

import math

from solver.matrix import Floats, Ints
from solver.search.kernel.jit import entry, inline
from solver.search.layout import FIRST_STOP, SIZE, PricedRoutes

_MOMENTUM, _STRIDE = 0.8, 0.1


@entry
def price_stops(priced: PricedRoutes, fleet: int, softness: float, rounds: int) -> None:
    """Raise the price of stops that the most profitable routes compete for, and lower the others.

    This descends the Lagrangian dual, with a soft maximum over routes to smooth it.
    """
    routes, profit, demand = priced.routes, priced.profit, priced.demand
    for _ in range(rounds if len(routes) else 0):
        top, total = _reprice_routes(priced), 0.0
        for stop in range(len(demand)):
            demand[stop] = 0.0
        for row in range(len(routes)):
            if profit[row] > top - 10 * softness:
                weight = math.exp((profit[row] - top) / softness)
                total += weight
                for place in range(routes[row, SIZE]):
                    demand[routes[row, FIRST_STOP + place]] += weight
        for stop in range(len(demand)):
            # At the right prices each stop is wanted by one route. The padding bounds the fall.
            push = softness * math.log((fleet * demand[stop] / total + 0.05) / 1.05)
            priced.drift[stop] = _MOMENTUM * priced.drift[stop] + _STRIDE * push
            priced.price[stop] = max(0.0, priced.price[stop] + priced.drift[stop])
    _reprice_routes(priced)


@entry
def pack(
    masks: Ints, worth: Floats, profit: Floats, ceiling: float, floor: float, work: Ints, tries: int
) -> bool:
    """Depth first over routes in falling profit, for a packing worth more than `floor`.

    No packing is worth more than `ceiling` plus its routes' profits. The rows of `work` are the
    route tried at each depth, and the best packing. `masks` holds each route's stops as bits.
    """
    chosen, fleet, found = work[0], work.shape[1], False
    depth, row, bound, gathered = 0, 0, ceiling, 0.0
    for _ in range(tries):
        if depth < fleet and row < len(profit) and bound + (fleet - depth) * profit[row] > floor:
            if _is_clear(masks, chosen, depth, row):
                chosen[depth] = row
                depth, bound, gathered = depth + 1, bound + profit[row], gathered + worth[row]
                if depth == fleet and gathered > floor:
                    floor, found = gathered, True
                    for slot in range(fleet):
                        work[1, slot] = chosen[slot]
        elif depth:
            depth, row = depth - 1, chosen[depth - 1]
            bound, gathered = bound - profit[row], gathered - worth[row]
        else:
            break
        row += 1
    return found


@inline
def _reprice_routes(priced: PricedRoutes) -> float:
    top = -math.inf
    for row in range(len(priced.routes)):
        profit = priced.worth[row]
        for place in range(priced.routes[row, SIZE]):
            profit -= priced.price[priced.routes[row, FIRST_STOP + place]]
        priced.profit[row], top = profit, max(top, profit)
    return top


@inline
def _is_clear(masks: Ints, chosen: Ints, depth: int, row: int) -> bool:
    for slot in range(depth):
        for word in range(masks.shape[1]):
            if masks[row, word] & masks[chosen[slot], word]:
                return False
    return True
