"""Where a route stands: which one is meant, what is on board, and what its driver may see."""

from collections.abc import Iterable
from datetime import datetime, timedelta

from bot.dispatch import stock
from bot.dispatch.rules.hours import MIDNIGHT
from bot.dispatch.unit_of_work import DAY, UnitOfWork
from storage import routes
from storage.columns import Counts
from storage.people import Person
from storage.routes import Route, State, Visit

QUIET_AFTER = timedelta(minutes=20)  # past the latest likely time of the next tick
NO_START = timedelta(minutes=30)  # past its start, a driver may not be coming
EARLY = timedelta(hours=1)  # longer before its start, a route is hardly being driven


def current(uow: UnitOfWork, driver: Person) -> Route | None:
    """The route that a tick is about: the one being driven, an unfinished one, or the next."""
    found = own_routes(uow, driver)
    unfinished = [route for route in found if route.open or not route.delivered]
    begun = [route for route in unfinished if not is_early(uow, route)]
    running = [route for route in begun if route.over_at > uow.now]
    likeliest_first = [
        *(route for route in running if route.open),
        *(route for route in reversed(begun) if route.over_at > uow.now or route.day == uow.today),
        *(route for route in unfinished if route.day == uow.today),
        *(route for route in reversed(begun) if route.open),
        *(route for route in unfinished if route.day > uow.today),
        *(route for route in reversed(found) if route.day >= uow.today),
    ]
    return next(iter(likeliest_first), None)


def to_show(uow: UnitOfWork, driver: Person) -> Route | None:
    """As `current`, but a new route comes before one whose time is up."""
    route = current(uow, driver)
    if route and route.over_at < uow.now:
        later = (r for r in own_routes(uow, driver) if r.open and r.over_at > uow.now)
        return next(later, route)
    return route


def own_routes(uow: UnitOfWork, driver: Person) -> list[Route]:
    return [r for r in routes.recent_or_unfinished(uow.db, driver.id, uow.yesterday) if r.stops]


def is_early(uow: UnitOfWork, route: Route) -> bool:
    return not route.under_way and uow.now < route.departs_at - EARLY


def is_on_the_road(route: Route, at: datetime) -> bool:
    """Whether the driver may have been to a stop, ticked or not."""
    return route.under_way or route.departs_at < at


def has_not_set_off(uow: UnitOfWork, route: Route) -> bool:
    """Well past its start, with no sign of the driver: no start, no tick, nothing collected."""
    if route.under_way or not route.departs_at + NO_START <= uow.now < route.over_at:
        return False
    return bool(route.open) and not any(visit.collected for visit in route.visits)


def is_recent(uow: UnitOfWork, route: Route) -> bool:
    """Until the end of the next day, a driver may still see and settle their stops."""
    return uow.now < uow.at(route.day + 2 * DAY, 0)


def home_for_driver(uow: UnitOfWork, visit: Visit) -> tuple[float, float] | None:
    """None where the driver has no business knowing it, nor the door notes or the phone."""
    home = visit.maker.home
    same = home is not None and list(home) == visit.place
    return home if same and visit.state == State.OPEN and is_recent(uow, visit.route) else None


def home_until(uow: UnitOfWork, visit: Visit) -> datetime:
    """The end of the stretch at home that the stop was planned for."""
    return uow.at(visit.route.day, visit.window[1] if visit.window else 2 * MIDNIGHT)


def to_collect(visit: Visit) -> Counts:
    """What was planned, or less if the maker has since said so."""
    return stock.common(visit.planned, visit.maker.stock)


def grown_to(uow: UnitOfWork, visit: Visit) -> Counts | None:
    """All that the maker has, where that is more than the stop is for."""
    more = visit.route.over_at > uow.now and visit.maker.stock != to_collect(visit)
    return visit.maker.stock if more else None


def maybe_collected(
    uow: UnitOfWork, maker: Person, changes: Iterable[stock.Change], at: datetime
) -> Visit | None:
    """A new total may or may not include what an unticked driver has already taken."""
    totals = {item for item, _, adds in changes if not adds}
    for visit in routes.open_visits(uow.db, maker.id):
        if is_on_the_road(visit.route, at) and totals & set(to_collect(visit)):
            return visit
    return None


def on_board(route: Route) -> Counts:
    return stock.total(visit.collected for visit in route.visits if not visit.delivered)


def carried_by(uow: UnitOfWork, driver: Person) -> Counts:
    return stock.total(map(on_board, own_routes(uow, driver)))


def is_quiet(uow: UnitOfWork, route: Route) -> bool:
    ended = route.day != uow.today and route.over_at < uow.now
    if ended or route.delivered or not route.stops:
        return False
    due = route.open[0].latest if route.open else route.expected_end
    service = timedelta(minutes=uow.settings.service_minutes)
    return due is not None and uow.now > due + service + QUIET_AFTER


def unticked(uow: UnitOfWork) -> list[Visit]:
    """Stops that nobody ticked off, on routes whose time is up."""
    return [visit for route in routes.overdue(uow.db, uow.now) for visit in route.open]


def settles_at(uow: UnitOfWork, route: Route) -> datetime:
    return route.ends_at + timedelta(hours=uow.settings.settle_hours)
