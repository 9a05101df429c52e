"""A driver's routes, what changed in them, or that they are not needed."""

import hashlib
from collections.abc import Sequence
from datetime import date

from markupsafe import Markup
from sqlmodel import col

from bot.chat.recipient import Recipient
from bot.chat.translator import lines
from bot.chat.wording import cards
from bot.chat.wording import routes as wording
from bot.dispatch import progress, shifts
from bot.dispatch.notices import Told
from bot.dispatch.reconciling.drivers import CLOSED
from bot.dispatch.rules.stops import Cause
from bot.dispatch.unit_of_work import DAY, UnitOfWork
from storage import plans, queues, routes
from storage.people import Person, Role
from storage.plans import Notice
from storage.queues import OutboxMessage, Priority
from storage.routes import Route, State, Visit


def tell(uow: UnitOfWork, driver: Person, notice: Notice) -> Told:
    closed = notice.basis == CLOSED
    if closed != notice.told.get("closed", False):
        _tell_of_closures(uow, driver, closed=closed)
    own = routes.all_of_driver(uow.db, driver.id, notice.day)
    before = notice.told.get("routes", {})
    now = {str(route.id): _state(uow, route) for route in own if route.stops}
    needed = any(route.open and route.over_at > uow.now for route in own)
    # Cancellations come first: the last thing that they read is the route to drive.
    for route in sorted(own, key=lambda route: bool(route.stops)):
        was = before.get(str(route.id))
        if route.over_at > uow.now and route.stops:
            _tell_of_route(uow, route, was, now[str(route.id)])
        elif route.over_at > uow.now and was:
            _tell_of_no_route(uow, route, closed=closed, needed=needed)
    idle = notice.told.get("idle", [])
    if not (closed or notice.reason) and plans.was_sent(uow.db, notice.day):
        idle = _tell_of_idle_shifts(uow, driver, notice.day, own, idle)
    return {"routes": now, "idle": idle, "closed": closed}


def note_told(uow: UnitOfWork, route: Route) -> None:
    """For a driver who gave up stops themselves, and whose reply has said so."""
    notice = plans.notice(uow.db, route.day, route.driver_id, Role.DRIVER)
    known = notice.told.get("routes", {}) if notice else {}
    was = known.get(str(route.id))
    if notice and was and route.id not in queues.routes_in_outbox(uow.db):
        left = {i: d for i, d in was["stops"].items() if int(i) in {v.id for v in route.stops}}
        others = {i: state for i, state in known.items() if i != str(route.id)}
        own = {str(route.id): was | {"stops": left}} if route.stops else {}
        notice.told = notice.told | {"routes": others | own}
    _drop_stale(uow, route)


def note_closed(uow: UnitOfWork, driver: Person, day: date) -> None:
    """For a driver whose reply has said so, if that date is closed."""
    notice = plans.notice(uow.db, day, driver.id, Role.DRIVER)
    if notice and notice.basis == CLOSED:
        notice.told = notice.told | {"closed": True}


def _state(uow: UnitOfWork, route: Route) -> Told:
    """What a driver acts on. Their own ticks and small shifts in expected times do not count."""
    listed = [visit for visit in route.stops if visit.cause != Cause.ANSWERED]
    unloads = [(visit.id, visit.unload_at) for visit in route.open if visit.unload_at]
    return {
        "terms": _digest(route.departs_at.timestamp(), float(route.minutes), route.start),
        "end": _digest(route.end),
        "mode": route.mode,
        # On the road, the card says when it is time to unload.
        "unloads": None if route.under_way else _digest(*unloads),
        "stops": {str(v.id): _details(uow, v) if v.state == State.OPEN else None for v in listed},
        "ready": {str(v.id): _digest(sorted(v.maker.stock.items())) for v in route.open},
    }


def _details(uow: UnitOfWork, visit: Visit) -> str:
    maker, planned = visit.maker, sorted(visit.planned.items())
    hours = wording.hours_at_home(uow, visit)
    return _digest(visit.number, planned, visit.place, maker.notes, maker.phone, hours)


def _tell_of_route(uow: UnitOfWork, route: Route, was: Told | None, now: Told) -> None:
    if was is None:
        return _send_route(uow, route, None, whole=True)
    to, known = Recipient(uow, route.driver, Priority.ROUTE, until=route.over_at), was["stops"]
    gone = [v for v in route.visits if str(v.id) in known.keys() - now["stops"].keys()]
    for visit in (v for v in gone if v.cause == Cause.ANSWERED):
        to.say("notice.stop_settled", number=visit.number, name=to.tr.name(visit.maker))
    removed = [visit for visit in gone if visit.cause != Cause.ANSWERED]
    added = [visit for visit in route.open if str(visit.id) not in known]
    new_end = _differs(was.get("end"), now["end"])
    retimed = any(_differs(was.get(part), now[part]) for part in ("terms", "mode", "unloads"))
    updated = [v for v in route.open if _differs(known.get(str(v.id)), now["stops"][str(v.id)])]
    altered = retimed or bool(updated)
    if added or removed or new_end or (altered and route.open):
        if {v.maker_id for v in added} - {v.maker_id for v in removed} and not route.under_way:
            route.confirmed_at = None
        lead = _what_changed(to, route, added, removed, updated, new_end=new_end)
        # Other news can wait until they open the chat, which they must to drive.
        urgent = (
            added or new_end or retimed or (removed and progress.is_on_the_road(route, uow.now))
        )
        whole = bool(added or altered or new_end)
        redraw = new_end or retimed or list(known) != list(now["stops"])
        return _send_route(uow, route, lead, whole=whole, silent=not urgent, redraw=redraw)
    ready = was.get("ready", {})
    for visit in route.open:
        if _differs(ready.get(str(visit.id)), now["ready"][str(visit.id)]):
            _tell_of_amounts(uow, visit)
    return None


def _send_route(
    uow: UnitOfWork,
    route: Route,
    lead: Markup | None,
    *,
    whole: bool,
    silent: bool = False,
    redraw: bool = True,
) -> None:
    to = _about(uow, route, route_id=route.id)
    arrived = route.id not in queues.routes_in_outbox(uow.db) and not route.undelivered
    silent, redraw = silent and arrived, redraw or not arrived
    if redraw:
        _drop_stale(uow, route)
    route.undelivered = False
    if not route.open or (not whole and route.under_way and arrived):
        return to.post.text(*cards.card(to, route, lead), silent=silent)
    route.sent_at = uow.now
    to.post.text(*wording.message(to, route, lead), silent=silent)
    return queues.add_job(uow.db, "route_picture", route=route.id) if redraw else None


def _tell_of_amounts(uow: UnitOfWork, visit: Visit) -> None:
    route, topic = visit.route, f"amounts:{visit.route_id}:{visit.id}"
    to = Recipient(uow, route.driver, Priority.NOTICE, until=route.over_at, topic=topic)
    name, amounts = to.tr.name(visit.maker), wording.amounts(to, visit)
    text = to.tr("notice.amounts", number=visit.number, name=name, amounts=amounts)
    if route.under_way and route.open[0] is visit:
        to.post.text(*cards.card(to, route, text), silent=True)
    else:
        to.post.text(text, silent=True)


def _tell_of_no_route(uow: UnitOfWork, route: Route, *, closed: bool, needed: bool) -> None:
    to = _about(uow, route)
    _drop_stale(uow, route)
    if closed:
        return to.post.withdraw()
    plainly = route.withdrawn or route.closed or needed
    if route.driver.excluded and not plainly:
        return to.post.text(
            lines(to.tr("notice.route_off", day=route.day), to.tr("shift.excluded"))
        )
    return to.say("notice.route_off" if plainly else "notice.route_cancelled", day=route.day)


def _tell_of_idle_shifts(
    uow: UnitOfWork, driver: Person, day: date, own: Sequence[Route], told: list[int] | None
) -> list[int]:
    """Returns the starts of the shifts that have no route. None stands for all of them."""
    offers = shifts.of_driver(uow, driver, [day])
    used = shifts.matched(uow, [r for r in own if r.stops or r.sent_at], offers).values()
    idle = [offer for offer in offers if offer not in used]
    untold = [] if told is None else [offer for offer in idle if offer.start not in told]
    if untold and queues.next_repair(uow.db, day):  # it may bring them a route
        queues.add_job(uow.db, "after_repair", day=str(day), driver=driver.id)
        return [offer.start for offer in idle if offer not in untold]
    for offer in (each for each in untold if not shifts.is_over(uow, each)):
        topic, until = f"idle:{day}:{offer.start}", shifts.period(uow, offer)[1]
        to = Recipient(uow, driver, Priority.ROUTE, until=until, topic=topic)
        key = "notice.unneeded" if len(offers) == 1 else "notice.unneeded_shift"
        buttons = []
        if driver.excluded:
            key = "notice.driver_excluded"
        elif _holds_makers_back(uow, driver, day):
            key, buttons = "notice.unneeded_yet", [to.button("settle", "/collected")]
        to.say(key, [buttons], day=day, hours=to.tr.span(offer.start, offer.minutes))
    return [offer.start for offer in idle]


def _holds_makers_back(uow: UnitOfWork, driver: Person, day: date) -> bool:
    """Whether someone is out of that date's plan for a stop that this driver left unticked."""
    overdue = (route for route in progress.own_routes(uow, driver) if route.over_at <= uow.now)
    makers = {visit.maker_id for route in overdue for visit in route.open}
    return bool(makers and makers.intersection(plans.with_reason(uow.db, day, "unticked")))


def _tell_of_closures(uow: UnitOfWork, driver: Person, *, closed: bool) -> None:
    """One message for all their dates that have closed, or opened again."""
    days = []
    for day, (_, basis) in sorted(
        plans.standings_of(uow.db, driver.id, Role.DRIVER, uow.yesterday).items()
    ):
        notice = plans.notice(uow.db, day, driver.id, Role.DRIVER)
        if notice and (basis == CLOSED) == closed != notice.told.get("closed", False):
            notice.told = notice.told | {"closed": closed, "idle": []}
            days += [day] * _shifts_left(uow, driver, day)
    if days:
        to = Recipient(uow, driver, Priority.ROUTE, until=uow.at(days[-1] + DAY, 0))
        key = "notice.days_closed" if closed else "notice.days_open"
        to.say(key, days=to.tr.days(sorted(set(days))), count=len(days))


def _shifts_left(uow: UnitOfWork, driver: Person, day: date) -> int:
    """A shift is done once its route is delivered, whatever the clock says."""
    offers, own = shifts.of_driver(uow, driver, [day]), routes.all_of_driver(uow.db, driver.id, day)
    matched = shifts.matched(uow, own, offers)
    done = [matched.get(route.id) for route in own if route.delivered]
    return sum(offer not in done and not shifts.is_over(uow, offer) for offer in offers)


def _what_changed(
    to: Recipient,
    route: Route,
    added: list[Visit],
    removed: list[Visit],
    updated: list[Visit],
    *,
    new_end: bool,
) -> Markup:
    def names(visits: list[Visit]) -> str:
        return to.tr.some(to.tr.name(visit.maker) for visit in visits)

    # A stop that comes or goes renumbers the rest, which is no news about them.
    updated = [] if added or removed else updated
    back = {visit.maker_id for visit in added} & {visit.maker_id for visit in removed}
    updated = updated or [visit for visit in added if visit.maker_id in back]
    added, removed = ([v for v in each if v.maker_id not in back] for each in (added, removed))
    return lines(
        to.tr("notice.route_changed"),
        to.tr("notice.updated", names=names(updated)) if updated else None,
        to.tr("notice.added", names=names(added)) if added else None,
        to.tr("notice.removed", names=names(removed)) if removed else None,
        to.tr("notice.new_end", place=wording.end_of(to, route)) if new_end else None,
    )


def _about(uow: UnitOfWork, route: Route, route_id: int | None = None) -> Recipient:
    topic = f"route:{route.id}"
    return Recipient(
        uow, route.driver, Priority.ROUTE, until=route.over_at, topic=topic, route_id=route_id
    )


def _drop_stale(uow: UnitOfWork, route: Route) -> None:
    """A map or a card that has yet to go out may show a home that is no longer theirs."""
    topic = col(OutboxMessage.topic)
    stale = (topic == f"picture:{route.id}") | topic.startswith(f"amounts:{route.id}:")
    queues.drop_messages(uow.db, OutboxMessage.chat_id == route.driver.telegram_id, stale)


def _differs(told: str | None, now: str | None) -> bool:
    """None stands for a ticked stop, or for what was told before format 0002."""
    return None not in (told, now) and told != now


def _digest(*values: object) -> str:
    return hashlib.sha256(repr(values).encode()).hexdigest()[:12]
