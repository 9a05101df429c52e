"""When the morning does not go to plan, and when it ends."""

from datetime import timedelta

from bot.chat import arguments
from bot.chat.handlers.road import show_card
from bot.chat.stops import open_visit, own_route
from bot.chat.translator import lines
from bot.chat.turn import Turn
from bot.dispatch import changes, forecast, notices, progress, shifts
from bot.dispatch.refusal import Refusal
from storage.people import Role
from storage.routes import Route


def late(turn: Turn, args: str) -> None:
    """Leaves later and still ends on time, so the stops that no longer fit go to others."""
    uow, route = turn.uow, progress.to_show(turn.uow, turn.person)
    offer = shifts.of(uow, turn.person, route.day) if route else None
    if route is None or offer is None:
        raise Refusal("no_route")
    if route.under_way:
        forecast.refresh(uow, route)
        return show_card(turn, route)
    minutes = arguments.minutes(args)
    if not minutes:
        turn.prompt("/late")
        buttons = [turn.button("minutes", f"/late {n}", count=n) for n in (15, 30, 60)]
        return turn.say("road.how_late", [buttons])
    start = uow.minute_of(route.departs_at + timedelta(minutes=minutes))
    left = round(route.minutes) - minutes
    if left <= 0 or start < offer.start:
        raise Refusal("too_late")
    shifts.offer(uow, turn.person, route.day, start, left)
    dropped = changes.shift_changed(uow, turn.person, route.day)
    said = turn.tr("road.late", time=route.departs_at, end=route.ends_at)
    more = turn.tr("shift.stops_dropped", count=len(dropped)) if dropped else None
    return turn.post.text(lines(said, more))


def drop(turn: Turn, args: str) -> None:
    words = args.replace(",", " ").split()
    visits = list({v.id: v for v in (open_visit(turn, word) for word in words)}.values())
    if not visits or any(visit.route is not visits[0].route for visit in visits):
        raise Refusal("drop_usage")
    route = visits[0].route
    changes.release(turn.uow, route, visits)
    _handed_back(turn, route, len(visits))


def full(turn: Turn, args: str) -> None:
    route = own_route(turn, args)
    _handed_back(turn, route, len(changes.close(turn.uow, route)))


def finish(turn: Turn, args: str) -> None:
    """Ticks off every stop that is left, or hands them back."""
    word, answer = arguments.last_word(args)
    word, answer = (word, answer) if arguments.keyword(answer, "all") else (args, "")
    route = own_route(turn, word)
    if not route.open:
        return show_card(turn, route)
    if not answer:
        return _ask_about_the_rest(turn, route, then="")
    visits = route.open
    for visit in visits:
        progress.tick(turn.uow, visit, progress.to_collect(visit), at=None)
    said = turn.tr("road.all_done", count=len(visits))
    return None if turn.answer.get("delivering") else show_card(turn, route, said)


def delivered(turn: Turn, args: str) -> None:
    route = own_route(turn, args)
    if route.open:
        return _ask_about_the_rest(turn, route, then=f"\n/delivered r{route.id}")
    if route.delivered and not progress.on_board(route):
        raise Refusal("already_delivered")
    load = progress.deliver(turn.uow, route, turn.at)
    buttons = [[turn.button("undo", f"/undo r{route.id}")]]
    return turn.say("road.delivered", buttons, amounts=turn.tr.counts(load))


def _ask_about_the_rest(turn: Turn, route: Route, then: str) -> None:
    choices = [
        turn.button("all_collected", f"/finish r{route.id} all{then}"),
        turn.button("hand_back", f"/full r{route.id}{then if route.ticked else ''}"),
    ]
    turn.ask(turn.tr("road.the_rest", count=len(route.open)), choices, delivering=bool(then))


def _handed_back(turn: Turn, route: Route, count: int) -> None:
    notices.touch_quietly(turn.uow, route.day, Role.DRIVER, route.driver_id)
    said = turn.tr("road.handed_back", count=count) if count else None
    if not route.stops:
        turn.post.text(said or turn.tr("refusal.route_gone"))
    elif not turn.answer.get("delivering"):
        show_card(turn, route, said)
