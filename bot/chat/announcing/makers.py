"""A maker's time range, place in the queue, or thanks."""

from datetime import date, datetime, timedelta

from bot.chat import held_figures
from bot.chat.recipient import Recipient
from bot.chat.translator import lines
from bot.chat.wording import makers, unticked
from bot.dispatch import cutoff, presence, progress, shifts, trips
from bot.dispatch.notices import Told
from bot.dispatch.planning.comparing import PROMISED
from bot.dispatch.rules import dates, hours
from bot.dispatch.rules.stops import Cause
from bot.dispatch.unit_of_work import DAY, UnitOfWork
from storage import plans, queues, routes
from storage.people import Person, Role
from storage.plans import PENDING, Notice
from storage.queues import Priority
from storage.routes import State, Visit

_DRIFT = timedelta(minutes=15)  # outside the range they were given, before they hear a new one
_FAR_OFF = timedelta(hours=1)  # a new time this far from the old one always makes a sound
# Reasons that have words of their own. The rest read as "no room this time".
_EXPLAINED = ("no_home", "too_far", "off_road", "unreachable", "window", "closed", "excluded")
_TICKED = (State.DONE, State.MISSED, "delivered")
_LOOKING = "looking"  # told that a driver is being sought, so owed the result


def tell(uow: UnitOfWork, maker: Person, notice: Notice) -> Told:
    return _tell_of_day(uow, maker, notice) | held_figures.offer_again(uow, notice)


def _tell_of_day(uow: UnitOfWork, maker: Person, notice: Notice) -> Told:
    visits = routes.visits_on(uow.db, maker.id, notice.day)
    # A stop that was ticked, reopened and then missed may be followed by one that came off.
    current = (v for state in (State.OPEN, State.MISSED) for v in visits if v.state == state)
    visit = next(current, visits[-1] if visits else None)
    part = _tell_of_part(uow, visits, visit, notice)
    return _tell(uow, maker, visit, notice) | part


def _tell_of_part(uow: UnitOfWork, visits: list[Visit], now: Visit | None, notice: Notice) -> Told:
    """A stop that filled the car is told as done before any word of a stop for the rest."""
    earlier = [v for v in visits if now and v.id < now.id and v.state == State.DONE]
    if earlier and notice.told.get("part", 0) < earlier[-1].id:
        _tell_of_tick(uow, earlier[-1], notice.told)
        notice.told = held_figures.part_of(notice.told)
    elif now and now.id <= notice.told.get("part", 0):  # that tick has been undone
        notice.told = {"state": State.DONE} | held_figures.part_of(notice.told)
    return {"part": earlier[-1].id} if earlier else {}


def _tell(uow: UnitOfWork, maker: Person, visit: Visit | None, notice: Notice) -> Told:
    if visit and visit.state == State.OPEN:
        notice.reason = ""
        if notice.told.get("state") in _TICKED and visit.route.over_at > uow.now:
            to = Recipient(
                uow, maker, Priority.NOTICE, topic=f"{notice.told['state']}:{notice.day}"
            )
            to.say("notice.reopened", day=notice.day, amounts=to.tr.counts(maker.stock))
        return _tell_of_visit(uow, visit, notice.told)
    if visit and visit.state in (State.DONE, State.MISSED):
        return _tell_of_tick(uow, visit, notice.told)
    return _tell_of_no_visit(uow, maker, notice)


def note_told(uow: UnitOfWork, maker: Person) -> None:
    """For a maker whose reply has said what is coming, as `makers.stock_now` does."""
    coming = {
        v.route.day: v for v in routes.open_visits(uow.db, maker.id) if v.route.over_at > uow.now
    }
    for day, (reason, _) in plans.standings_of(uow.db, maker.id, Role.MAKER, uow.yesterday).items():
        if (day in coming or reason == PENDING) and (notice := _notice(uow, maker, day)):
            if day not in coming and notice.told.get("state") not in PROMISED:
                _note(notice, {"state": _LOOKING})
            elif day in coming and notice.told.get("state") != "next":
                _note(notice, _promise(uow, coming[day]))
            elif day in coming and (expected := coming[day].expected):
                _note(notice, _next(uow, expected))


def note_away(uow: UnitOfWork, maker: Person, days: list[date]) -> None:
    """Their reply has said that nobody comes on those dates."""
    for day, (reason, _) in plans.standings_of(uow.db, maker.id, Role.MAKER, days[0]).items():
        notice = _notice(uow, maker, day) if day in days and reason == "away" else None
        if notice and _named(notice) in days:
            _note(notice, {})
            _recipient(uow, maker, day, until=uow.now).post.withdraw()


def note_settled(uow: UnitOfWork, visit: Visit) -> None:
    """They answered for their own stop."""
    if notice := _notice(uow, visit.maker, visit.route.day):
        _note(notice, {"state": _outcome(visit)})


def _note(notice: Notice, told: Told) -> None:
    part = {key: value for key, value in notice.told.items() if key == "part"}
    notice.told = told | held_figures.part_of(notice.told) | part


def _named(notice: Notice) -> date:
    """A stop after midnight was promised for the date after its route's."""
    return date.fromisoformat(notice.told["on"]) if "on" in notice.told else notice.day


def _tell_of_no_visit(uow: UnitOfWork, maker: Person, notice: Notice) -> Told:
    day, reason, was = notice.day, notice.reason, notice.told.get("state")
    named = _named(notice)
    until = uow.at(named + DAY, 0) + timedelta(hours=6)
    if was in PROMISED:  # a promise is called off however late
        until = max(until, uow.now + DAY)
    to = _recipient(uow, maker, day, until=until)
    # Someone held back by an unticked stop gets a question about it instead.
    if not maker.stock or reason in ("away", "unticked"):
        if was in PROMISED:
            _say_no_visit(to, "visit_off", named)
        return {}
    state = reason if reason in _EXPLAINED else "queue"
    if state == "window" and not hours.on(day, maker.hours, maker.hours_on):
        state = "not_in"
    if (was, state) == ("closed", "queue") and day >= uow.today:
        _say_no_visit(to, "open_again", named)
    elif was != state and (was in (*PROMISED, _LOOKING) or _is_news(uow, maker, notice)):
        _say_no_visit(
            to, "visit_cancelled" if was in PROMISED and state == "queue" else state, named
        )
    return {"state": state}


def _say_no_visit(to: Recipient, key: str, day: date) -> None:
    """A route of the evening before may still reach them on that date, after midnight."""
    uow, said = to.uow, [to.tr(f"notice.{key}", day=day)]
    for visit in routes.open_visits(uow.db, to.person.id):
        start, end = makers.time_range(uow, visit)
        if visit.route.over_at > uow.now and uow.local(start).date() == day:
            values = {"amounts": progress.to_collect(visit), "start": start, "end": end}
            said += [to.tr("notice.other_stands"), to.tr("stock.planned", day=day, **values)]
            notice = _notice(uow, to.person, visit.route.day)
            if notice and notice.told.get("state") == "planned":
                _note(notice, _promise(uow, visit))
    to.post.text(lines(*said))


def _is_news(uow: UnitOfWork, maker: Person, notice: Notice) -> bool:
    """Whether to tell a maker who expects nothing that no driver comes."""
    day = notice.day
    if day <= uow.today and not shifts.any_left(uow, day):
        return False
    if notice.reason != "no_drivers":
        return True
    # Not on each day without drivers: only if they have just written, or are just back.
    wrote = (maker.last_seen or uow.now) >= cutoff.reports_close(uow, day - DAY)
    paused = [*presence.away(uow, maker, day - DAY), *presence.closures(uow, day - DAY)]
    return not notice.told.get("state") and (wrote or dates.covers(paused, day - DAY))


def _tell_of_visit(uow: UnitOfWork, visit: Visit, told: Told) -> Told:
    route, was = visit.route, told.get("state")
    if route.over_at <= uow.now and was not in (None, *PROMISED, "asked"):  # a tick was undone
        to = Recipient(uow, visit.maker, Priority.NOTICE, topic=f"unticked:{route.id}")
        to.post.text(*unticked.question(to, [visit]))
        return {"state": "asked"}
    if route.over_at <= uow.now or visit.expected is None:
        return told
    waited, told = told.get("repair"), {k: v for k, v in told.items() if k != "repair"}
    if route.under_way and route.open[0] is visit:
        # It may put another stop first. They wait for one repair only, however many follow.
        repair = queues.next_repair(uow.db, route.day)
        if was not in _TICKED and repair and waited in (None, repair):
            queues.add_job(uow.db, "after_repair", day=str(route.day), maker=visit.maker_id)
            return told | {"repair": repair}
        said = datetime.fromisoformat(told["at"]) if "at" in told else visit.expected
        if was == "next" and abs(visit.expected - said) <= _DRIFT:
            return told
        _say_next(uow, visit, visit.expected, silent=was == "next")
        return _next(uow, visit.expected)
    silent, rang = False, told.get("rang", False)
    if was == "planned":
        start, end = map(datetime.fromisoformat, told["range"])
        slack = _DRIFT if route.under_way else timedelta()
        if start - slack <= visit.expected <= end + slack and makers.is_within_hours(
            uow, visit, start, end
        ):
            return told
        # They may be out if the driver is early. A little late, the driver finds them waiting.
        early = visit.expected < start - _DRIFT and not rang
        silent = not early and start - _FAR_OFF < visit.expected < end + _FAR_OFF
        rang = rang or not silent
    start, end = makers.time_range(uow, visit)
    own = route.driver_id == visit.maker_id  # their route has made the sound
    key = "notice.new_time" if was in PROMISED else "notice.planned"
    to = _recipient(uow, visit.maker, route.day, until=end, silent=silent or own)
    day = uow.local(start).date()
    amounts = to.tr.counts(progress.to_collect(visit))
    text = to.tr("notice.own_stop" if own else key, day=day, start=start, end=end, amounts=amounts)
    rest = None if was in PROMISED else makers.rest_of_stock(to, visit)
    to.post.text(lines(text, rest), [[to.button("away", f"/away {day}")]])
    return _promise(uow, visit) | {"rang": rang}


def _next(uow: UnitOfWork, expected: datetime) -> Told:
    on = uow.local(expected).date().isoformat()
    return {"state": "next", "on": on, "at": expected.isoformat()}


def _say_next(uow: UnitOfWork, visit: Visit, expected: datetime, *, silent: bool) -> None:
    to = _recipient(uow, visit.maker, visit.route.day, until=expected + _DRIFT, silent=silent)
    if visit.route.driver_id == visit.maker_id:  # their card has the time
        return None if silent else to.post.text(to.tr("notice.own_next"), silent=True)
    key = "notice.next_now" if expected - uow.now < timedelta(minutes=3) else "notice.next"
    text = to.tr(key, name=to.tr.name(visit.route.driver), time=expected)
    if expected > progress.home_until(uow, visit):
        text = lines(text, to.tr("notice.after_hours"))
    command = f"/tell v{visit.id}"
    return to.post.text(text, [[to.button("write", command)]], reply_as=command)


def _tell_of_tick(uow: UnitOfWork, visit: Visit, told: Told) -> Told:
    route, maker, state, was = visit.route, visit.maker, _outcome(visit), told.get("state")
    if was == state or (was, state) == ("delivered", State.DONE):
        return told
    _recipient(uow, maker, route.day, until=uow.now).post.withdraw()
    thanks = state != State.MISSED and visit.cause != Cause.UNTICKED
    to = Recipient(uow, maker, Priority.NOTICE, topic=f"{state}:{route.day}", silent=thanks)
    if visit.cause == Cause.UNTICKED:
        to.post.text(*unticked.ruling(to, visit))
    else:
        place = trips.centre_name(uow, visit.unloaded_at) if visit.unloaded_at else route.end_name
        to.say(
            "notice.partly_done" if state == State.DONE and maker.stock else f"notice.{state}",
            amounts=to.tr.counts(visit.collected),
            stock=to.tr.counts(maker.stock),
            place=place or to.tr.plain("route.drop_off"),
        )
    return {"state": state}


def _outcome(visit: Visit) -> str:
    said_so = visit.route.delivered_at or visit.unloaded_at
    return "delivered" if visit.delivered and said_so else str(visit.state)


def _promise(uow: UnitOfWork, visit: Visit) -> Told:
    start, end = makers.time_range(uow, visit)
    on = uow.local(start).date().isoformat()
    return {"state": "planned", "on": on, "range": [start.isoformat(), end.isoformat()]}


def _notice(uow: UnitOfWork, maker: Person, day: date) -> Notice | None:
    return plans.notice(uow.db, day, maker.id, Role.MAKER)


def _recipient(
    uow: UnitOfWork, maker: Person, day: date, until: datetime, *, silent: bool = False
) -> Recipient:
    return Recipient(uow, maker, Priority.NOTICE, until=until, topic=f"visit:{day}", silent=silent)
