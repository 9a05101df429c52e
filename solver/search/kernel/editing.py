"""The two edits that every move is made of, and keeping or undoing a step's edits."""

import numpy as np

from solver.search.kernel.bounds import is_bounded, rebound, rebound_around
from solver.search.kernel.jit import inline, inner
from solver.search.kernel.pricing import (
    Sums,
    is_overdue,
    is_overfull,
    is_walked,
    need_of,
    sums_of,
    with_stop,
)
from solver.search.kernel.windows import retime
from solver.search.layout import NOBODY, Record, Search


@inline
def put_in(search: Search, node: int, behind: int) -> None:
    index = search.links[behind].route
    _note(search, index, node, NOBODY)
    cut = search.links[behind].leg
    _link(search, node, behind)
    _account(search, index, node, search.links[behind].leg, cut, 1)


@inline
def take_out(search: Search, node: int) -> None:
    index, behind = search.links[node].route, search.links[node].before
    _note(search, index, node, behind)
    there = search.links[behind].leg
    _unlink(search, node)
    _account(search, index, node, there, search.links[behind].leg, -1)


@inline
def refresh(search: Search, route: Record) -> None:
    """Work out what the route needs. Call it after a run of edits."""
    route.need = need_of(search.risk, route, sums_of(route)) if route.size else 0.0
    route.lateness = route.further = 0.0
    if route.size and is_walked(route):
        retime(search, route)


@inline
def put_in_place(search: Search, node: int, behind: int) -> None:
    """`put_in` and `refresh` for the place just found, from what was worked out to find it."""
    route, mark = search.routes[search.links[behind].route], search.marks[behind]
    bounded, cut = is_bounded(route), search.links[behind].leg
    put_in(search, node, behind)
    route.need = need_of(search.risk, route, sums_of(route))
    if bounded:
        rebound_around(search, route, node, cut)
    elif route.timed:
        rebound(search, route)
    if route.timed and route.plain:
        route.lateness = route.missed
    elif is_walked(route):
        route.lateness, route.further = mark.lateness, mark.further


@inner
def refresh_touched(search: Search) -> None:
    for slot in range(search.state.touched):
        refresh(search, search.routes[search.touched[slot]])


@inner
def keep(search: Search) -> None:
    state = search.state
    for slot in range(state.touched):
        index = search.touched[slot]
        route = search.routes[index]
        _measure(search, route)
        route.touched = 0
        state.overdue += int(is_overdue(route)) - int(is_overdue(search.saved[index]))
        state.overfull += int(is_overfull(route)) - int(is_overfull(search.saved[index]))
    state.edits = state.touched = 0


@inner
def undo(search: Search) -> None:
    state = search.state
    for slot in range(state.edits - 1, -1, -1):
        edit = search.edits[slot]
        if edit.after == NOBODY:
            _unlink(search, edit.node)
        else:
            _link(search, edit.node, edit.after)
    for slot in range(state.touched):
        index = search.touched[slot]
        search.routes[index] = search.saved[index]
        if search.routes[index].timed:
            rebound(search, search.routes[index])
    state.edits = state.touched = 0


@inline
def _note(search: Search, index: int, node: int, behind: int) -> None:
    state = search.state
    if not search.routes[index].touched:
        search.saved[index] = search.routes[index]
        search.routes[index].touched = 1
        search.touched[state.touched] = index
        state.touched += 1
    search.edits[state.edits].node = node
    search.edits[state.edits].after = behind
    state.edits += 1


@inline
def _link(search: Search, node: int, behind: int) -> None:
    link, previous = _link_of(search, node), _link_of(search, behind)
    ahead = previous.after
    link.before, link.after, link.route, link.rows = behind, ahead, previous.route, previous.rows
    previous.after = _link_of(search, ahead).before = node
    previous.leg, link.leg = (
        _leg(search, link.rows + behind, node),
        _leg(search, link.rows + node, ahead),
    )


@inline
def _unlink(search: Search, node: int) -> None:
    link = _link_of(search, node)
    previous = _link_of(search, link.before)
    previous.after, _link_of(search, link.after).before = link.after, link.before
    previous.leg = _leg(search, link.rows + link.before, link.after)
    link.route = NOBODY


@inline
def _link_of(search: Search, node: int) -> Record:
    """An unsigned index spares the test for counting from the end."""
    return search.links[np.uint64(node)]


@inline
def _leg(search: Search, row: int, column: int) -> float:
    return float(search.travel[np.uint64(row), np.uint64(column)])


@inline
def _account(search: Search, index: int, node: int, there: float, cut: float, sign: int) -> None:
    route, stop = search.routes[index], search.stops[node]
    on = search.links[node].leg
    _store(route, with_stop(search.risk, sums_of(route), stop, there, on, cut, float(sign)))
    route.size += sign
    route.key += sign * stop.key
    route.timed += sign * stop.timed
    route.worth += sign * stop.worth
    route.load += sign * stop.load
    if (stop.pin != NOBODY and stop.pin != index) or stop.load > route.hold:
        route.misplaced += sign


@inline
def _measure(search: Search, route: Record) -> None:
    """Number the nodes, and add the sums up afresh so that rounding errors never pile up."""
    sums, worth, load = Sums(0.0, 0.0, 0.0, 0.0, 0.0, 0.0), 0.0, 0.0
    node = route.start
    for rank in range(route.size + 1):
        stop, mark = search.stops[node], search.marks[node]
        mark.rank, mark.elapsed = rank, sums.legs + sums.service + stop.service
        sums = with_stop(search.risk, sums, stop, search.links[node].leg, 0.0, 0.0, 1.0)
        worth += stop.worth
        load += stop.load
        node = search.links[node].after
    _store(route, sums)
    route.worth, route.load = worth, load
    route.need = need_of(search.risk, route, sums) if route.size else 0.0


@inline
def _store(route: Record, sums: Sums) -> None:
    route.legs, route.squares, route.cubes = sums.legs, sums.squares, sums.cubes
    route.service, route.service_variance = sums.service, sums.service_variance
    route.service_third = sums.service_third
