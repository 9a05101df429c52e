"""Where someone stands when they write: what the reader needs, and the rows behind it."""

from dataclasses import dataclass
from datetime import date, time, timedelta

from bot.chat import relaying
from bot.chat.plain_talk import answers
from bot.chat.reading.plain.meanings import Context, JustSaid, RouteStage, VisitStage
from bot.chat.reading.shifts import Offer
from bot.chat.turn import Turn
from bot.dispatch import catalogue, loads, progress, shifts
from bot.dispatch.messages import addressing
from bot.dispatch.operations import undoing
from bot.dispatch.rules import dates
from storage import absences, ledger, operations, routes
from storage.people import Role
from storage.relays import Audience, Relay
from storage.routes import Route, State, Visit

_SECOND_THOUGHTS = timedelta(minutes=20)
_SHORTEST_DELIVERY = 5
"""Minutes, however near the drop-off is."""


@dataclass(frozen=True)
class Situation:
    context: Context
    route: Route | None
    """Theirs to drive."""
    visit: Visit | None
    """The next one to their own door."""
    question: answers.Question | None
    reply_command: str
    ticked: Visit | None
    """The last one to their own door, if it counts as collected."""


def situation(turn: Turn) -> Situation:
    uow, person = turn.uow, turn.person
    route = progress.current(uow, person) if person.is_driver else None
    route = route if route and (route.open or not route.delivered) else None
    visits = routes.open_visits(uow.db, person.id) if person.is_maker else []
    visit = next((v for v in visits if v.route.over_at > uow.now), next(iter(visits), None))
    question, reply_command = (
        answers.open_question(turn, route, visits),
        relaying.awaits_reply(turn),
    )
    if reply_command and question and not question.prompt:  # the person wrote since it was asked
        question = None
    had = ledger.items_of(uow.db, person.id) if person.is_maker else ()
    stops = route.open if route else []
    last = ledger.latest(uow.db, person.id) if person.stock else None
    coming = shifts.coming(uow, person) if person.is_driver else []
    asked, from_a_stop = _last_message(turn) if reply_command else (False, False)
    recent = routes.recent_visits(uow.db, person.id, uow.yesterday) if person.is_maker else []
    ticked = next((v for v in reversed(recent) if v.state == State.DONE), None)
    context = Context(
        now=turn.written,
        maker=person.is_maker,
        driver=person.is_driver,
        coordinator=person.is_coordinator,
        items=catalogue.vocabulary(uow),
        stock=dict.fromkeys(had, 0) | person.stock,
        reported_today=last is not None and uow.local(last.at).date() >= turn.written.date(),
        absent=_absent(turn),
        visit=_visit_stage(turn, visit),
        visit_day=visit.route.day if visit else None,
        visitor=visit.route.driver.name if visit else "",
        own_visit=visit is not None and visit.route.driver_id == person.id,
        ticked_off=ticked is not None,
        just_said=_just_said(turn),
        shifts=[Offer(each.day, time(*divmod(each.start, 60)), each.minutes) for each in coming],
        repeats=bool(coming and shifts.weekly(uow, person)),
        route=_route_stage(turn, route),
        stops={stop.maker.name: stop.number for stop in stops},
        planned=progress.to_collect(stops[0]) if stops else {},
        unloading=route is not None and loads.unloading_due(uow, route) is not None,
        mode=person.mode,
        may_have_arrived=route is None or _may_have_arrived(turn, route),
        asked=question.kind if question else "",
        person_wrote=bool(reply_command),
        person_asked=asked,
        from_a_stop=from_a_stop,
        month_first=turn.month_first,
        night_doubt=person.is_driver and shifts.of(uow, person, turn.written.date()) is not None,
    )
    return Situation(context, route, visit, question, reply_command, ticked)


def _absent(turn: Turn) -> frozenset[date]:
    uow, person = turn.uow, turn.person
    roles = [role for role in (Role.MAKER, Role.DRIVER) if role in person.roles]
    runs = [run for role in roles for run in absences.ranges(uow.db, person.id, role, uow.today)]
    return frozenset(day for day in dates.expanded(runs) if day >= uow.today)


def _may_have_arrived(turn: Turn, route: Route) -> bool:
    last = next(reversed(route.ticked), None)
    if last is None or last.ticked_at is None:
        return True
    drive = route.travel.get(str(last.maker_id), {}).get("end", 0)
    return turn.at - last.ticked_at >= timedelta(minutes=max(drive, _SHORTEST_DELIVERY))


def _just_said(turn: Turn) -> JustSaid:
    if not operations.has_kind(turn.uow.db, turn.person.id, "tick", "away"):
        return ""
    last = undoing.latest(turn.uow, turn.person)
    if last is None or turn.at - last.at > _SECOND_THOUGHTS:
        return ""
    if last.kind == "tick":
        visits = (turn.uow.db.get(Visit, step["visit"]) for step in last.steps if "visit" in step)
        return "nobody_home" if any(v and v.state == State.MISSED for v in visits) else ""
    # Coming back is of the same kind, and leaves no absence.
    return "away" if last.kind == "away" and _absent(turn) else ""


def _last_message(turn: Turn) -> tuple[bool, bool]:
    """Whether the one that awaits their answer is a question, and whether it is about a visit."""
    _, copy = addressing.awaiting_answer(turn.uow, turn.person, turn.source["message_id"])[0]
    relay = turn.uow.db.get_one(Relay, copy.relay_id)
    return "?" in relay.text, relay.audience == Audience.VISIT


def _visit_stage(turn: Turn, visit: Visit | None) -> VisitStage:
    if visit is None:
        return ""
    return "on_the_way" if progress.is_on_the_road(visit.route, turn.at) else "promised"


def _route_stage(turn: Turn, route: Route | None) -> RouteStage:
    if route is None:
        return ""
    if not route.open:
        return "collected"
    if route.under_way:
        return "under_way"
    return "sent" if progress.is_early(turn.uow, route) else "due"
