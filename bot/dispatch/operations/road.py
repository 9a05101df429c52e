"""The morning: starting, ticking off stops, handing them back, and delivering."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

from pydantic_core import to_jsonable_python
from sqlmodel import col

from bot.dispatch import forecast, progress, stock, trips
from bot.dispatch.operations import journal
from bot.dispatch.operations.journal import operation
from bot.dispatch.refusal import Refusal
from bot.dispatch.rules.stops import Cause
from bot.dispatch.unit_of_work import UnitOfWork
from storage import ledger, queues, routes
from storage.columns import Counts
from storage.ledger import Entry
from storage.people import Person
from storage.routes import Route, State, Visit

_CALLED_OFF = (Cause.AWAY, Cause.CLOSED, Cause.HOURS, Cause.MOVED)


@operation("confirm")
def confirm(uow: UnitOfWork, route: Route, at: datetime) -> None:
    journal.change(uow, route, confirmed_at=route.confirmed_at or at)


@operation("start")
def start(uow: UnitOfWork, route: Route, at: datetime) -> None:
    if not _is_its_day(uow, route, at):
        raise Refusal("not_today", day=route.day)
    if not route.under_way:
        _note_activity(route, at)
        confirmed_at = route.confirmed_at or at
        journal.change(uow, route, started_at=at, under_way=True, confirmed_at=confirmed_at)


@operation("tick")
def tick(
    uow: UnitOfWork,
    visit: Visit,
    collected: Counts | None,
    at: datetime | None,
    *,
    answered: bool = False,
) -> None:
    """None for `collected` means that nothing was. `at` is None unless the driver is there.

    `answered` is for someone other than the driver.
    """
    route, maker = visit.route, visit.maker
    if visit.state != State.OPEN:
        raise Refusal(f"stop_{visit.state}", number=visit.number)
    kept = {"urgent": maker.urgent, "pinned_to": maker.pinned_to, **stock.waited(maker)}
    was = {"confirmed": bool(route.confirmed_at), "delivered": route.delivered}
    visit.cleared = to_jsonable_python(was | (kept if collected else {}))
    if at and _is_its_day(uow, route, at):
        _note_activity(route, at)
        # The time since the last tick says nothing about one leg if a centre came between.
        direct = not (visit.unload_at or trips.just_unloaded_at(route))
        visit.leg = forecast.leg(route, str(maker.id)) if direct else None
        visit.filled = _fills_the_car(visit, collected or {})
        visit.ticked_at, route.under_way = at, True
        route.confirmed_at = route.confirmed_at or at
    visit.tick = 1 + max(other.tick for other in route.visits)
    visit.state = State.DONE if collected else State.MISSED
    visit.cause = Cause.ANSWERED if answered else ""
    if collected:
        visit.collected = collected
        taken = [(item, -count, True) for item, count in collected.items()]
        stock.record(uow, maker, taken, visit_id=visit.id)
        maker.urgent, maker.pinned_to, maker.skipped_since = False, None, None
        if route.delivered:
            _hand_in(uow, visit, 1)
    journal.step(uow, "tick", visit=visit.id)
    visit.ticked_by = journal.number(uow)
    journal.touch(uow, visit)


@operation("tick")
def settle(uow: UnitOfWork, visits: Iterable[Visit], *, collected: bool, answered: bool) -> None:
    """Ticks off stops after the event, each for what it was planned for."""
    for visit in visits:
        taken = progress.to_collect(visit) if collected else None
        tick(uow, visit, taken, at=None, answered=answered)


@operation("tick")
def settle_by_rule(uow: UnitOfWork, route: Route) -> None:
    visits = route.open
    settle(uow, visits, collected=uow.settings.unticked == "collected", answered=True)
    for visit in visits:
        visit.cause = Cause.UNTICKED


def was_called_off_on_the_road(uow: UnitOfWork, visit: Visit) -> bool:
    """Whether its driver may have been there before it came off, with nobody sent since."""
    route = visit.route
    driven = progress.is_on_the_road(route, uow.now) and progress.is_recent(uow, route)
    if not (visit.cause in _CALLED_OFF and driven and progress.to_collect(visit)):
        return False
    return routes.recent_visits(uow.db, visit.maker_id, route.day)[-1] is visit


@operation("tick")
def settle_called_off(uow: UnitOfWork, visit: Visit, *, answered: bool) -> None:
    """It had been collected by then."""
    journal.change(uow, visit, state=State.OPEN, cause="")
    settle(uow, [visit], collected=True, answered=answered)


def can_overrule(uow: UnitOfWork, visit: Visit) -> bool:
    """A report since the rule's verdict has already said what is there."""
    since = (Entry.at > visit.route.departs_at, col(Entry.visit_id).is_distinct_from(visit.id))
    return not ledger.latest(uow.db, visit.maker_id, *since, col(Entry.undone).is_(False))


@operation("tick")
def overrule(uow: UnitOfWork, visit: Visit, *, collected: bool, answered: bool) -> None:
    """Someone knows better than the rule did."""
    if not can_overrule(uow, visit):
        raise Refusal("settled_since")
    journal.step(uow, "ruling", visit=visit.id, collected=visit.state == State.DONE)
    _reopen(uow, visit)
    settle(uow, [visit], collected=collected, answered=answered)


@operation("tick")
def untick(uow: UnitOfWork, visit: Visit) -> None:
    route = visit.route
    if visit.state not in (State.DONE, State.MISSED):
        raise Refusal("nothing_to_undo")
    if not progress.is_recent(uow, route) and uow.now >= progress.settles_at(uow, route):
        raise Refusal("undo_too_old")
    if visit.delivered and not visit.cleared.get("delivered"):
        raise Refusal("already_delivered")
    others = routes.open_visits(uow.db, visit.maker_id)
    again = not visit.filled and any(v.route.day == route.day for v in others)
    if again or not visit.maker.is_maker:
        raise Refusal("planned_again", number=visit.number)
    _reopen(uow, visit)


def has_new_total(uow: UnitOfWork, visit: Visit) -> bool:
    """Whether its maker has restated an item since it was collected. Unticking adds none back."""
    tick = ledger.latest(uow.db, visit.maker_id, Entry.visit_id == visit.id)
    later = (entry for entry in ledger.onwards(uow.db, tick) if not entry.undone) if tick else ()
    return any(item in visit.collected and not adds for e in later for item, _, adds in e.changes)


def can_dispute(uow: UnitOfWork, visit: Visit) -> bool:
    """Once the load is handed in or the stock has moved on, it takes a person to sort it out."""
    last = ledger.latest(uow.db, visit.maker_id, col(Entry.undone).is_(False))
    again = any(v.route.day == visit.route.day for v in routes.open_visits(uow.db, visit.maker_id))
    return last is not None and last.visit_id == visit.id and not (visit.delivered or again)


@operation("dispute")
def dispute(uow: UnitOfWork, visit: Visit) -> None:
    """Its maker says that nothing was collected. While the route runs, the driver can still go."""
    tick_was = visit.model_dump(include={"cause", "tick", "ticked_at", "leg", "ticked_by"})
    journal.step(uow, "dispute", visit=visit.id, collected=visit.collected, was=tick_was)
    _reopen(uow, visit)
    if visit.route.over_at <= uow.now:
        tick(uow, visit, None, at=None, answered=True)
    queues.add_job(uow.db, "tell_of_dispute", visit=visit.id, stands=True)


@operation("dispute")
def withdraw_dispute(uow: UnitOfWork, visit: Visit, collected: Counts, was: dict[str, Any]) -> None:
    """`was` holds the fields of the tick that was disputed."""
    last = ledger.latest(uow.db, visit.maker_id, Entry.visit_id == visit.id)
    if (
        visit.state != State.OPEN
        or not last
        or any(not e.undone for e in ledger.onwards(uow.db, last))
    ):
        raise Refusal("undo_overtaken")
    tick(uow, visit, collected, at=None)
    at = datetime.fromisoformat(was["ticked_at"]) if was["ticked_at"] else None
    visit.sqlmodel_update(was | {"ticked_at": at})
    visit.route.under_way = visit.route.under_way or at is not None
    queues.add_job(uow.db, "tell_of_dispute", visit=visit.id, stands=False)


@operation("hand_back")
def hand_back(uow: UnitOfWork, visits: Iterable[Visit]) -> None:
    """Once their route's time is up, that means that they were not collected."""
    for visit in visits:
        if visit.route.over_at <= uow.now:
            tick(uow, visit, None, at=None)
        else:
            journal.change(uow, visit, declined=True)


@operation("hand_back")
def take_no_more(uow: UnitOfWork, route: Route) -> None:
    if route.over_at <= uow.now:
        hand_back(uow, route.open)
    elif not route.delivered:
        _note_full(uow, route)
    journal.change(uow, route, closed=True)


@operation("full")
def fill_up(uow: UnitOfWork, route: Route) -> None:
    """What is on board now is all that a trip holds."""
    load = sum(progress.on_board(route).values())
    if route.over_at <= uow.now:
        raise Refusal("route_over")
    if not route.open:
        raise Refusal("all_ticked")
    if not load:
        raise Refusal("nothing_on_board")
    if load != route.capacity:  # a repair may cut each stop down to that
        journal.step(uow, "amounts", planned={visit.id: visit.planned for visit in route.open})
    journal.change(uow, route, capacity=load)
    _note_full(uow, route)


@operation("unloading")
def unload(uow: UnitOfWork, before: Visit) -> Counts:
    """At the centre that comes before that stop. The route goes on."""
    route, load = before.route, progress.on_board(before.route)
    if not load:
        raise Refusal("nothing_on_board")
    if not before.unload_at:
        raise Refusal("no_unloading")
    trip = [visit for visit in route.ticked if not visit.unloaded_at and not visit.delivered]
    for visit in trip:
        visit.unloaded_at = before.unload_at
        if visit.collected:
            _hand_in(uow, visit, 1)
        journal.touch(uow, visit)
    _note_activity(route, uow.now)
    journal.step(uow, "unloading", route=route.id, visits=[visit.id for visit in trip])
    return load


def load_again(uow: UnitOfWork, trip: list[Visit]) -> None:
    if trip[0].route.delivered:
        raise Refusal("undo_overtaken")
    for visit in trip:
        if visit.unloaded_at and visit.delivered:
            _hand_in(uow, visit, -1)
        visit.unloaded_at = []
        journal.touch(uow, visit)


@operation("photo")
def keep_photo(uow: UnitOfWork, visit: Visit, file_id: str) -> None:
    journal.change(uow, visit, photos=[*visit.photos, file_id])


@operation("delivery")
def deliver(uow: UnitOfWork, route: Route, at: datetime | None) -> Counts:
    """`at` is None when nobody said so and the day is simply over."""
    load = progress.on_board(route)
    if at and not route.delivered and _is_its_day(uow, route, at):
        direct = not trips.just_unloaded_at(route)
        route.delivered_at, route.last_leg = at, forecast.leg(route, "end") if direct else None
    journal.step(uow, "delivery", route=route.id, closed=route.closed)
    route.delivered = route.closed = True
    for visit in route.visits:
        if visit.collected and not visit.delivered:
            _hand_in(uow, visit, 1)
            if at:
                journal.touch(uow, visit)
    journal.touch(uow, route)
    return load


@operation("delivery")
def undeliver(uow: UnitOfWork, route: Route, *, closed: bool = True) -> None:
    if not route.delivered:
        raise Refusal("nothing_to_undo")
    if not progress.is_recent(uow, route):
        raise Refusal("undo_too_old")
    for visit in route.visits:
        if visit.delivered and not visit.unloaded_at:
            _hand_in(uow, visit, -1)
    route.delivered, route.delivered_at, route.last_leg, route.closed = False, None, None, closed
    journal.touch(uow, route)


def _reopen(uow: UnitOfWork, visit: Visit) -> None:
    route, maker, was = visit.route, visit.maker, visit.cleared
    if visit.delivered:
        _hand_in(uow, visit, -1)
    if visit.collected and (entry := ledger.latest(uow.db, maker.id, Entry.visit_id == visit.id)):
        stock.undo(uow, maker, entry)
        _restore_standing(uow, maker, was)
    visit.state, visit.cause, visit.collected, visit.cleared = State.OPEN, "", {}, {}
    visit.tick, visit.ticked_at, visit.leg, visit.ticked_by = 0, None, None, None
    visit.filled, visit.unloaded_at = False, []
    route.under_way = bool(route.started_at) or any(other.ticked_at for other in route.visits)
    if not route.under_way and not was.get("confirmed", True):
        route.confirmed_at = None
    journal.touch(uow, visit)


def _fills_the_car(visit: Visit, collected: Counts) -> bool:
    """And leaves some behind. With room to spare, taking less may mean that there was no more."""
    route, taken = visit.route, sum(collected.values())
    if route.capacity is None or not taken or not stock.less(visit.maker.stock, collected):
        return False
    short = bool(stock.less(progress.to_collect(visit), collected))
    return taken + short * sum(progress.on_board(route).values()) >= route.capacity


def _note_full(uow: UnitOfWork, route: Route) -> None:
    """So that is why the last stop gave less than it was planned for."""
    for visit in route.ticked[-1:]:
        short = stock.common(stock.less(visit.planned, visit.collected), visit.maker.stock)
        if visit.ticked_at and visit.collected and short and not (visit.delivered or visit.filled):
            visit.filled = True
            journal.step(uow, "filled", visit=visit.id)
            journal.touch(uow, visit)


def _restore_standing(uow: UnitOfWork, maker: Person, was: dict[str, Any]) -> None:
    stock.resume(maker, was)
    maker.urgent = maker.urgent or was.get("urgent", False)
    if was.get("pinned_to") and uow.db.get_one(Person, was["pinned_to"]).is_driver:
        maker.pinned_to = maker.pinned_to or was["pinned_to"]


def _is_its_day(uow: UnitOfWork, route: Route, at: datetime) -> bool:
    """A shift near midnight is driven on two dates."""
    near = route.departs_at - progress.EARLY <= at <= route.over_at + progress.EARLY
    return near or uow.local(at).date() == route.day


def _note_activity(route: Route, at: datetime) -> None:
    if at < route.over_at:
        route.active_at = at


def _hand_in(uow: UnitOfWork, visit: Visit, sign: int) -> None:
    visit.delivered = sign > 0
    for item in uow.items:
        item.at_centres = max(0, item.at_centres + sign * visit.collected.get(item.key, 0))
