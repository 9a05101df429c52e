"""Settling a stop that the driver did not tick off. Its maker, driver or a coordinator can."""

from bot.chat import arguments
from bot.chat.recipient import Recipient
from bot.chat.turn import Turn
from bot.chat.wording import unticked as wording
from bot.dispatch import notices, progress
from bot.dispatch.refusal import Refusal
from storage import routes
from storage.people import Role
from storage.queues import Priority
from storage.routes import Visit


def collected(turn: Turn, args: str) -> None:
    """`/collected [WHO] yes|no`"""
    who, word = arguments.last_word(args)
    answer = arguments.keyword(word, "yes", "no")
    if answer is None:
        return _ask(turn)
    visit = _visit(turn, who, answer)
    if visit is None:
        return None
    taken = progress.to_collect(visit) if answer == "yes" else None
    progress.tick(turn.uow, visit, taken, at=None)
    route = visit.route
    if route.ends_at > turn.uow.now and route.driver_id != turn.person.id:
        recipient = Recipient(turn.uow, route.driver, Priority.ROUTE, until=route.ends_at)
        recipient.say(
            "notice.stop_settled", number=visit.number, name=recipient.tr.name(visit.maker)
        )
    if visit.maker_id == turn.person.id:
        notices.touch_quietly(turn.uow, route.day, Role.MAKER, visit.maker_id)
    if turn.answer and not turn.person.is_coordinator:
        return None  # part of a report, which has its own reply
    return turn.say(
        f"unticked.settled_{answer}",
        [[turn.button("undo", f"/undo v{visit.id}")]],
        name=turn.tr.name(visit.maker),
        amounts=turn.tr.counts(taken or visit.maker.stock),
    )


def _ask(turn: Turn) -> None:
    visits = [visit for visit in progress.unticked(turn.uow) if _may_settle(turn, visit)]
    if not visits:
        raise Refusal("nothing_unticked")
    turn.post.text(*wording.question(turn, visits))


def _visit(turn: Turn, who: str, answer: str) -> Visit | None:
    db, visit = turn.uow.db, None
    if (visit_id := arguments.row_id(who, "v")) is not None:
        visit = db.get(Visit, visit_id)
    elif who and turn.person.is_coordinator:
        maker = arguments.person(turn, who, f"/collected {{}} {answer}", Role.MAKER)
        if maker is None:
            return None
        visit = next(iter(routes.open_visits(db, maker.id)), None)
    elif not who:
        visit = next(iter(routes.open_visits(db, turn.person.id)), None)
    if visit is None or not _may_settle(turn, visit):
        raise Refusal("nothing_unticked")
    return visit


def _may_settle(turn: Turn, visit: Visit) -> bool:
    person = turn.person
    drives = person.is_driver and visit.route.driver_id == person.id
    return drives or person.is_coordinator or visit.maker_id == person.id
