"""A driver's whole route as one message."""

from markupsafe import Markup

from bot.chat.line import Line
from bot.chat.voice import lines, paragraphs
from bot.chat.wording import links, makers
from bot.delivery.outbox import Keyboard
from bot.dispatch import progress
from storage.routes import Route, State, Visit

_DOT = Markup(" · ")


def message(line: Line, route: Route, lead: str | None = None) -> tuple[Markup, Keyboard]:
    stops = (_stop(line, visit) for visit in route.stops)
    text = paragraphs(lead, _heading(line, route), *stops, _navigation(line, route))
    return text, buttons(line, route)


def buttons(line: Line, route: Route) -> Keyboard:
    if route.delivered and not route.open:
        return []
    if route.under_way or not route.open:
        return [[line.button("next_stop", "/next")]]
    first = line.button("confirm", f"/confirm r{route.id}")
    if route.confirmed_at or route.day == line.desk.today:
        first = line.button("start", f"/go r{route.id}")
    return [[first, line.button("cant_drive", f"/unavailable {route.day}")]]


def end_of(line: Line, route: Route) -> str:
    own = route.end and route.end == route.driver.ends_at
    name = route.end_name or line.voice.plain("route.own_end" if own else "route.drop_off")
    return links.anchor(name, links.map_of(route.end)) if route.end else name


def door(line: Line, visit: Visit) -> list[str]:
    return [part for part in (visit.maker.notes, makers.at_home(line, visit.maker)) if part]


def _heading(line: Line, route: Route) -> Markup:
    voice = line.voice
    title = voice("route.title", day=route.day, count=len(route.stops))
    if not route.open or route.ends_at < line.desk.now:
        return title
    arrival = voice("route.arrive", place=end_of(line, route), time=route.expected_end)
    if not route.under_way:
        arrival = (
            voice("route.leave", place=_start_of(line, route), time=route.departs_at)
            + " "
            + arrival
        )
    chance = voice(
        "route.chance",
        chance=voice.percent(route.reliability),
        length=voice.duration(route.minutes),
    )
    return lines(title, arrival, chance, voice("route.estimated") if route.estimated else None)


def _start_of(line: Line, route: Route) -> Markup:
    settings = line.desk.settings
    name = settings.origin_name or line.voice.plain("route.start")
    if tuple(route.start) != settings.origin:
        name = line.voice.plain("route.own_start")
    return links.anchor(name, links.map_of(route.start))


def _stop(line: Line, visit: Visit) -> Markup:
    voice, maker = line.voice, visit.maker
    name = voice.name(maker)
    if visit.state == State.DONE:
        return voice(
            "route.done", number=visit.number, name=name, amounts=voice.counts(visit.collected)
        )
    if visit.state == State.MISSED or maker.home is None:
        return voice("route.missed", number=visit.number, name=name)
    first = Markup("<b>{}.</b> {} · {} · {}").format(
        visit.number, voice.show(visit.expected), name, voice.counts(progress.to_collect(visit))
    )
    maps = [
        links.anchor(voice.plain("route.map"), links.map_of(maker.home)),
        links.anchor("Waze", links.waze(maker.home)),
    ]
    return lines(first, _DOT.join([*door(line, visit), *maps]))


def _navigation(line: Line, route: Route) -> Markup | None:
    places: list[tuple[str, links.Pair]] = [
        (str(visit.number), visit.maker.home) for visit in route.open if visit.maker.home
    ]
    if not places:
        return None
    if route.end:
        places.append((line.voice.plain("route.end"), route.end))
    legs = []
    for first in range(0, len(places), links.LEG):
        labels, points = zip(*places[first : first + links.LEG], strict=True)
        label = "–".join(dict.fromkeys((labels[0], labels[-1])))
        legs.append(links.anchor(label, links.directions(*points)))
    return line.voice("route.navigate", legs=_DOT.join(legs))
