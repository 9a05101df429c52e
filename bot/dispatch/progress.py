"""The morning: starting, ticking off stops, and delivering."""

from datetime import datetime, timedelta

from sqlmodel import col

from bot.dispatch import forecast, standings, stock
from bot.dispatch.desk import Desk
from bot.dispatch.refusal import Refusal
from storage import ledger, routes
from storage.columns import Counts
from storage.ledger import Entry
from storage.people import Person, Role
from storage.routes import Route, State, Visit

QUIET_AFTER = timedelta(minutes=20)  # past the latest likely time of the next tick


def current(desk: Desk, driver: Person) -> Route | None:
    """The route that a tick is about: today's, else an unfinished one, else the next."""
    own = Route.driver_id == driver.id
    unfinished = col(Route.id).in_(routes.UNFINISHED) | (col(Route.day) >= desk.today)
    found = [route for route in routes.where(desk.db, own, unfinished) if route.stops]
    today = [route for route in found if route.day == desk.today]
    past = [route for route in reversed(found) if route.day < desk.today and route.open]
    coming = [route for route in found if route.day > desk.today]
    live = [route for route in today if route.open or not route.delivered]
    return next(iter([*live, *past, *coming, *today]), None)


def to_show(desk: Desk, driver: Person) -> Route | None:
    """As `current`, but a new route comes before one whose time is up."""
    route = current(desk, driver)
    if route and route.ends_at < desk.now:
        later = routes.where(desk.db, Route.driver_id == driver.id, Route.day > route.day)
        return next((newer for newer in later if newer.open), route)
    return route


def start(desk: Desk, route: Route, at: datetime) -> None:
    route.confirmed_at = route.confirmed_at or at
    if route.day != desk.today:
        raise Refusal("not_today", day=route.day)
    if not route.under_way:
        route.started_at, route.under_way = at, True
        _update(desk, route)


def to_collect(visit: Visit) -> Counts:
    """What was planned, or less if the maker has since said so."""
    return stock.common(visit.planned, visit.maker.stock)


def tick(desk: Desk, visit: Visit, collected: Counts | None, at: datetime | None) -> None:
    """None for `collected` means nobody was home. `at` is None unless the driver is there."""
    route, maker = visit.route, visit.maker
    if visit.state != State.OPEN:
        raise Refusal(f"stop_{visit.state}", number=visit.number)
    if at and desk.local(at).date() == route.day:
        visit.leg = forecast.leg(route, str(maker.id))
        visit.ticked_at, route.under_way = at, True
        route.confirmed_at = route.confirmed_at or at
    visit.tick = 1 + max(other.tick for other in route.visits)
    visit.state = State.DONE if collected else State.MISSED
    if collected:
        visit.collected = collected
        taken = [(item, -count, True) for item, count in collected.items()]
        stock.record(desk, maker, taken, visit_id=visit.id)
        maker.urgent, maker.pinned_to, maker.skipped_since = False, None, None
        if route.delivered:
            _hand_in(desk, visit, 1)
    standings.touch(desk, route.day, Role.MAKER, maker.id)
    _update(desk, route)


def untick(desk: Desk, visit: Visit) -> None:
    route = visit.route
    if visit.state not in (State.DONE, State.MISSED):
        raise Refusal("nothing_to_undo")
    if visit.delivered:
        raise Refusal("already_delivered")
    if not visit.maker.is_maker or routes.open_visits(desk.db, visit.maker_id):
        raise Refusal("planned_again", number=visit.number)
    if entry := ledger.latest(desk.db, visit.maker_id, Entry.visit_id == visit.id):
        stock.undo(desk, visit.maker, entry)
    visit.state, visit.collected = State.OPEN, {}
    visit.tick, visit.ticked_at, visit.leg = 0, None, None
    route.under_way = bool(route.started_at) or any(other.ticked_at for other in route.visits)
    _update(desk, route)


def on_board(route: Route) -> Counts:
    return stock.total(visit.collected for visit in route.visits if not visit.delivered)


def deliver(desk: Desk, route: Route, at: datetime | None) -> Counts:
    """`at` is None when nobody said so and the day is simply over."""
    load = on_board(route)
    if at and not route.delivered and desk.local(at).date() == route.day:
        route.delivered_at, route.last_leg = at, forecast.leg(route, "end")
    route.delivered = route.closed = True
    visits = [visit for visit in route.visits if visit.collected and not visit.delivered]
    for visit in visits:
        _hand_in(desk, visit, 1)
    if at:
        standings.touch(desk, route.day, Role.MAKER, *(visit.maker_id for visit in visits))
    return load


def undeliver(desk: Desk, route: Route) -> None:
    if not route.delivered:
        raise Refusal("nothing_to_undo")
    for visit in route.visits:
        if visit.delivered:
            _hand_in(desk, visit, -1)
    route.delivered, route.delivered_at, route.last_leg = False, None, None


def is_quiet(desk: Desk, route: Route) -> bool:
    if route.day != desk.today or route.delivered or not route.stops:
        return False
    due = route.open[0].latest if route.open else route.expected_end
    service = timedelta(minutes=desk.settings.service_minutes)
    return due is not None and desk.now > due + service + QUIET_AFTER


def unticked(desk: Desk) -> list[Visit]:
    """Stops that nobody ticked off, on routes whose time is up."""
    return [visit for route in routes.overdue(desk.db, desk.now) for visit in route.open]


def _hand_in(desk: Desk, visit: Visit, sign: int) -> None:
    visit.delivered = sign > 0
    for item in desk.items:
        item.at_centres = max(0, item.at_centres + sign * visit.collected.get(item.key, 0))


def _update(desk: Desk, route: Route) -> None:
    if route.day == desk.today:
        forecast.refresh(desk, route)
    standings.touch(desk, route.day, Role.MAKER, *(visit.maker_id for visit in route.open))
