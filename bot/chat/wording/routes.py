"""A driver's whole route as one message."""

from itertools import pairwise

from markupsafe import Markup

from bot.chat.recipient import Recipient
from bot.chat.translator import lines, paragraphs
from bot.chat.wording import links, makers, outlook
from bot.delivery.outbox import Keyboard
from bot.dispatch import neighbours, pace, progress, trips
from bot.dispatch.rules import hours
from bot.dispatch.rules.hours import Stretch
from bot.dispatch.unit_of_work import UnitOfWork
from storage.routes import Route, State, Visit

_DOT = Markup(" · ")


def message(recipient: Recipient, route: Route, lead: str | None = None) -> tuple[Markup, Keyboard]:
    beside = {b.id: a for a, b in pairwise(route.open) if neighbours.are_together(a, b)}
    stops = (
        part
        for visit in route.stops
        for part in (_unload(recipient, visit), _stop(recipient, visit, beside.get(visit.id)))
    )
    text = paragraphs(lead, _heading(recipient, route), *stops, _navigation(recipient, route))
    others = [
        [recipient.button("other_route", f"/route r{r.id}", day=r.day, time=r.departs_at)]
        for r in progress.own_routes(recipient.uow, route.driver)
        if r is not route and r.open and r.over_at > recipient.uow.now
    ]
    return text, [*buttons(recipient, route), *others]


def buttons(recipient: Recipient, route: Route) -> Keyboard:
    if route.delivered and not route.open:
        return []
    if route.under_way or not route.open:
        return [[recipient.button("next_stop", f"/next r{route.id}")]]
    first = recipient.button("confirm", f"/confirm r{route.id}")
    if route.confirmed_at or route.day == recipient.uow.today:
        first = recipient.button("start", f"/go r{route.id}")
    return [[first, recipient.button("cant_drive", f"/unavailable r{route.id}")]]


def end_of(recipient: Recipient, route: Route) -> str:
    name = route.end_name or recipient.tr.plain(
        "route.own_end" if route.own_end else "route.drop_off"
    )
    return links.anchor(name, links.map_of(route.end)) if route.end else name


def centre(recipient: Recipient, place: links.Pair) -> Markup:
    name = trips.centre_name(recipient.uow, place) or recipient.tr.plain("route.drop_off")
    return links.anchor(name, links.map_of(place))


def door(recipient: Recipient, visit: Visit) -> list[str]:
    if not progress.home_for_driver(recipient.uow, visit):
        return []
    at_home = makers.at_home(recipient, hours_at_home(recipient.uow, visit))
    phone = visit.maker.phone and f"📞 {visit.maker.phone}"
    return [part for part in (visit.maker.notes, at_home, phone) if part]


def also_here(recipient: Recipient, visit: Visit) -> Markup | None:
    names = [recipient.tr.name(other.maker) for other in neighbours.following(visit)]
    return recipient.tr("card.also_here", names=recipient.tr.some(names)) if names else None


def hours_at_home(uow: UnitOfWork, visit: Visit) -> list[Stretch]:
    day = uow.local(visit.expected or visit.route.departs_at).date()
    return hours.on(day, visit.maker.hours, visit.maker.hours_on)


def amounts(recipient: Recipient, visit: Visit) -> str:
    """What the stop is for, and all that the maker has if that is now more."""
    planned, grown = progress.to_collect(visit), progress.grown_to(recipient.uow, visit)
    if grown:
        return recipient.tr.plain("route.grown", planned=planned, stock=grown)
    return recipient.tr.counts(planned)


def _heading(recipient: Recipient, route: Route) -> Markup:
    tr = recipient.tr
    title = tr("route.title", day=route.day, count=len(route.stops))
    if not route.open or route.over_at < recipient.uow.now:
        return title
    arrival = tr("route.arrive", place=end_of(recipient, route), time=route.expected_end)
    if not route.under_way:
        arrival = (
            tr("route.leave", place=_start_of(recipient, route), time=route.departs_at)
            + " "
            + arrival
        )
    chance = tr(
        "route.chance_by" if route.delayed else "route.chance",
        time=route.ends_at,
        chance=tr.percent(route.reliability),
        length=tr.duration(route.minutes),
    )
    if outlook.is_down_to_hours(recipient, route):
        chance = outlook.hours_passed(recipient, route)
    mode = None if route.mode == "car" else tr(f"route.{route.mode}")
    unchecked = tr("route.unchecked") if pace.is_estimate(recipient.uow, route.day) else None
    estimated = tr("route.estimated") if route.estimated else None
    return lines(title, arrival, chance, unchecked, mode, estimated)


def _start_of(recipient: Recipient, route: Route) -> Markup:
    settings = recipient.uow.settings
    name = settings.origin_name or recipient.tr.plain("route.start")
    if route.own_start:
        name = recipient.tr.plain("route.own_start")
    return links.anchor(name, links.map_of(route.start))


def _unload(recipient: Recipient, visit: Visit) -> Markup | None:
    if visit.state != State.OPEN or not visit.unload_at:
        return None
    return recipient.tr("route.unload", place=centre(recipient, visit.unload_at))


def _stop(recipient: Recipient, visit: Visit, beside: Visit | None) -> Markup:
    tr, maker = recipient.tr, visit.maker
    name = tr.name(maker)
    if visit.state == State.DONE:
        return tr("route.done", number=visit.number, name=name, amounts=tr.counts(visit.collected))
    if visit.state == State.MISSED:
        return tr("route.missed", number=visit.number, name=name)
    first = Markup("<b>{}.</b> {} · {} · {}").format(
        visit.number, tr.show(visit.expected), name, amounts(recipient, visit)
    )
    if not (home := progress.home_for_driver(recipient.uow, visit)):
        return first
    maps = [links.anchor(tr.plain("route.map"), links.map_of(home))]
    if visit.route.mode == "car":  # Waze knows no other way
        maps.append(links.anchor("Waze", links.waze(home)))
    same = tr("route.same_spot", number=beside.number) if beside else None
    return lines(first, same, _DOT.join([*door(recipient, visit), *maps]))


def _navigation(recipient: Recipient, route: Route) -> Markup | None:
    places: list[tuple[str, links.Pair]] = []
    for visit in route.open:
        if home := progress.home_for_driver(recipient.uow, visit):
            places += [("📦", visit.unload_at)] if visit.unload_at else []
            places.append((str(visit.number), home))
    if not places:
        return None
    if route.end:
        places.append((recipient.tr.plain("route.end"), route.end))
    legs = []
    for first in range(0, len(places), links.LEG):
        labels, points = zip(*places[first : first + links.LEG], strict=True)
        label = "–".join(dict.fromkeys((labels[0], labels[-1])))
        legs.append(links.anchor(label, links.directions(*points, mode=route.mode)))
    return recipient.tr("route.navigate", legs=_DOT.join(legs))
