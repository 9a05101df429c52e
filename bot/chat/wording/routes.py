"""A driver's whole route as one message."""

from markupsafe import Markup

from bot.chat.recipient import Recipient
from bot.chat.translator import lines, paragraphs
from bot.chat.wording import links, makers
from bot.delivery.outbox import Keyboard
from bot.dispatch import progress
from storage.routes import Route, State, Visit

_DOT = Markup(" · ")


def message(recipient: Recipient, route: Route, lead: str | None = None) -> tuple[Markup, Keyboard]:
    stops = (_stop(recipient, visit) for visit in route.stops)
    text = paragraphs(lead, _heading(recipient, route), *stops, _navigation(recipient, route))
    return text, buttons(recipient, route)


def buttons(recipient: Recipient, route: Route) -> Keyboard:
    if route.delivered and not route.open:
        return []
    if route.under_way or not route.open:
        return [[recipient.button("next_stop", "/next")]]
    first = recipient.button("confirm", f"/confirm r{route.id}")
    if route.confirmed_at or route.day == recipient.uow.today:
        first = recipient.button("start", f"/go r{route.id}")
    return [[first, recipient.button("cant_drive", f"/unavailable {route.day}")]]


def end_of(recipient: Recipient, route: Route) -> str:
    own = route.end and route.end == route.driver.ends_at
    name = route.end_name or recipient.tr.plain("route.own_end" if own else "route.drop_off")
    return links.anchor(name, links.map_of(route.end)) if route.end else name


def door(recipient: Recipient, visit: Visit) -> list[str]:
    return [part for part in (visit.maker.notes, makers.at_home(recipient, visit.maker)) if part]


def _heading(recipient: Recipient, route: Route) -> Markup:
    tr = recipient.tr
    title = tr("route.title", day=route.day, count=len(route.stops))
    if not route.open or route.ends_at < recipient.uow.now:
        return title
    arrival = tr("route.arrive", place=end_of(recipient, route), time=route.expected_end)
    if not route.under_way:
        arrival = (
            tr("route.leave", place=_start_of(recipient, route), time=route.departs_at)
            + " "
            + arrival
        )
    chance = tr(
        "route.chance",
        chance=tr.percent(route.reliability),
        length=tr.duration(route.minutes),
    )
    return lines(title, arrival, chance, tr("route.estimated") if route.estimated else None)


def _start_of(recipient: Recipient, route: Route) -> Markup:
    settings = recipient.uow.settings
    name = settings.origin_name or recipient.tr.plain("route.start")
    if tuple(route.start) != settings.origin:
        name = recipient.tr.plain("route.own_start")
    return links.anchor(name, links.map_of(route.start))


def _stop(recipient: Recipient, visit: Visit) -> Markup:
    tr, maker = recipient.tr, visit.maker
    name = tr.name(maker)
    if visit.state == State.DONE:
        return tr("route.done", number=visit.number, name=name, amounts=tr.counts(visit.collected))
    if visit.state == State.MISSED or maker.home is None:
        return tr("route.missed", number=visit.number, name=name)
    first = Markup("<b>{}.</b> {} · {} · {}").format(
        visit.number, tr.show(visit.expected), name, tr.counts(progress.to_collect(visit))
    )
    maps = [
        links.anchor(tr.plain("route.map"), links.map_of(maker.home)),
        links.anchor("Waze", links.waze(maker.home)),
    ]
    return lines(first, _DOT.join([*door(recipient, visit), *maps]))


def _navigation(recipient: Recipient, route: Route) -> Markup | None:
    places: list[tuple[str, links.Pair]] = [
        (str(visit.number), visit.maker.home) for visit in route.open if visit.maker.home
    ]
    if not places:
        return None
    if route.end:
        places.append((recipient.tr.plain("route.end"), route.end))
    legs = []
    for first in range(0, len(places), links.LEG):
        labels, points = zip(*places[first : first + links.LEG], strict=True)
        label = "–".join(dict.fromkeys((labels[0], labels[-1])))
        legs.append(links.anchor(label, links.directions(*points)))
    return recipient.tr("route.navigate", legs=_DOT.join(legs))
