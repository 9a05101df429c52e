"""What follows when someone's circumstances change after routes are out."""

from collections.abc import Sequence
from datetime import date

from bot.dispatch import cutoff, forecast, progress, shifts, standings
from bot.dispatch.desk import DAY, Desk
from bot.dispatch.planning import seats
from storage import plans, queues, routes
from storage.people import Person, Role
from storage.plans import Standing
from storage.routes import Route, State, Visit


def release(desk: Desk, route: Route, visits: Sequence[Visit]) -> None:
    """Takes stops off a route and offers them to the other drivers."""
    for visit in visits:
        visit.state = State.RELEASED
    _redo(desk, route)
    _repair(desk, route.day, [visit.maker_id for visit in visits], not_to=route.driver_id)


def close(desk: Desk, route: Route) -> list[Visit]:
    """The driver takes no more stops. Returns the ones given up."""
    route.closed = True
    visits = route.open
    release(desk, route, visits)
    return visits


def shift_changed(desk: Desk, driver: Person, day: date) -> list[Visit]:
    """Fits their route to what they now offer. Returns the stops that no longer fit."""
    if not plans.was_sent(desk.db, day):
        return []
    offer, route = shifts.of(desk, driver, day), routes.of_driver(desk.db, driver.id, day)
    if offer is None:
        return close(desk, route) if route else []
    if route and not route.under_way:
        route.closed = route.delivered
    if route is None or not route.open:
        if day <= cutoff.closed_day(desk):  # until then, the cutoff's plan will use them
            waiting = [s.person_id for s in plans.standings(desk.db, day, Role.MAKER) if s.reason]
            queues.add_job(desk.db, "repair", day=day.isoformat(), makers=waiting)
        return []
    hours = seats.hours(desk, offer, route)
    if hours == (route.departs_at, route.minutes):
        return []
    route.departs_at, route.minutes = hours
    dropped, _ = forecast.worth_dropping(desk, route)
    release(desk, route, dropped)
    return dropped


def stock_changed(desk: Desk, maker: Person, *, corrected: bool) -> None:
    """Cancels a visit with nothing left to collect. A correction can bring it back."""
    for visit in routes.open_visits(desk.db, maker.id):
        if not progress.to_collect(visit):
            _cancel(desk, visit)
    if maker.stock and (maker.urgent or corrected):
        for day in live_days(desk):
            was_planned = any(
                v.state == State.CANCELLED for v in routes.visits_on(desk.db, maker.id, day)
            )
            if maker.urgent or was_planned:
                wanted_again(desk, maker, day)


def cancel_visits(desk: Desk, maker: Person, day: date | None = None) -> None:
    for visit in routes.open_visits(desk.db, maker.id):
        if day in (None, visit.route.day):
            _cancel(desk, visit)


def wanted_again(desk: Desk, maker: Person, day: date) -> None:
    has_visit = any(visit.route.day == day for visit in routes.open_visits(desk.db, maker.id))
    if not has_visit and plans.was_sent(desk.db, day):
        _repair(desk, day, [maker.id])


def maker_moved(desk: Desk, maker: Person) -> None:
    """A new home or new hours: the stop is planned afresh. So is one they had kept out."""
    for visit in _coming_visits(desk, maker):
        visit.state = State.RELEASED
        forecast.refresh(desk, visit.route)
    for day in live_days(desk):
        standing = desk.db.get(Standing, (day, maker.id, Role.MAKER))
        if maker.stock and standing:
            _repair(desk, day, [maker.id])


def details_changed(desk: Desk, maker: Person) -> None:
    for visit in _coming_visits(desk, maker):
        standings.touch(desk, visit.route.day, Role.DRIVER, visit.route.driver_id)


def driver_left(desk: Desk, driver: Person) -> None:
    shifts.erase(desk, driver)
    for route in routes.where(desk.db, Route.driver_id == driver.id, Route.day >= desk.today):
        close(desk, route)


def _cancel(desk: Desk, visit: Visit) -> None:
    visit.state = State.CANCELLED
    standings.touch(desk, visit.route.day, Role.MAKER, visit.maker_id)
    _redo(desk, visit.route)


def _redo(desk: Desk, route: Route) -> None:
    if route.ends_at > desk.now:
        forecast.refresh(desk, route)
        standings.touch(desk, route.day, Role.DRIVER, route.driver_id)
        standings.touch(desk, route.day, Role.MAKER, *(visit.maker_id for visit in route.open))


def _repair(desk: Desk, day: date, makers: list[int], not_to: int | None = None) -> None:
    if makers and day >= desk.today:
        queues.add_job(desk.db, "repair", day=day.isoformat(), makers=makers, not_to=not_to)


def _coming_visits(desk: Desk, maker: Person) -> list[Visit]:
    return [v for v in routes.open_visits(desk.db, maker.id) if v.route.ends_at > desk.now]


def live_days(desk: Desk) -> list[date]:
    return [day for day in (desk.today, desk.today + DAY) if _is_live(desk, day)]


def _is_live(desk: Desk, day: date) -> bool:
    """Whether that date's plan is out and some driver's shift has time left."""
    if not plans.was_sent(desk.db, day):
        return False
    return any(not shifts.is_over(desk, offer) for offer in shifts.on(desk, day))
