"""Settling stops that the driver did not tick off. Their maker, driver or a coordinator can."""

from datetime import timedelta

from bot.chat import arguments, relaying
from bot.chat.announcing.makers import note_settled
from bot.chat.messages import drafts
from bot.chat.stops import asks_if_early
from bot.chat.translator import lines
from bot.chat.turn import Turn
from bot.chat.wording.unticked import already_counted, may_settle
from bot.dispatch.messages import addressing
from bot.dispatch.operations import road
from bot.dispatch.progress import is_on_the_road, to_collect
from bot.dispatch.refusal import Refusal
from bot.dispatch.rules.stops import Cause
from storage import queues, routes
from storage.people import Role
from storage.routes import Route, State, Visit

_ANSWERABLE = timedelta(days=3)


def collected(turn: Turn, args: str) -> None:
    """`/collected [WHO] yes|no`"""
    who, word = arguments.last_word(args)
    answer = arguments.keyword(word, "yes", "no")
    if answer is None:
        return queues.add_job(turn.uow.db, "unticked", turn.person.id, roles=turn.person.roles)
    if route_id := arguments.row_id(who, "r"):
        return _whole_route(turn, turn.uow.db.get(Route, route_id), answer)
    visit = _visit(turn, who, answer)
    if visit and answer == "no" and _is_own_recent_tick(turn, visit) and not turn.more_follows:
        return _dispute(turn, visit)
    return None if visit is None else _one_stop(turn, visit, answer)


def _one_stop(turn: Turn, visit: Visit, answer: str) -> None:
    yes, other = answer == "yes", visit.route.driver_id != turn.person.id
    own = visit.maker_id == turn.person.id
    turn.answer = turn.answer | ({"came": True} if turn.more_follows else {})
    if visit.cause == Cause.UNTICKED and yes != bool(visit.collected):
        road.overrule(turn.uow, visit, collected=yes, answered=other)
    elif visit.state == State.OPEN:
        if _asks_first(turn, visit.route, f"/collected v{visit.id}", yes=yes):
            return
        if yes and own and _asks_if_again(turn, visit):
            return
        road.settle(turn.uow, [visit], collected=yes, answered=other)
    elif yes and road.was_called_off_on_the_road(turn.uow, visit):
        if _asks_if_before(turn, visit):
            return
        road.settle_called_off(turn.uow, visit, answered=other)
    elif not turn.more_follows:
        if visit.state not in (State.DONE, State.MISSED):
            raise Refusal("nothing_unticked")
        raise Refusal("own_settled" if own else "settled_already", amounts=visit.collected)
    if own and turn.undo_command():
        note_settled(turn.uow, visit)
    if not turn.more_follows:  # else it is part of a report, which has its own reply
        amounts = visit.collected or visit.maker.stock
        key = ("notice.done" if yes else "unticked.own_no") if own else f"unticked.settled_{answer}"
        turn.done(key, name=turn.tr.name(visit.maker), amounts=amounts)


def _asks_if_again(turn: Turn, visit: Visit) -> bool:
    """Between two loads, "the driver has been" is most likely about the first."""
    if visit.route.over_at <= turn.uow.now or not (counted := already_counted(turn, visit)):
        return False
    choice = turn.button("driver_came_again", f"/collected v{visit.id} yes")
    return turn.asks_first("again", lines(counted, turn.tr("unticked.again")), choice)


def _asks_if_before(turn: Turn, visit: Visit) -> bool:
    key = "unticked.own_called_off" if visit.maker is turn.person else "unticked.called_off"
    values = {"name": turn.tr.name(visit.maker), "amounts": to_collect(visit)}
    choice = turn.button("collected_already", f"/collected v{visit.id} yes")
    return turn.asks_first("called_off", turn.tr(key, day=visit.route.day, **values), choice)


def _is_own_recent_tick(turn: Turn, visit: Visit) -> bool:
    ticked = visit.state == State.DONE and visit.cause != Cause.UNTICKED
    return ticked and visit.maker_id == turn.person.id and visit.route.day >= turn.uow.yesterday


def _dispute(turn: Turn, visit: Visit) -> None:
    uow, values = turn.uow, {"day": visit.route.day, "amounts": visit.collected}
    if not road.can_dispute(uow, visit):
        return _offer_to_tell(turn, "unticked.cannot_dispute", "unticked.complaint", **values)
    choice = turn.button("never_collected", f"/collected v{visit.id} no")
    if not turn.asks_first("dispute", turn.tr("unticked.dispute", **values), choice):
        road.dispute(uow, visit)
        note_settled(uow, visit)
        turn.done("unticked.tick_taken_back", stock=visit.maker.stock)
    return None


def _offer_to_tell(turn: Turn, key: str, message_key: str, **values: object) -> None:
    draft = drafts.of_message(turn, turn.tr.plain(message_key, **values))
    ways = [addressing.COORDINATORS] if addressing.other_coordinators(turn.uow, turn.person) else []
    turn.say(key, relaying.rows(turn, draft, ways), **values)


def _whole_route(turn: Turn, route: Route | None, answer: str) -> None:
    person, yes = turn.person, answer == "yes"
    drives = route is not None and person.is_driver and route.driver_id == person.id
    if route is None or not (drives or person.is_coordinator):
        raise Refusal("old_button")
    uow, visits = turn.uow, route.open
    settled = (v for v in route.ticked if v.cause in (Cause.UNTICKED, Cause.ANSWERED))
    contrary = [visit for visit in settled if yes != bool(visit.collected)]
    if not (visits or contrary):
        raise Refusal("nothing_unticked")
    if visits and _asks_first(turn, route, f"/collected r{route.id}", yes=yes):
        return
    ruled = [v for v in contrary if v.cause == Cause.UNTICKED and road.can_overrule(uow, v)]
    if visits:
        road.settle(uow, visits, collected=yes, answered=not drives)
    for visit in ruled:
        road.overrule(uow, visit, collected=yes, answered=not drives)
    if count := len(visits) + len(ruled):
        turn.done("road.all_done" if yes else "unticked.all_back", count=count)
    if left := [visit.maker for visit in contrary if yes != bool(visit.collected)]:
        values = {"names": turn.tr.some(map(turn.tr.name, left)), "day": route.day}
        _offer_to_tell(turn, "unticked.said_otherwise", f"unticked.word_{answer}", **values)


def _asks_first(turn: Turn, route: Route, command: str, *, yes: bool) -> bool:
    if yes:
        return asks_if_early(turn, route, "collected_already", f"{command} yes")
    question = turn.tr("unticked.may_come", day=route.day)
    choice = turn.button("call_off", f"{command} no")
    return route.over_at > turn.uow.now and turn.asks_first("may_come", question, choice)


def _visit(turn: Turn, who: str, answer: str) -> Visit | None:
    db, visit = turn.uow.db, None
    if (visit_id := arguments.row_id(who, "v")) is not None:
        if (visit := db.get(Visit, visit_id)) is None or not may_settle(turn.person, visit):
            raise Refusal("old_button")
    elif who and turn.person.is_coordinator:
        maker = arguments.person(turn, who, f"/collected {{}} {answer}", Role.MAKER)
        if maker is None:
            return None
        visit = _unsettled(turn, maker.id, answer)
    elif not who:
        visit = _unsettled(turn, turn.person.id, answer)
    if visit is None:
        raise Refusal("nothing_unticked")
    return visit


def _unsettled(turn: Turn, maker_id: int, answer: str) -> Visit | None:
    """A stop that a driver may have been to, else one perhaps settled amiss, else a coming one."""
    visits = routes.recent_visits(turn.uow.db, maker_id, turn.uow.today - _ANSWERABLE)
    due = (v for v in visits if v.state == State.OPEN and is_on_the_road(v.route, turn.at))
    ruled = (
        v
        for v in reversed(visits)
        if v.cause == Cause.UNTICKED or (answer == "no" and _is_own_recent_tick(turn, v))
    )
    off = (v for v in visits if answer == "yes" and road.was_called_off_on_the_road(turn.uow, v))
    return next(iter([*due, *ruled, *off, *(v for v in visits if v.state == State.OPEN)]), None)
