"""Asking whether stops that nobody ticked off were collected."""

from collections.abc import Sequence

from markupsafe import Markup

from bot.chat.recipient import Recipient
from bot.chat.translator import lines
from bot.delivery.outbox import Keyboard
from bot.dispatch import progress
from storage.routes import Visit

_MOST = 25


def question(recipient: Recipient, visits: Sequence[Visit]) -> tuple[Markup, Keyboard]:
    tr = recipient.tr
    if all(visit.maker_id == recipient.person.id for visit in visits):
        return _to_maker(recipient, visits[0])
    shown, route = visits[:_MOST], visits[0].route
    listing = (
        f"{tr.show(v.route.day)} · {tr.name(v.maker)} · " + tr.counts(progress.to_collect(v))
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
    if route.driver_id == recipient.person.id and len(route.open) == len(visits) > 1:
        buttons.append([recipient.button("all_collected", f"/finish r{route.id} all")])
    return lines(tr("unticked.ask", count=len(visits)), *listing), buttons


def _to_maker(recipient: Recipient, visit: Visit) -> tuple[Markup, Keyboard]:
    amounts = recipient.tr.counts(progress.to_collect(visit))
    buttons = [
        recipient.button("yes_collected", f"/collected v{visit.id} yes"),
        recipient.button("still_here", f"/collected v{visit.id} no"),
    ]
    return recipient.tr("unticked.ask_maker", day=visit.route.day, amounts=amounts), [buttons]
