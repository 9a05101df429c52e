"""Asking whether stops that nobody ticked off were collected."""

from collections.abc import Sequence

from markupsafe import Markup

from bot.chat.line import Line
from bot.chat.voice import lines
from bot.delivery.outbox import Keyboard
from bot.dispatch import progress
from storage.routes import Visit

_MOST = 25


def question(line: Line, visits: Sequence[Visit]) -> tuple[Markup, Keyboard]:
    voice = line.voice
    if all(visit.maker_id == line.person.id for visit in visits):
        return _to_maker(line, visits[0])
    shown, route = visits[:_MOST], visits[0].route
    listing = (
        f"{voice.show(v.route.day)} · {voice.name(v.maker)} · "
        + voice.counts(progress.to_collect(v))
        for v in shown
    )
    buttons = [
        [
            line.button("was_collected", f"/collected v{v.id} yes", name=voice.name(v.maker)[:18]),
            line.button("not_collected", f"/collected v{v.id} no"),
        ]
        for v in shown
    ]
    if route.driver_id == line.person.id and len(route.open) == len(visits) > 1:
        buttons.append([line.button("all_collected", f"/finish r{route.id} all")])
    return lines(voice("unticked.ask", count=len(visits)), *listing), buttons


def _to_maker(line: Line, visit: Visit) -> tuple[Markup, Keyboard]:
    amounts = line.voice.counts(progress.to_collect(visit))
    buttons = [
        line.button("yes_collected", f"/collected v{visit.id} yes"),
        line.button("still_here", f"/collected v{visit.id} no"),
    ]
    return line.voice("unticked.ask_maker", day=visit.route.day, amounts=amounts), [buttons]
