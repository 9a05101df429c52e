"""The morning: starting, ticking off stops, and delivering."""

from datetime import datetime, timedelta

from sqlmodel import col

from bot.dispatch import forecast, notices, stock
from bot.dispatch.refusal import Refusal
from bot.dispatch.unit_of_work import UnitOfWork
from storage import ledger, routes
from storage.columns import Counts
from storage.ledger import Entry
from storage.people import Person, Role
from storage.routes import Route, State, Visit

QUIET_AFTER = timedelta(minutes=20)  # past the latest likely time of the next tick


def current(uow: UnitOfWork, driver: Person) -> Route | None:
    """The route that a tick is about: today's, else an unfinished one, else the next."""
    own = Route.driver_id == driver.id
    unfinished = col(Route.id).in_(routes.UNFINISHED) | (col(Route.day) >= uow.today)
    found = [route for route in routes.where(uow.db, own, unfinished) if route.stops]
    today = [route for route in found if route.day == uow.today]
    past = [route for route in reversed(found) if route.day < uow.today and route.open]
    coming = [route for route in found if route.day > uow.today]
    live = [route for route in today if route.open or not route.delivered]
    return next(iter([*live, *past, *coming, *today]), None)


def to_show(uow: UnitOfWork, driver: Person) -> Route | None:
    """As `current`, but a new route comes before one whose time is up."""
    route = current(uow, driver)
    if route and route.ends_at < uow.now:
        later = routes.where(uow.db, Route.driver_id == driver.id, Route.day > route.day)
        return next((newer for newer in later if newer.open), route)
    return route


def start(uow: UnitOfWork, route: Route, at: datetime) -> None:
    route.confirmed_at = route.confirmed_at or at
    if route.day != uow.today:
        raise Refusal("not_today", day=route.day)
    if not route.under_way:
        route.started_at, route.under_way = at, True
        _update(uow, route)


def to_collect(visit: Visit) -> Counts:
    """What was planned, or less if the maker has since said so."""
    return stock.common(visit.planned, visit.maker.stock)


def tick(uow: UnitOfWork, visit: Visit, collected: Counts | None, at: datetime | None) -> None:
    """None for `collected` means nobody was home. `at` is None unless the driver is there."""
    route, maker = visit.route, visit.maker
    if visit.state != State.OPEN:
        raise Refusal(f"stop_{visit.state}", number=visit.number)
    if at and uow.local(at).date() == route.day:
        visit.leg = forecast.leg(route, str(maker.id))
        visit.ticked_at, route.under_way = at, True
        route.confirmed_at = route.confirmed_at or at
    visit.tick = 1 + max(other.tick for other in route.visits)
    visit.state = State.DONE if collected else State.MISSED
    if collected:
        visit.collected = collected
        taken = [(item, -count, True) for item, count in collected.items()]
        stock.record(uow, maker, taken, visit_id=visit.id)
        maker.urgent, maker.pinned_to, maker.skipped_since = False, None, None
        if route.delivered:
            _hand_in(uow, visit, 1)
    notices.touch(uow, route.day, Role.MAKER, maker.id)
    _update(uow, route)


def untick(uow: UnitOfWork, visit: Visit) -> None:
    route = visit.route
    if visit.state not in (State.DONE, State.MISSED):
        raise Refusal("nothing_to_undo")
    if visit.delivered:
        raise Refusal("already_delivered")
    if not visit.maker.is_maker or routes.open_visits(uow.db, visit.maker_id):
        raise Refusal("planned_again", number=visit.number)
    if entry := ledger.latest(uow.db, visit.maker_id, Entry.visit_id == visit.id):
        stock.undo(uow, visit.maker, entry)
    visit.state, visit.collected = State.OPEN, {}
    visit.tick, visit.ticked_at, visit.leg = 0, None, None
    route.under_way = bool(route.started_at) or any(other.ticked_at for other in route.visits)
    _update(uow, route)


def on_board(route: Route) -> Counts:
    return stock.total(visit.collected for visit in route.visits if not visit.delivered)


def deliver(uow: UnitOfWork, route: Route, at: datetime | None) -> Counts:
    """`at` is None when nobody said so and the day is simply over."""
    load = on_board(route)
    if at and not route.delivered and uow.local(at).date() == route.day:
        route.delivered_at, route.last_leg = at, forecast.leg(route, "end")
    route.delivered = route.closed = True
    visits = [visit for visit in route.visits if visit.collected and not visit.delivered]
    for visit in visits:
        _hand_in(uow, visit, 1)
    if at:
        notices.touch(uow, route.day, Role.MAKER, *(visit.maker_id for visit in visits))
    return load


def undeliver(uow: UnitOfWork, route: Route) -> None:
    if not route.delivered:
        raise Refusal("nothing_to_undo")
    for visit in route.visits:
        if visit.delivered:
            _hand_in(uow, visit, -1)
    route.delivered, route.delivered_at, route.last_leg = False, None, None


def is_quiet(uow: UnitOfWork, route: Route) -> bool:
    if route.day != uow.today or route.delivered or not route.stops:
        return False
    due = route.open[0].latest if route.open else route.expected_end
    service = timedelta(minutes=uow.settings.service_minutes)
    return due is not None and uow.now > due + service + QUIET_AFTER


def unticked(uow: UnitOfWork) -> list[Visit]:
    """Stops that nobody ticked off, on routes whose time is up."""
    return [visit for route in routes.overdue(uow.db, uow.now) for visit in route.open]


def _hand_in(uow: UnitOfWork, visit: Visit, sign: int) -> None:
    visit.delivered = sign > 0
    for item in uow.items:
        item.at_centres = max(0, item.at_centres + sign * visit.collected.get(item.key, 0))


def _update(uow: UnitOfWork, route: Route) -> None:
    if route.day == uow.today:
        forecast.refresh(uow, route)
    notices.touch(uow, route.day, Role.MAKER, *(visit.maker_id for visit in route.open))
