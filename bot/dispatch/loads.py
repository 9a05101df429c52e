"""What a driver has room for, and a stock that is collected a load at a time."""

from bot.dispatch import progress
from bot.dispatch.unit_of_work import UnitOfWork
from storage import plans, routes
from storage.columns import Counts
from storage.people import Role
from storage.plans import PENDING
from storage.routes import Route, State, Visit


def unloading_due(uow: UnitOfWork, route: Route) -> Visit | None:
    """The next stop, if they are to unload before it."""
    stop = next(iter(route.open), None)
    due = stop and stop.unload_at and route.over_at > uow.now and progress.on_board(route)
    return stop if due else None


def fits(route: Route, *loads: Counts) -> bool:
    total = sum(count for load in loads for count in load.values())
    return route.capacity is None or total <= route.capacity


def heaviest_trip(route: Route) -> int:
    """Of those that are left, as planned."""
    trips = [sum(progress.on_board(route).values())]
    for visit in route.open:
        trips += [0] * bool(visit.unload_at)
        trips[-1] += sum(progress.to_collect(visit).values())
    return max(trips)


def is_full_load(visit: Visit) -> bool:
    """Then its tick offers the rest of the stock to that day's drivers."""
    capacity = visit.route.capacity
    return capacity is not None and sum(progress.to_collect(visit).values()) >= capacity


def rest_on_offer(uow: UnitOfWork, route: Route) -> Visit | None:
    """The stop that has just filled them, while a driver is being sought for what it left."""
    if route.closed or not (route.ticked and (last := route.ticked[-1]).filled):
        return None
    notice = plans.notice(uow.db, route.day, last.maker_id, Role.MAKER)
    return last if notice and notice.reason == PENDING else None


def previous(uow: UnitOfWork, visit: Visit) -> Visit | None:
    """For a return visit, the last collection at that door on the same date."""
    visits = routes.visits_on(uow.db, visit.maker_id, visit.route.day)
    return next((v for v in reversed(visits) if v.id < visit.id and v.state == State.DONE), None)
