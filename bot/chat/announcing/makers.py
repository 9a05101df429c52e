"""A maker's time range, place in the queue, or thanks."""

from datetime import datetime, timedelta

from bot.chat.recipient import Recipient
from bot.chat.wording import makers
from bot.dispatch import cutoff, progress
from bot.dispatch.notices import OWN_DOING, Told
from bot.dispatch.unit_of_work import DAY, UnitOfWork
from storage import routes
from storage.people import Person
from storage.plans import Notice
from storage.queues import Priority
from storage.routes import Route, State, Visit

_DRIFT = timedelta(minutes=15)  # outside the range they were given, before they hear a new one
# Reasons that a maker can do something about. The rest read as "no room this time".
_THEIRS_TO_FIX = ("no_home", "too_far", "off_road", "unreachable", "window")


def tell(uow: UnitOfWork, maker: Person, notice: Notice) -> Told:
    visits = routes.visits_on(uow.db, maker.id, notice.day)
    visit = next((v for v in visits if v.state == State.OPEN), visits[-1] if visits else None)
    if visit and visit.state == State.OPEN:
        notice.reason = ""
        return _tell_of_visit(uow, visit, notice.told)
    if visit and visit.state in (State.DONE, State.MISSED):
        return _tell_of_tick(uow, visit, notice.told)
    # Someone held back by an unticked stop gets a question about it instead.
    if not maker.stock or maker.away_on == notice.day or notice.reason == "unticked":
        return {}
    state = notice.reason if notice.reason in _THEIRS_TO_FIX else "queue"
    # A day with no drivers is no news to someone who was already waiting and has not written.
    last_cutoff = cutoff.reports_close(uow, notice.day - DAY)
    quiet = notice.reason == "no_drivers" and (maker.last_seen or uow.now) < last_cutoff
    was = notice.told.get("state")
    if was != state and not quiet:
        recipient = _recipient(uow, maker, notice, until=uow.at(notice.day + DAY, 0))
        key = "visit_cancelled" if was in ("planned", "next") and state == "queue" else state
        recipient.say(f"notice.{key}", day=notice.day)
    return {"state": state}


def _tell_of_visit(uow: UnitOfWork, visit: Visit, told: Told) -> Told:
    route, was = visit.route, told.get("state")
    if route.ends_at < uow.now or visit.expected is None:
        return told
    if route.under_way and route.open[0] is visit:
        if was != "next":
            recipient = _recipient(uow, visit.maker, route, until=visit.expected + _DRIFT)
            buttons = [[recipient.button("write", f"/tell v{visit.id}")]]
            close = visit.expected - uow.now < timedelta(minutes=3)
            recipient.say(
                "notice.next_now" if close else "notice.next",
                buttons,
                name=recipient.tr.name(route.driver),
                time=visit.expected,
            )
        return {"state": "next"}
    if was == "planned":
        start, end = map(datetime.fromisoformat, told["range"])
        slack = _DRIFT if route.under_way else timedelta()
        if start - slack <= visit.expected <= end + slack:
            return told
    start, end = makers.time_range(visit)
    recipient = _recipient(uow, visit.maker, route, until=end)
    recipient.say(
        "notice.new_time" if was in ("planned", "next") else "notice.planned",
        [[recipient.button("away", f"/away {route.day}")]],
        day=route.day,
        start=start,
        end=end,
        amounts=recipient.tr.counts(progress.to_collect(visit)),
    )
    return {"state": "planned", "range": [start.isoformat(), end.isoformat()]}


def _tell_of_tick(uow: UnitOfWork, visit: Visit, told: Told) -> Told:
    route, maker = visit.route, visit.maker
    state = "delivered" if visit.delivered and route.delivered_at else str(visit.state)
    if told.get("state") != state and (state == "delivered" or told != OWN_DOING):
        recipient = Recipient(uow, maker, Priority.NOTICE, topic=f"{state}:{route.day}")
        _recipient(uow, maker, route, until=uow.now).post.withdraw()
        recipient.say(
            "notice.partly_done" if state == State.DONE and maker.stock else f"notice.{state}",
            amounts=recipient.tr.counts(visit.collected),
            stock=recipient.tr.counts(maker.stock),
            place=route.end_name or recipient.tr.plain("route.drop_off"),
        )
    return {"state": state}


def _recipient(uow: UnitOfWork, maker: Person, about: Route | Notice, until: datetime) -> Recipient:
    return Recipient(uow, maker, Priority.NOTICE, until=until, topic=f"visit:{about.day}")
