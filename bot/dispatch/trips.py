"""A route of several trips: what fits in the car, and where it is emptied."""

from collections.abc import Iterable, Sequence

from bot.dispatch.unit_of_work import UnitOfWork
from storage.columns import Counts
from storage.routes import Route

UNLOAD_MINUTES = 10


def carload(counts: Counts, capacity: float | None) -> Counts:
    """As much of it as fits, from the first item on."""
    if capacity is None:
        return counts
    taken: Counts = {}
    for item, count in counts.items():
        taken[item] = min(count, int(capacity) - sum(taken.values()))
    return {item: count for item, count in taken.items() if count}


def centre_key(place: Sequence[float]) -> str:
    """As a route's leg times name a centre."""
    return f"{place[0]},{place[1]}"


def centres_for(drop_offs: Iterable[Sequence[float]], capacity: int | None) -> list[list[float]]:
    return [] if capacity is None else sorted(map(list, drop_offs))


def centre_name(uow: UnitOfWork, place: Sequence[float]) -> str:
    return uow.drop_offs().get((place[0], place[1]), "")


def just_unloaded_at(route: Route) -> list[float]:
    """Empty once they have ticked another stop."""
    ticked = route.ticked if route.under_way else []
    return ticked[-1].unloaded_at if ticked else []
