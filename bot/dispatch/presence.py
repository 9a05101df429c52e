"""Whether and when a maker can be visited on a date."""

import hashlib
from collections.abc import Collection, Iterable
from datetime import date

from bot.dispatch.rules import dates, hours, stops
from bot.dispatch.rules.stops import MakerFacts
from bot.dispatch.unit_of_work import DAY, UnitOfWork
from bot.roads.places import Place, km_between
from storage import absences
from storage.absences import EVERYONE
from storage.columns import Counts
from storage.database import give_way
from storage.people import Person, Role
from storage.routes import Visit


def closures(uow: UnitOfWork, since: date) -> list[dates.Range]:
    return absences.ranges(uow.db, None, EVERYONE, since)


def is_closed(uow: UnitOfWork, day: date) -> bool:
    return dates.covers(closures(uow, day), day)


def away(uow: UnitOfWork, maker: Person, since: date) -> list[dates.Range]:
    return absences.ranges(uow.db, maker.id, Role.MAKER, since)


def facts(uow: UnitOfWork, maker: Person, day: date) -> MakerFacts:
    gone, closed = away(uow, maker, day), closures(uow, day)
    return _facts(maker, day, {d for d in (day, day + DAY) if dates.covers(gone, d)}, closed)


def facts_of_all(uow: UnitOfWork, makers: Iterable[Person], day: date) -> dict[int, MakerFacts]:
    gone = {d: absences.people_on(uow.db, d, Role.MAKER) for d in (day, day + DAY)}
    closed = closures(uow, day)
    found = {}
    for maker in makers:
        give_way(uow.db)
        found[maker.id] = _facts(maker, day, {d for d in gone if maker.id in gone[d]}, closed)
    return found


def to_plan(uow: UnitOfWork, stock: Counts, day: date, open_visits: Iterable[Visit]) -> Counts:
    """What that date's plan may collect, given the maker's open stops."""
    others = [visit for visit in open_visits if visit.route.day != day]
    coming = [v.planned for v in others if v.route.over_at > uow.now]
    return stops.to_plan(stock, coming, [v.planned for v in others if v.route.over_at <= uow.now])


def obstacle(uow: UnitOfWork, maker: Person, known: MakerFacts, amounts: Counts) -> str | None:
    """Why no route can visit a maker who has stock, whatever room there is."""
    origin = uow.settings.origin
    if maker.excluded:
        return "excluded"
    if known.away:
        return "away"
    if known.closed:
        return "closed"
    if maker.home is None:
        return "no_home"
    if origin and km_between(Place(*maker.home), Place(*origin)) > uow.settings.max_km:
        return "too_far"
    if not known.stretches:
        return "window"
    return None if amounts else "unticked"


def basis(known: MakerFacts, amounts: Counts) -> str:
    """Changes when someone who was left out deserves another try."""
    # An exclusion reaches routes that are out only when a coordinator sends it.
    terms = (known.member, known.home, known.stretches, known.away, known.closed, sorted(amounts))
    return hashlib.sha256(repr((terms, bool(known.stock))).encode()).hexdigest()[:12]


def _facts(
    maker: Person, day: date, away_on: Collection[date], closed: list[dates.Range]
) -> MakerFacts:
    away_next = day + DAY in away_on or dates.covers(closed, day + DAY)
    return MakerFacts(
        home=maker.home,
        stock=maker.stock,
        stretches=hours.through_next_day(day, maker.hours, maker.hours_on, away_next=away_next),
        member=maker.is_maker,
        away=day in away_on,
        closed=dates.covers(closed, day),
    )
