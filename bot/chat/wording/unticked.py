"""Asking whether stops that nobody ticked off were collected, and saying how they were settled."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

from markupsafe import Markup

from bot.chat.recipient import Recipient
from bot.chat.translator import lines, paragraphs
from bot.chat.turn import one_time
from bot.chat.wording import amounts
from bot.delivery.outbox import Button, Keyboard
from bot.dispatch import loads, progress
from bot.dispatch.importing import Held
from storage.people import Person
from storage.routes import Route, Visit

_MOST = 20
_MOST_ROUTES = 10


def may_settle(person: Person, visit: Visit) -> bool:
    drives = person.is_driver and visit.route.driver_id == person.id
    return drives or person.is_coordinator or visit.maker_id == person.id


def listing(recipient: Recipient) -> tuple[Markup, Keyboard]:
    visits = [v for v in progress.unticked(recipient.uow) if may_settle(recipient.person, v)]
    return question(recipient, visits) if visits else (recipient.tr("refusal.nothing_unticked"), [])


def question(recipient: Recipient, visits: Sequence[Visit]) -> tuple[Markup, Keyboard]:
    tr, rule = recipient.tr, rule_for(recipient, visits[0].route)
    if all(visit.maker_id == recipient.person.id for visit in visits):
        visit = visits[0]
        asked = tr("unticked.ask_maker", day=visit.route.day, amounts=progress.to_collect(visit))
        if counted := already_counted(recipient, visit):
            asked = lines(counted, tr("unticked.return_visit"), asked)
        return lines(asked, rule), [[_yes(recipient, visit), _no(recipient, visit)]]
    shown = visits[:_MOST]
    rows = (
        f"{tr.show(v.route.day)} · {tr.name(v.maker)} · {tr.counts(progress.to_collect(v))}"
        for v in shown
    )
    buttons = [
        [
            recipient.button(
                "was_collected", f"/collected v{v.id} yes", name=tr.name(v.maker)[:18]
            ),
            recipient.button("not_collected", f"/collected v{v.id} no"),
        ]
        for v in shown
    ]
    groups = [list(group) for _, group in groupby(visits, lambda visit: visit.route_id)]
    whole = [_whole_route(recipient, g[0].route) for g in groups[:_MOST_ROUTES] if len(g) > 1]
    return paragraphs(lines(tr("unticked.ask", count=len(visits)), *rows), rule), [*buttons, *whole]


def rule_for(recipient: Recipient, route: Route) -> Markup:
    uow = recipient.uow
    moment = progress.settles_at(uow, route)
    key = f"unticked.rule_{uow.settings.unticked}"
    return recipient.tr(key, day=uow.local(moment).date(), time=moment)


def ruling(recipient: Recipient, visit: Visit) -> tuple[Markup, Keyboard]:
    """For the maker of a stop that the rule has settled."""
    key = "notice.assumed_collected" if visit.collected else "notice.assumed_waiting"
    text = recipient.tr(key, day=visit.route.day, amounts=visit.collected or visit.maker.stock)
    return text, [[_no(recipient, visit) if visit.collected else _yes(recipient, visit)]]


def ruling_for_driver(recipient: Recipient, visits: Sequence[Visit]) -> tuple[Markup, Keyboard]:
    tr, route, rule = recipient.tr, visits[0].route, recipient.uow.settings.unticked
    names = tr.some(tr.name(visit.maker) for visit in visits)
    collected, not_collected = _whole_route(recipient, route)
    text = tr(f"unticked.own_ruled_{rule}", day=route.day, names=names)
    return text, [[not_collected if rule == "collected" else collected]]


def ask_if_collected(recipient: Recipient, held: Sequence[Held], **data: Any) -> None:
    """Asks about the first. The answer brings the next."""
    if not held:
        return
    tr, (visit_id, changes) = recipient.tr, held[0]
    visit = recipient.uow.db.get_one(Visit, visit_id)
    own = visit.maker_id == recipient.person.id and not held[1:]
    command = "/stock" if own else f"/maker #{visit.maker_id}:"
    command += f" {amounts.exact(changes)} {amounts.SETTLED}"
    counted = already_counted(recipient, visit)
    key = "stock.driver_been_again" if counted else "stock.driver_been"
    text = tr(
        key if own else f"{key}_to",
        name=tr.name(visit.maker),
        planned=visit.collected or progress.to_collect(visit),
        amounts=amounts.describe(recipient, changes),
    )
    came = "driver_came_again" if counted else "driver_came"
    choices = [
        recipient.button(came, f"/collected v{visit.id} yes\n{command}"),
        recipient.button("driver_not_yet" if own else "driver_not_yet_for", command),
    ]
    data |= {"visit": visit.id, "held": held[1:]}
    recipient.post.text(lines(counted, text), one_time(recipient, choices, data, cancel=False))


def already_counted(recipient: Recipient, visit: Visit) -> Markup | None:
    """Goes before a question about a return visit, which they would take to be about the last."""
    if (last := loads.previous(recipient.uow, visit)) is None:
        return None
    key = "stock.counted_at" if last.ticked_at else "stock.counted"
    return recipient.tr(key, amounts=last.collected, time=last.ticked_at)


def _whole_route(recipient: Recipient, route: Route) -> list[Button]:
    command, name = f"/collected r{route.id}", recipient.tr.name(route.driver)[:18]
    own = route.driver_id == recipient.person.id
    return [
        recipient.button(
            "all_collected" if own else "route_collected", f"{command} yes", name=name
        ),
        recipient.button("none_collected", f"{command} no"),
    ]


def _yes(recipient: Recipient, visit: Visit) -> Button:
    return recipient.button("yes_collected", f"/collected v{visit.id} yes")


def _no(recipient: Recipient, visit: Visit) -> Button:
    return recipient.button("still_here", f"/collected v{visit.id} no")
