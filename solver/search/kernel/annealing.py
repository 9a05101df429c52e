"""One annealing run."""

import math

from solver.matrix import Ints
from solver.search.kernel.editing import keep, refresh_touched, undo
from solver.search.kernel.harvesting import harvest
from solver.search.kernel.jit import entry, inline
from solver.search.kernel.pricing import is_overdue, value
from solver.search.kernel.random_numbers import below, happens, uniform
from solver.search.kernel.recreate import recreate
from solver.search.kernel.rewiring import rewire
from solver.search.kernel.ruin import offer_unvisited, ruin
from solver.search.kernel.solutions import load, remember_if_best, settle
from solver.search.kernel.trimming import trim
from solver.search.layout import Search

_BLOCK = 50
"""Steps between changes of temperature and penalty."""

_REWIRE_SHARE = 0.22
_TRIM_SHARE = 0.9
_ADAPTATION = 0.4
_LOAD_ADAPTATION = 0.16


@entry
def anneal(search: Search, order: Ints, steps: int, hot: float, cold: float) -> None:
    """Improve the solution in `marks.best_after`. What is left there keeps every route's terms."""
    state = search.state
    state.best_worth, state.best_effort = -1.0, math.inf
    load(search)
    remember_if_best(search)
    state.first_worth, state.first_effort = state.best_worth, state.best_effort
    settle(search, order)
    blocks, stuck = (steps + _BLOCK - 1) // _BLOCK, 0
    least_load_penalty = 0.1 * state.load_penalty
    for block in range(blocks):
        if search.halt[0]:
            break
        state.temperature = hot * (cold / hot) ** (block / blocks)
        overdue = overfull = 0
        for _ in range(_BLOCK):
            _step(search)
            overdue += state.overdue
            overfull += int(state.overfull > 0)
        stuck = stuck + 1 if overdue >= _BLOCK else 0
        _adapt_penalty(search, overdue / (_BLOCK * len(search.routes)), stuck)
        _adapt_load_penalty(search, overfull / _BLOCK, least_load_penalty)
    settle(search, order)


@inline
def _step(search: Search) -> None:
    state = search.state
    state.step += 1
    state.offers = state.gaps = 0
    seed = below(state, float(len(search.near)))
    if happens(state, _REWIRE_SHARE):
        seed = rewire(search, seed)
    ruin(search, seed)
    refresh_touched(search)
    removed = state.offers
    offer_unvisited(search, seed)
    recreate(search, seed, removed)
    if happens(state, _TRIM_SHARE):
        for slot in range(state.touched):
            trim(search, search.routes[search.touched[slot]], state.penalty)
    gain = _gain(search)
    if abs(gain) > 1e-11 and gain > state.temperature * math.log(1 - uniform(state)):
        keep(search)
        harvest(search)
        remember_if_best(search)
    else:
        _remember_if_richer(search)
        undo(search)


@inline
def _remember_if_richer(search: Search) -> None:
    """A step may be turned down for the time that it takes, and yet have the most reward so far."""
    state = search.state
    overdue, richer = state.overdue, 0.0
    for slot in range(state.touched):
        route, was = search.routes[search.touched[slot]], search.saved[search.touched[slot]]
        overdue += int(is_overdue(route)) - int(is_overdue(was))
        richer += route.worth - was.worth
    if richer > 1e-11 and not overdue:
        state.overdue, overdue = 0, state.overdue
        remember_if_best(search)
        state.overdue = overdue


@inline
def _gain(search: Search) -> float:
    gain = 0.0
    for slot in range(search.state.touched):
        index = search.touched[slot]
        route = search.routes[index]
        if route.misplaced:
            return -math.inf
        gain += value(search.state, route) - value(search.state, search.saved[index])
    return gain


@inline
def _adapt_penalty(search: Search, overdue_share: float, stuck: int) -> None:
    """Hover at the limits. A search that has long found nothing feasible is pushed ever harder."""
    state = search.state
    push = overdue_share - (1 - state.on_time_share) + max(0, stuck - 20) * 0.02
    penalty = state.penalty * math.exp(_ADAPTATION * push)
    state.penalty = min(max(penalty, 0.5 * state.time_price), 1e15)


@inline
def _adapt_load_penalty(search: Search, overfull_share: float, least: float) -> None:
    state = search.state
    push = overfull_share - (1 - state.within_load_share)
    penalty = state.load_penalty * math.exp(_LOAD_ADAPTATION * push)
    state.load_penalty = min(max(penalty, least), 1e15)
