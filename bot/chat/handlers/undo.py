"""Taking back someone's last action, or the one that a button names."""

from datetime import timedelta
from typing import NoReturn

from markupsafe import Markup
from sqlmodel import col

from bot.chat import arguments, locating, menu, stops
from bot.chat.handlers import plans, road, shifts, stock
from bot.chat.recipient import Recipient
from bot.chat.translator import Translator, lines
from bot.chat.turn import Turn
from bot.chat.wording import makers, undone
from bot.dispatch.operations import road as on_the_road
from bot.dispatch.operations import undoing
from bot.dispatch.reconciling import reconcile
from bot.dispatch.refusal import Refusal
from storage import operations, people, queues
from storage.ledger import Entry
from storage.operations import Operation
from storage.queues import Priority
from storage.routes import NotBack, Route, State, Visit

_FRESH = timedelta(days=1)  # after that, they may not remember what Undo would take back
_IN_MIND = timedelta(minutes=20)  # and after that, they may mean something that they wrote since
_ON_A_ROUTE = ("tick", "delivery", "start", "hand_back", "full", "unloading")
_STANDS = col(Operation.undone).is_(False)


def undo(turn: Turn, args: str) -> None:
    db = turn.uow.db
    turn.uow.operation = None  # undoing is not itself something to undo
    if not args:
        _operation(turn, undoing.latest(turn.uow, turn.person), named=False)
    elif row := arguments.row_id(args, "o"):
        _operation(turn, db.get(Operation, row) or _old())
    elif row := arguments.row_id(args, "e"):
        _report(turn, db.get(Entry, row) or _old())
    elif row := arguments.row_id(args, "v"):
        _tick(turn, db.get(Visit, row) or _old())
    elif args.startswith("r"):
        _delivery(turn, stops.own_route(turn, args))
    else:
        _tick(turn, stops.own_visit(turn, args))


def _operation(turn: Turn, record: Operation | None, *, named: bool = True) -> None:
    person, tr = turn.person, turn.tr
    if record is None or record.undone or record.person_id != person.id or not record.kind:
        raise Refusal("nothing_to_undo")
    if not set(record.roles) <= set(person.roles) and record.kind != "removal":
        raise Refusal("nothing_to_undo")
    what = tr(f"action.{record.kind}")
    if not record.steps:
        record.undone = True  # so that the next Undo reaches what they did before it
        return turn.say("undo.cannot", what=what)
    if record.kind == "removal" and not person.is_coordinator:
        raise Refusal("nothing_to_undo")
    if _asks_first(turn, record, named=named):
        return None
    lost = undoing.undo(turn.uow, record)
    if record.kind == "import":  # a job does it, and replies
        return None
    turn.tr = tr = Translator(turn.uow, person.language)
    lead = lines(tr("undo.done", what=tr(f"action.{record.kind}")), _not_back(turn, lost))
    _tell_others(turn, record)
    return _show(turn, record, lead)


def _asks_first(turn: Turn, record: Operation, *, named: bool) -> bool:
    """`named` is for a button, which shows what it would take back."""
    uow, tr, age = turn.uow, turn.tr, turn.uow.now - record.at
    ticked = [uow.db.get_one(Visit, s["visit"]) for s in record.steps if s["undo"] == "tick"]
    ticked = [visit for visit in ticked if visit.ticked_by == record.id]
    old = age > _FRESH and not (named and record.kind in _ON_A_ROUTE)
    typed = not named and turn.incoming.kind != "tap"
    buried = typed and age > _IN_MIND and operations.latest(uow.db, turn.person.id) is not record
    warnings = _counted_since(turn, ticked)
    what = tr(f"action.{record.kind}")
    if record.kind == "tick" and ticked:
        what = tr("undo.tick_of", names=tr.some(tr.name(visit.maker) for visit in ticked))
    question = tr("undo.sure", what=what, day=uow.local(record.at).date())
    choice = turn.button("undo", f"/undo o{record.id}")
    unsure = old or buried or bool(warnings)
    return unsure and turn.asks_first("old", lines(question, *warnings), choice)


def _counted_since(turn: Turn, ticked: list[Visit]) -> list[Markup]:
    return [
        turn.tr("undo.counted_since", name=turn.tr.name(visit.maker), amounts=visit.collected)
        for visit in ticked
        if on_the_road.has_new_total(turn.uow, visit)
    ]


def _not_back(turn: Turn, lost: list[NotBack]) -> Markup:
    sought = [stop for stop in lost if undoing.awaits_repair(turn.uow, stop)]
    # A maker hears of their own stop anyway.
    if ids := [stop.visit_id for stop in sought if stop.maker_id != turn.person.id]:
        queues.add_job(turn.uow.db, "tell_of_lost_stops", turn.person.id, visits=ids)
    return undone.not_back(turn, lost, sought)


def _show(turn: Turn, record: Operation, lead: Markup) -> None:
    """How things stand now, where the person can be expected to wonder."""
    person, kind = turn.person, record.kind
    if kind in ("stock", "away") and not record.others:
        return stock.show(turn, lead)
    if kind == "shifts":
        return shifts.show(turn, "", lead)
    if kind in _ON_A_ROUTE and (found := _route_of(turn, record)):
        route, visit = found
        if kind != "hand_back":
            return road.show_card(turn, route, lead, visit=visit)
        if route.under_way:  # a stop that comes back waits its turn. The route itself follows.
            return road.show_card(turn, route, lead)
    now = None
    if kind == "hours":
        now = makers.hours_now(turn, person)
    elif kind in ("home", "first_home") and not record.others:
        spot = person.home and locating.link(turn.tr.plain("place.this_spot"), person.home)
        now = turn.tr("place.home_set", place=spot) if spot else turn.tr("stock.need_home")
    elif kind == "notes" and not record.others:
        key = "maker.notes_set" if person.notes else "maker.notes_cleared"
        now = turn.tr(key, notes=person.notes)
    elif kind == "phone":
        key = "contact.phone_set" if person.phone else "contact.phone_cleared"
        now = turn.tr(key, phone=person.phone)
    elif kind == "instruction":
        plans.review(turn, record.others[0] if record.others else person.id)
    return turn.post.text(lines(lead, now))


def _route_of(turn: Turn, record: Operation) -> tuple[Route, Visit | None] | None:
    """Their own route that the operation was about, and its stop if it was about one."""
    db = turn.uow.db
    for step in record.steps:
        table = step.get("table") or {
            "tick": "visit",
            "delivery": "route",
            "unloading": "route",
        }.get(step["undo"])
        key = step.get("key") or step.get("visit") or step.get("route")
        visit = db.get(Visit, key) if table == "visit" else None
        route = visit.route if visit else db.get(Route, key) if table == "route" else None
        if route and route.driver_id == turn.person.id and route.stops:
            return route, visit if visit and visit.state == State.OPEN else None
    return None


def _tell_others(turn: Turn, record: Operation) -> None:
    """Those who were told of the action hear that it no longer holds."""
    if record.kind not in ("stock", "removal"):
        return
    removed = {s["key"] for s in record.steps if any(map(_is_role, s.get("before") or ()))}
    for other in people.by_ids(turn.uow.db, removed or record.others).values():
        to = Recipient(turn.uow, other, Priority.NOTICE)
        to.say("people.you_are_back" if removed else "stock.set_for_you", stock=other.stock)
        menu.keep_current(to)


def _is_role(field: object) -> bool:
    return str(field).startswith("is_")


def _report(turn: Turn, entry: Entry) -> None:
    """One report, whatever its edits: buttons of format 0001 name it too."""
    uow, maker = turn.uow, turn.person
    if entry.person_id != maker.id or entry.visit_id or not maker.is_maker:
        raise Refusal("nothing_to_undo")
    undoing.undo_report(uow, entry)
    same = (Operation.message_id == entry.message_id, Operation.kind == "stock")
    while entry.message_id and (record := operations.latest(uow.db, maker.id, *same, _STANDS)):
        record.undone = True
    reconcile(uow)
    stock.show(turn, turn.tr("undo.done", what=turn.tr("action.stock")))


def _tick(turn: Turn, visit: Visit) -> None:
    person = turn.person
    record = turn.uow.db.get(Operation, visit.ticked_by) if visit.ticked_by else None
    drives = person.is_driver and visit.route.driver_id == person.id
    # A maker may take back their own answer, but not a driver's tick.
    answered = visit.maker_id == person.id and not visit.ticked_at
    if not (drives or answered or person.is_coordinator):
        raise Refusal("nothing_to_undo")
    if warnings := _counted_since(turn, [visit]):
        what = turn.tr("undo.tick_of", names=turn.tr.name(visit.maker))
        question = lines(turn.tr("undo.sure", what=what, day=visit.route.day), *warnings)
        if turn.asks_first("old", question, turn.button("undo", f"/undo v{visit.id}")):
            return None
    on_the_road.untick(turn.uow, visit)
    if record and record.kind == "tick":
        visits = (turn.uow.db.get_one(Visit, s["visit"]) for s in record.steps if "visit" in s)
        record.undone = all(each.ticked_by != record.id for each in visits)
    said = turn.tr("undo.done", what=turn.tr("action.tick"))
    return road.show_card(turn, visit.route, said, visit=visit) if drives else turn.post.text(said)


def _delivery(turn: Turn, route: Route) -> None:
    on_the_road.undeliver(turn.uow, route)
    if record := operations.latest(turn.uow.db, turn.person.id, Operation.kind == "delivery"):
        record.undone = True
    road.show_card(turn, route, turn.tr("undo.done", what=turn.tr("action.delivery")))


def _old() -> NoReturn:
    raise Refusal("old_button")
