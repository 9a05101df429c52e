"""The one message that a driver needs on the road: the next stop, or the drop-off."""

from markupsafe import Markup

from bot.chat.recipient import Recipient
from bot.chat.translator import lines, paragraphs
from bot.chat.turn import one_time
from bot.chat.wording import links, routes
from bot.delivery.outbox import Button, Keyboard
from bot.dispatch import forecast, progress
from storage.routes import Route, Visit


def card(
    recipient: Recipient,
    route: Route,
    lead: str | None = None,
    *,
    visit: Visit | None = None,
    undo: str = "",
) -> tuple[Markup, Keyboard]:
    undoing = [recipient.button("undo", undo)] if undo else []
    if not route.open:
        return _last_leg(recipient, route, lead, undoing)
    tr, visit = recipient.tr, visit or route.open[0]
    timely = route.ends_at > recipient.uow.now
    heading = tr(
        "card.stop" if timely else "card.stop_overdue",
        number=visit.number,
        last=route.stops[-1].number,
        time=visit.expected,
        day=route.day,
    )
    who = f"{tr.name(visit.maker)} · {tr.counts(progress.to_collect(visit))}"
    outlook = tr("card.outlook", time=route.expected_end, chance=tr.percent(route.reliability))
    warning, dropping = _offer_to_drop(recipient, route) if timely else (None, [])
    stop = f"v{visit.id}"
    buttons = [
        _navigate(recipient, visit.maker.home),
        [recipient.button("collected", f"/done {stop}")],
        [
            recipient.button("amount", f"/amount {stop}"),
            recipient.button("nobody", f"/missed {stop}"),
        ],
        [
            recipient.button("contact", f"/knock {stop}"),
            *undoing,
            recipient.button("more", f"/more r{route.id}"),
        ],
    ]
    details = lines(heading, who, *routes.door(recipient, visit))
    return paragraphs(lead, details, lines(outlook if timely else None, warning)), [
        *buttons,
        *dropping,
    ]


def more(recipient: Recipient, route: Route) -> tuple[Markup, Keyboard]:
    others = [Button(str(visit.number), f"/next v{visit.id}") for visit in route.open[:40]]
    which = f"r{route.id}"
    return recipient.tr("card.more"), [
        *(others[first : first + 5] for first in range(0, len(others), 5)),
        [
            recipient.button("full", f"/full {which}"),
            recipient.button("finish", f"/finish {which}"),
        ],
        [recipient.button("whole_route", "/route"), recipient.button("gpx", f"/gpx {which}")],
    ]


def _last_leg(
    recipient: Recipient, route: Route, lead: str | None, undoing: list[Button]
) -> tuple[Markup, Keyboard]:
    tr, load = recipient.tr, progress.on_board(route)
    if route.delivered or not load:
        return paragraphs(lead, tr("card.finished")), [undoing]
    text = tr("card.drop_off", amounts=tr.counts(load), place=routes.end_of(recipient, route))
    delivered = recipient.button("delivered", f"/delivered r{route.id}")
    return paragraphs(lead, text), [_navigate(recipient, route.end), [delivered], undoing]


def _navigate(recipient: Recipient, place: links.Pair | None) -> list[Button]:
    if not place:
        return []
    return [
        recipient.button("navigate", links.directions(place)),
        Button("Waze", links.waze(place)),
    ]


def _offer_to_drop(recipient: Recipient, route: Route) -> tuple[Markup | None, Keyboard]:
    if not forecast.at_risk(recipient.uow, route):
        return None, []
    visits, chance = forecast.worth_dropping(recipient.uow, route)
    if not visits:
        return None, []
    values = {"count": len(visits), "numbers": ", ".join(str(v.number) for v in visits)}
    text = recipient.tr(
        "card.at_risk", end=route.ends_at, chance=recipient.tr.percent(chance), **values
    )
    drop = recipient.button(
        "drop", "/drop " + " ".join(f"v{visit.id}" for visit in visits), **values
    )
    return text, one_time(recipient, [drop], {}, cancel=False)
