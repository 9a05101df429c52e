"""Stops that a driver makes without moving on: one block of flats, or doors side by side."""

from bot.dispatch.rules.stops import SAME_ADDRESS_METRES
from bot.roads.places import Place, km_between
from storage.routes import Visit


def are_together(first: Visit, second: Visit) -> bool:
    """Whether the second, which follows the first on a route, is at the same spot."""
    if not (first.place and second.place) or second.unload_at:
        return False
    here, there = (Place(visit.place[0], visit.place[1]) for visit in (first, second))
    return 1000 * km_between(here, there) <= SAME_ADDRESS_METRES


def following(visit: Visit) -> list[Visit]:
    """The open stops at this one's spot that come straight after it."""
    found: list[Visit] = []
    for other in (v for v in visit.route.open if v.number > visit.number):
        if not are_together(visit, other):
            break
        found.append(other)
    return found
