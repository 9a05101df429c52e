"""The one message that a driver needs on the road: the next stop, or the drop-off."""

from markupsafe import Markup

from bot.chat.line import Line
from bot.chat.turn import one_time
from bot.chat.voice import lines, paragraphs
from bot.chat.wording import links, routes
from bot.delivery.outbox import Button, Keyboard
from bot.dispatch import forecast, progress
from storage.routes import Route, Visit


def card(
    line: Line, route: Route, lead: str | None = None, *, visit: Visit | None = None, undo: str = ""
) -> tuple[Markup, Keyboard]:
    undoing = [line.button("undo", undo)] if undo else []
    if not route.open:
        return _last_leg(line, route, lead, undoing)
    voice, visit = line.voice, visit or route.open[0]
    timely = route.ends_at > line.desk.now
    heading = voice(
        "card.stop" if timely else "card.stop_overdue",
        number=visit.number,
        last=route.stops[-1].number,
        time=visit.expected,
        day=route.day,
    )
    who = f"{voice.name(visit.maker)} · {voice.counts(progress.to_collect(visit))}"
    outlook = voice(
        "card.outlook", time=route.expected_end, chance=voice.percent(route.reliability)
    )
    warning, dropping = _offer_to_drop(line, route) if timely else (None, [])
    stop = f"v{visit.id}"
    buttons = [
        _navigate(line, visit.maker.home),
        [line.button("collected", f"/done {stop}")],
        [line.button("amount", f"/amount {stop}"), line.button("nobody", f"/missed {stop}")],
        [
            line.button("contact", f"/knock {stop}"),
            *undoing,
            line.button("more", f"/more r{route.id}"),
        ],
    ]
    details = lines(heading, who, *routes.door(line, visit))
    return paragraphs(lead, details, lines(outlook if timely else None, warning)), [
        *buttons,
        *dropping,
    ]


def more(line: Line, route: Route) -> tuple[Markup, Keyboard]:
    others = [Button(str(visit.number), f"/next v{visit.id}") for visit in route.open[:40]]
    which = f"r{route.id}"
    return line.voice("card.more"), [
        *(others[first : first + 5] for first in range(0, len(others), 5)),
        [line.button("full", f"/full {which}"), line.button("finish", f"/finish {which}")],
        [line.button("whole_route", "/route"), line.button("gpx", f"/gpx {which}")],
    ]


def _last_leg(
    line: Line, route: Route, lead: str | None, undoing: list[Button]
) -> tuple[Markup, Keyboard]:
    voice, load = line.voice, progress.on_board(route)
    if route.delivered or not load:
        return paragraphs(lead, voice("card.finished")), [undoing]
    text = voice("card.drop_off", amounts=voice.counts(load), place=routes.end_of(line, route))
    delivered = line.button("delivered", f"/delivered r{route.id}")
    return paragraphs(lead, text), [_navigate(line, route.end), [delivered], undoing]


def _navigate(line: Line, place: links.Pair | None) -> list[Button]:
    if not place:
        return []
    return [line.button("navigate", links.directions(place)), Button("Waze", links.waze(place))]


def _offer_to_drop(line: Line, route: Route) -> tuple[Markup | None, Keyboard]:
    if not forecast.at_risk(line.desk, route):
        return None, []
    visits, chance = forecast.worth_dropping(line.desk, route)
    if not visits:
        return None, []
    values = {"count": len(visits), "numbers": ", ".join(str(v.number) for v in visits)}
    text = line.voice(
        "card.at_risk", end=route.ends_at, chance=line.voice.percent(chance), **values
    )
    drop = line.button("drop", "/drop " + " ".join(f"v{visit.id}" for visit in visits), **values)
    return text, one_time(line, [drop], {}, cancel=False)
