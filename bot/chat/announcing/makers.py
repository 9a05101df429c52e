"""A maker's time range, place in the queue, or thanks."""

from datetime import datetime, timedelta

from bot.chat.line import Line
from bot.chat.wording import makers
from bot.dispatch import cutoff, progress
from bot.dispatch.desk import DAY, Desk
from bot.dispatch.standings import OWN_DOING, Told
from storage import routes
from storage.people import Person
from storage.plans import Standing
from storage.queues import Priority
from storage.routes import Route, State, Visit

_DRIFT = timedelta(minutes=15)  # outside the range they were given, before they hear a new one
# Reasons that a maker can do something about. The rest read as "no room this time".
_THEIRS_TO_FIX = ("no_home", "too_far", "off_road", "unreachable", "window")


def tell(desk: Desk, maker: Person, standing: Standing) -> Told:
    visits = routes.visits_on(desk.db, maker.id, standing.day)
    visit = next((v for v in visits if v.state == State.OPEN), visits[-1] if visits else None)
    if visit and visit.state == State.OPEN:
        standing.reason = ""
        return _tell_of_visit(desk, visit, standing.told)
    if visit and visit.state in (State.DONE, State.MISSED):
        return _tell_of_tick(desk, visit, standing.told)
    # Someone held back by an unticked stop gets a question about it instead.
    if not maker.stock or maker.away_on == standing.day or standing.reason == "unticked":
        return {}
    state = standing.reason if standing.reason in _THEIRS_TO_FIX else "queue"
    # A day with no drivers is no news to someone who was already waiting and has not written.
    last_cutoff = cutoff.reports_close(desk, standing.day - DAY)
    quiet = standing.reason == "no_drivers" and (maker.last_seen or desk.now) < last_cutoff
    was = standing.told.get("state")
    if was != state and not quiet:
        line = _line(desk, maker, standing, until=desk.at(standing.day + DAY, 0))
        key = "visit_cancelled" if was in ("planned", "next") and state == "queue" else state
        line.say(f"notice.{key}", day=standing.day)
    return {"state": state}


def _tell_of_visit(desk: Desk, visit: Visit, told: Told) -> Told:
    route, was = visit.route, told.get("state")
    if route.ends_at < desk.now or visit.expected is None:
        return told
    if route.under_way and route.open[0] is visit:
        if was != "next":
            line = _line(desk, visit.maker, route, until=visit.expected + _DRIFT)
            buttons = [[line.button("write", f"/tell v{visit.id}")]]
            close = visit.expected - desk.now < timedelta(minutes=3)
            line.say(
                "notice.next_now" if close else "notice.next",
                buttons,
                name=line.voice.name(route.driver),
                time=visit.expected,
            )
        return {"state": "next"}
    if was == "planned":
        start, end = map(datetime.fromisoformat, told["range"])
        slack = _DRIFT if route.under_way else timedelta()
        if start - slack <= visit.expected <= end + slack:
            return told
    start, end = makers.time_range(visit)
    line = _line(desk, visit.maker, route, until=end)
    line.say(
        "notice.new_time" if was in ("planned", "next") else "notice.planned",
        [[line.button("away", f"/away {route.day}")]],
        day=route.day,
        start=start,
        end=end,
        amounts=line.voice.counts(progress.to_collect(visit)),
    )
    return {"state": "planned", "range": [start.isoformat(), end.isoformat()]}


def _tell_of_tick(desk: Desk, visit: Visit, told: Told) -> Told:
    route, maker = visit.route, visit.maker
    state = "delivered" if visit.delivered and route.delivered_at else str(visit.state)
    if told.get("state") != state and (state == "delivered" or told != OWN_DOING):
        line = Line(desk, maker, Priority.NOTICE, topic=f"{state}:{route.day}")
        _line(desk, maker, route, until=desk.now).post.withdraw()
        line.say(
            "notice.partly_done" if state == State.DONE and maker.stock else f"notice.{state}",
            amounts=line.voice.counts(visit.collected),
            stock=line.voice.counts(maker.stock),
            place=route.end_name or line.voice.plain("route.drop_off"),
        )
    return {"state": state}


def _line(desk: Desk, maker: Person, about: Route | Standing, until: datetime) -> Line:
    return Line(desk, maker, Priority.NOTICE, until=until, topic=f"visit:{about.day}")
