"""What follows when someone's circumstances change after routes are out."""

from collections.abc import Sequence
from datetime import date

from bot.dispatch import cutoff, forecast, notices, progress, shifts
from bot.dispatch.planning import driver_terms
from bot.dispatch.unit_of_work import DAY, UnitOfWork
from storage import plans, queues, routes
from storage.people import Person, Role
from storage.plans import Notice
from storage.routes import Route, State, Visit


def release(uow: UnitOfWork, route: Route, visits: Sequence[Visit]) -> None:
    """Takes stops off a route and offers them to the other drivers."""
    for visit in visits:
        visit.state = State.RELEASED
    _redo(uow, route)
    _repair(uow, route.day, [visit.maker_id for visit in visits], not_to=route.driver_id)


def close(uow: UnitOfWork, route: Route) -> list[Visit]:
    """The driver takes no more stops. Returns the ones given up."""
    route.closed = True
    visits = route.open
    release(uow, route, visits)
    return visits


def shift_changed(uow: UnitOfWork, driver: Person, day: date) -> list[Visit]:
    """Fits their route to what they now offer. Returns the stops that no longer fit."""
    if not plans.was_sent(uow.db, day):
        return []
    offer, route = shifts.of(uow, driver, day), routes.of_driver(uow.db, driver.id, day)
    if offer is None:
        return close(uow, route) if route else []
    if route and not route.under_way:
        route.closed = route.delivered
    if route is None or not route.open:
        if day <= cutoff.closed_day(uow):  # until then, the cutoff's plan will use them
            waiting = [s.person_id for s in plans.notices(uow.db, day, Role.MAKER) if s.reason]
            queues.add_job(uow.db, "repair", day=day.isoformat(), makers=waiting)
        return []
    hours = driver_terms.hours(uow, offer, route)
    if hours == (route.departs_at, route.minutes):
        return []
    route.departs_at, route.minutes = hours
    dropped, _ = forecast.worth_dropping(uow, route)
    release(uow, route, dropped)
    return dropped


def stock_changed(uow: UnitOfWork, maker: Person, *, corrected: bool) -> None:
    """Cancels a visit with nothing left to collect. A correction can bring it back."""
    for visit in routes.open_visits(uow.db, maker.id):
        if not progress.to_collect(visit):
            _cancel(uow, visit)
    if maker.stock and (maker.urgent or corrected):
        for day in live_days(uow):
            was_planned = any(
                v.state == State.CANCELLED for v in routes.visits_on(uow.db, maker.id, day)
            )
            if maker.urgent or was_planned:
                wanted_again(uow, maker, day)


def cancel_visits(uow: UnitOfWork, maker: Person, day: date | None = None) -> None:
    for visit in routes.open_visits(uow.db, maker.id):
        if day in (None, visit.route.day):
            _cancel(uow, visit)


def wanted_again(uow: UnitOfWork, maker: Person, day: date) -> None:
    has_visit = any(visit.route.day == day for visit in routes.open_visits(uow.db, maker.id))
    if not has_visit and plans.was_sent(uow.db, day):
        _repair(uow, day, [maker.id])


def maker_moved(uow: UnitOfWork, maker: Person) -> None:
    """A new home or new hours: the stop is planned afresh. So is one they had kept out."""
    for visit in _coming_visits(uow, maker):
        visit.state = State.RELEASED
        forecast.refresh(uow, visit.route)
    for day in live_days(uow):
        notice = uow.db.get(Notice, (day, maker.id, Role.MAKER))
        if maker.stock and notice:
            _repair(uow, day, [maker.id])


def details_changed(uow: UnitOfWork, maker: Person) -> None:
    for visit in _coming_visits(uow, maker):
        notices.touch(uow, visit.route.day, Role.DRIVER, visit.route.driver_id)


def driver_left(uow: UnitOfWork, driver: Person) -> None:
    shifts.erase(uow, driver)
    for route in routes.where(uow.db, Route.driver_id == driver.id, Route.day >= uow.today):
        close(uow, route)


def _cancel(uow: UnitOfWork, visit: Visit) -> None:
    visit.state = State.CANCELLED
    notices.touch(uow, visit.route.day, Role.MAKER, visit.maker_id)
    _redo(uow, visit.route)


def _redo(uow: UnitOfWork, route: Route) -> None:
    if route.ends_at > uow.now:
        forecast.refresh(uow, route)
        notices.touch(uow, route.day, Role.DRIVER, route.driver_id)
        notices.touch(uow, route.day, Role.MAKER, *(visit.maker_id for visit in route.open))


def _repair(uow: UnitOfWork, day: date, makers: list[int], not_to: int | None = None) -> None:
    if makers and day >= uow.today:
        queues.add_job(uow.db, "repair", day=day.isoformat(), makers=makers, not_to=not_to)


def _coming_visits(uow: UnitOfWork, maker: Person) -> list[Visit]:
    return [v for v in routes.open_visits(uow.db, maker.id) if v.route.ends_at > uow.now]


def live_days(uow: UnitOfWork) -> list[date]:
    return [day for day in (uow.today, uow.today + DAY) if _is_live(uow, day)]


def _is_live(uow: UnitOfWork, day: date) -> bool:
    """Whether that date's plan is out and some driver's shift has time left."""
    if not plans.was_sent(uow.db, day):
        return False
    return any(not shifts.is_over(uow, offer) for offer in shifts.on(uow, day))
