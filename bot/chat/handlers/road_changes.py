"""When the morning does not go to plan, and when it ends."""

import re

from bot.chat import arguments, relaying
from bot.chat.announcing.drivers import note_told
from bot.chat.handlers.road import show_card
from bot.chat.messages import drafts
from bot.chat.stops import asks_if_early, open_visit, own_route, shown_route
from bot.chat.translator import Translator, lines
from bot.chat.turn import Turn
from bot.dispatch import loads, progress, shifts
from bot.dispatch.messages import addressing
from bot.dispatch.operations import drivers, road
from bot.dispatch.refusal import Refusal
from storage import queues
from storage.routes import Route

# A button's route, and the minute at which it would then leave: a second tap changes nothing.
_LATE = re.compile(r"(r\d{1,15})(?:@(\d{1,4}))? ?(.*)", re.DOTALL)


def late(turn: Turn, args: str) -> None:
    """Leaves later and still ends on time, so the stops that no longer fit go to others."""
    which, exact, typed = named.groups() if (named := _LATE.fullmatch(args)) else ("", "", args)
    uow, route = turn.uow, shown_route(turn, which)
    if route.under_way:
        queues.add_job(uow.db, "forecast", route=route.id)
        if turn.incoming.text.startswith("/"):  # plain talk offers to pass on their own words
            _offer_to_warn(turn, route, arguments.minutes(typed))
        return show_card(turn, route)
    if (shift := shifts.of_route(uow, route)) is None or route.over_at <= uow.now:
        raise Refusal("route_over")
    leaves, minutes = round(uow.wall_minutes(route.day, route.departs_at)), arguments.minutes(typed)
    if not (exact or minutes):
        turn.prompt(f"/late r{route.id}")
        buttons = [
            turn.button("minutes", f"/late r{route.id}@{leaves + n}", count=n) for n in (15, 30, 60)
        ]
        return turn.say("road.how_late", [buttons])
    start = int(exact) if exact else leaves + (minutes or 0)
    if start >= shift.hours[1]:
        raise Refusal("too_late")
    if start < shift.start:
        raise Refusal("old_button")
    drivers.leave_later(uow, shift, start)
    return turn.done("road.late", time=route.departs_at, end=shifts.period(uow, shift)[1])


def drop(turn: Turn, args: str) -> None:
    words = args.replace(",", " ").split()
    visits = list({v.id: v for v in (open_visit(turn, word) for word in words)}.values())
    if not visits or any(visit.route is not visits[0].route for visit in visits):
        raise Refusal("drop_usage")
    road.hand_back(turn.uow, visits)
    _handed_back(turn, visits[0].route, len(visits))


def full(turn: Turn, args: str) -> None:
    """With `ask`, they have only said that they are full, and not what they will do about it."""
    which, last = arguments.last_word(args)
    route = own_route(turn, which if last == "ask" else args)
    count = len(route.open)
    if last == "ask" and count and progress.on_board(route):
        return _ask_if_unloading(turn, route)
    # A car with nothing in it is not full.
    if count and not progress.on_board(route):
        if last == "ask":  # a tap that led here has confirmed nothing
            turn.answer = turn.source
        question = turn.tr("road.give_up", count=count, day=route.day)
        if turn.asks_first("full", question, turn.button(_hand_back(route), f"/full r{route.id}")):
            return None
    road.take_no_more(turn.uow, route)
    return _handed_back(turn, route, count)


def finish(turn: Turn, args: str) -> None:
    """Ticks off every stop that is left, or hands them back."""
    word, answer = arguments.last_word(args)
    word, answer = (word, answer) if arguments.keyword(answer, "all") else (args, "")
    route = own_route(turn, word)
    if not route.open:
        return None if turn.more_follows else show_card(turn, route)
    if not answer:
        return _ask_about_the_rest(turn, route, then="")
    if asks_if_early(turn, route, _collected(route), f"/finish r{route.id} all"):
        return None
    visits = route.open
    road.settle(turn.uow, visits, collected=True, answered=False)
    said = turn.tr("road.all_done", count=len(visits))
    return None if turn.more_follows else show_card(turn, route, said, undo=turn.undo_command())


def delivered(turn: Turn, args: str) -> None:
    route = own_route(turn, args)
    if route.open:
        return _ask_about_the_rest(turn, route, then=f"\n/delivered r{route.id}")
    if route.delivered and not progress.on_board(route):
        if not turn.undo_command():
            raise Refusal("already_delivered")
        return turn.done("card.finished")  # the stops just settled went straight to the centre
    return turn.done("road.delivered", amounts=road.deliver(turn.uow, route, turn.at))


def _offer_to_warn(turn: Turn, route: Route, minutes: int | None) -> None:
    """Under way, times follow the ticks. So only a message tells the next maker of a delay."""
    known = (addressing.of_visit(turn.uow, turn.person, visit) for visit in route.open)
    if (to := next(filter(None, known), None)) and to.person:
        tr = Translator(turn.uow, to.person.language)
        key = "road.late_by" if minutes else "road.running_late"
        draft = drafts.of_message(turn, tr.plain(key, length=tr.duration(minutes or 0)))
        turn.say("road.late_under_way", relaying.rows(turn, draft, [to]))


def _ask_if_unloading(turn: Turn, route: Route) -> None:
    due = loads.unloading_due(turn.uow, route)
    if due and turn.incoming.kind != "tap":  # a tick in the same message has brought the card
        return None if turn.undo_command() else show_card(turn, route)
    unload = turn.button("unload", f"{'/next' if due else '/unload'} r{route.id}")
    choices = [unload] * (route.over_at > turn.uow.now)
    choices.append(turn.button(_hand_back(route), f"/full r{route.id}"))
    return turn.ask(turn.tr("road.full", count=len(route.open)), choices)


def _ask_about_the_rest(turn: Turn, route: Route, then: str) -> None:
    choices = [
        turn.button(_collected(route), f"/finish r{route.id} all{then}"),
        turn.button(_hand_back(route), f"/full r{route.id}{then if route.ticked else ''}"),
    ]
    if then and route.open[0].unload_at and progress.on_board(route):  # this was only one trip
        choices.insert(0, turn.button("unloaded", f"/unloaded v{route.open[0].id}"))
    text = turn.tr("road.the_rest", count=len(route.open))
    if progress.is_early(turn.uow, route):
        text = lines(turn.tr("road.not_yet", day=route.day, time=route.departs_at), text)
    turn.ask(text, choices, sure=["early", "full"])


def _collected(route: Route) -> str:
    return "it_collected" if len(route.open) == 1 else "all_collected"


def _hand_back(route: Route) -> str:
    return "hand_it_back" if len(route.open) == 1 else "hand_back"


def _handed_back(turn: Turn, route: Route, count: int) -> None:
    note_told(turn.uow, route)
    said = turn.tr("road.handed_back", count=count) if count else None
    if not route.stops:
        turn.post.text(said or turn.tr("refusal.route_gone"), [turn.undo_row()])
    elif not turn.more_follows:
        show_card(turn, route, said, undo=turn.undo_command())
