"""Whole solutions: loading one, making it feasible and full, and remembering the best."""

from solver.matrix import Ints
from solver.search.kernel.editing import keep, put_in, put_in_place, refresh_touched
from solver.search.kernel.jit import inner
from solver.search.kernel.placing import place_anywhere, strict_request
from solver.search.kernel.pricing import effort, is_overdue, is_unfit
from solver.search.kernel.trimming import trim_to_fit
from solver.search.layout import NOBODY, Search


@inner
def load(search: Search) -> None:
    """Fill empty routes with the solution in `marks.best_after`."""
    for index in range(len(search.routes)):
        route = search.routes[index]
        node = route.start
        while search.marks[node].best_after != route.end:
            put_in(search, search.marks[node].best_after, node)
            node = search.marks[node].best_after
    refresh_touched(search)
    keep(search)


@inner
def settle(search: Search, order: Ints) -> None:
    """Trim every route to its terms, then add whatever fits anywhere, in the given order."""
    for index in range(len(search.routes)):
        route = search.routes[index]
        if is_overdue(route) or is_unfit(route):
            trim_to_fit(search, route)
    for slot in range(len(order)):
        if search.links[order[slot]].route == NOBODY:
            behind = place_anywhere(search, strict_request(order[slot])).behind
            if behind != NOBODY:
                put_in_place(search, order[slot], behind)
    keep(search)
    remember_if_best(search)


@inner
def remember_if_best(search: Search) -> None:
    state = search.state
    if state.overdue:
        return
    worth = work = 0.0
    for index in range(len(search.routes)):
        route = search.routes[index]
        if is_unfit(route):
            return
        worth += route.worth
        work += effort(route, route.need + route.further)
    margin = 1e-13 * worth
    if worth < state.best_worth - margin:
        return
    if worth > state.best_worth + margin or work < state.best_effort - 1e-9:
        state.best_worth, state.best_effort = worth, work
        for node in range(len(search.links)):
            search.marks[node].best_after = search.links[node].after
