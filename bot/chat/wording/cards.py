"""The one message that a driver needs on the road: the next stop, or the drop-off."""

import zlib
from typing import NamedTuple

from markupsafe import Markup

from bot.chat.recipient import Recipient
from bot.chat.translator import lines, paragraphs
from bot.chat.turn import one_time
from bot.chat.wording import links, outlook, routes
from bot.delivery.outbox import Button, Keyboard
from bot.dispatch import loads, progress
from storage.routes import Route, Visit


class Advice(NamedTuple):
    """For a route at risk: the stops worth dropping, and its chance without them."""

    visits: list[int]
    chance: float


def card(
    recipient: Recipient,
    route: Route,
    lead: str | None = None,
    *,
    visit: Visit | None = None,
    undo: str = "",
    advice: Advice | None = None,
) -> tuple[Markup, Keyboard]:
    undoing = [recipient.button("undo", undo)] if undo else []
    if not route.open:
        return _last_leg(recipient, route, lead, undoing)
    if visit is None and loads.unloading_due(recipient.uow, route):
        return _unloading(recipient, route.open[0], lead, undoing, advice)
    uow, tr, visit = recipient.uow, recipient.tr, visit or route.open[0]
    timely = route.over_at > uow.now
    # Stops keep their numbers when others are removed, so the last may be no count of them.
    key = "card.stop" if route.stops[-1].number == len(route.stops) else "card.stop_with_gaps"
    heading = tr(
        key if timely else f"{key}_overdue",
        number=visit.number,
        last=len(route.stops),
        count=len(route.open),
        time=visit.expected,
        day=route.day,
    )
    who = f"{tr.name(visit.maker)} · {routes.amounts(recipient, visit)}"
    warning, dropping = _offer_to_drop(recipient, route, advice) if advice else (None, [])
    stop = f"v{visit.id}"
    buttons = [
        _navigate(recipient, route, progress.home_for_driver(uow, visit)),
        [recipient.button("collected", f"/done {stop}")],
        _take_all(recipient, visit),
        [
            recipient.button("amount", f"/amount {stop}"),
            recipient.button("nobody", f"/missed {stop}"),
        ],
        [
            recipient.button("contact", f"/contact {stop}"),
            *undoing,
            recipient.button("more", f"/more r{route.id}"),
        ],
    ]
    details = lines(
        heading, who, *routes.door(recipient, visit), routes.also_here(recipient, visit)
    )
    text = paragraphs(
        lead, details, lines(outlook.of_card(recipient, route) if timely else None, warning)
    )
    return text, [*buttons, *dropping]


def all_code(visit: Visit) -> str:
    """How a button states "all that they have", so that it fails if that has changed since."""
    return f"all:{zlib.crc32(repr(sorted(visit.maker.stock.items())).encode()):x}"


def more(recipient: Recipient, route: Route) -> tuple[Markup, Keyboard]:
    others = [Button(str(visit.number), f"/next v{visit.id}") for visit in route.open[:40]]
    which = f"r{route.id}"
    return recipient.tr("card.more"), [
        *(others[first : first + 5] for first in range(0, len(others), 5)),
        [
            recipient.button("full", f"/full {which} ask"),
            recipient.button("finish", f"/finish {which}"),
        ],
        [
            recipient.button("whole_route", f"/route {which}"),
            recipient.button("gpx", f"/gpx {which}"),
        ],
    ]


def _last_leg(
    recipient: Recipient, route: Route, lead: str | None, undoing: list[Button]
) -> tuple[Markup, Keyboard]:
    tr, load = recipient.tr, progress.on_board(route)
    if route.delivered or not load:
        return paragraphs(lead, tr("card.finished")), [undoing]
    values = {"amounts": tr.counts(load), "place": routes.end_of(recipient, route)}
    if left := loads.rest_on_offer(recipient.uow, route):
        text = tr("card.drop_off_full", name=tr.name(left.maker), **values)
    else:
        text = tr("card.drop_off", **values)
    delivered = recipient.button("delivered", f"/delivered r{route.id}")
    return paragraphs(lead, text), [_navigate(recipient, route, route.end), [delivered], undoing]


def _unloading(
    recipient: Recipient,
    before: Visit,
    lead: str | None,
    undoing: list[Button],
    advice: Advice | None,
) -> tuple[Markup, Keyboard]:
    tr, route = recipient.tr, before.route
    text = tr(
        "card.unload",
        amounts=tr.counts(progress.on_board(route)),
        place=routes.centre(recipient, before.unload_at),
        number=before.number,
    )
    warning, dropping = _offer_to_drop(recipient, route, advice) if advice else (None, [])
    return paragraphs(lead, text, lines(outlook.of_card(recipient, route), warning)), [
        _navigate(recipient, route, before.unload_at),
        [recipient.button("unloaded", f"/unloaded v{before.id}")],
        [recipient.button("have_room", f"/next v{before.id}", number=before.number)],
        [*undoing, recipient.button("more", f"/more r{route.id}")],
        *dropping,
    ]


def _navigate(recipient: Recipient, route: Route, place: links.Pair | None) -> list[Button]:
    if not place:
        return []
    waze = [Button("Waze", links.waze(place))] if route.mode == "car" else []
    return [recipient.button("navigate", links.directions(place, mode=route.mode)), *waze]


def _take_all(recipient: Recipient, visit: Visit) -> list[Button]:
    grown, command = progress.grown_to(recipient.uow, visit), f"/done v{visit.id} {all_code(visit)}"
    on_board = {} if visit.unload_at else progress.on_board(visit.route)
    fits = grown and loads.fits(visit.route, on_board, grown)
    return [recipient.button("take_all", command, amounts=grown)] if fits else []


def _offer_to_drop(
    recipient: Recipient, route: Route, advice: Advice
) -> tuple[Markup | None, Keyboard]:
    visits, chance = [visit for visit in route.open if visit.id in advice.visits], advice.chance
    if not visits:
        return None, []
    values = {"count": len(visits), "numbers": ", ".join(str(v.number) for v in visits)}
    key = "card.without" if outlook.is_down_to_hours(recipient, route) else "card.at_risk"
    text = recipient.tr(key, end=route.ends_at, chance=recipient.tr.percent(chance), **values)
    drop = recipient.button(
        "drop", "/drop " + " ".join(f"v{visit.id}" for visit in visits), **values
    )
    return text, one_time(recipient, [drop], {}, cancel=False)
