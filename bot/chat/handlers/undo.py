"""Taking back a report, a tick or a delivery."""

from sqlmodel import col

from bot.chat import arguments, stops
from bot.chat.handlers import road
from bot.chat.translator import lines
from bot.chat.turn import Turn
from bot.chat.wording import makers
from bot.dispatch import changes, notices, progress, stock
from bot.dispatch.refusal import Refusal
from storage import ledger
from storage.ledger import Entry
from storage.people import Role
from storage.routes import Route, Visit


def undo(turn: Turn, args: str) -> None:
    db = turn.uow.db
    if (entry_id := arguments.row_id(args, "e")) is not None:
        _report(turn, db.get(Entry, entry_id))
    elif (visit_id := arguments.row_id(args, "v")) is not None:
        _tick(turn, db.get(Visit, visit_id))
    elif args.startswith("r"):
        _delivery(turn, stops.own_route(turn, args))
    elif args:
        _tick(turn, stops.own_visit(turn, args))
    else:
        _latest(turn)


def _latest(turn: Turn) -> None:
    uow, person = turn.uow, turn.person
    own = (col(Entry.visit_id).is_(None), col(Entry.undone).is_(False))
    entry = ledger.latest(uow.db, person.id, *own) if person.is_maker else None
    route = progress.current(uow, person) if person.is_driver else None
    visit = route.ticked[-1] if route and route.ticked else None
    if entry and not (visit and (visit.ticked_at or uow.now) >= entry.at):
        _report(turn, entry)
    elif route and route.delivered_at:
        _delivery(turn, route)
    else:
        _tick(turn, visit)


def _report(turn: Turn, entry: Entry | None) -> None:
    maker = turn.person
    if not entry or entry.person_id != maker.id or entry.visit_id or entry.undone:
        raise Refusal("nothing_to_undo")
    later = [other for other in ledger.onwards(turn.uow.db, entry)[1:] if not other.undone]
    if later or not maker.is_maker:
        raise Refusal("changed_since", stock=turn.tr.counts(maker.stock))
    stock.undo(turn.uow, maker, entry)
    changes.stock_changed(turn.uow, maker, corrected=True)
    turn.post.text(lines(turn.tr("chat.undone"), makers.stock_now(turn, maker)))


def _tick(turn: Turn, visit: Visit | None) -> None:
    person = turn.person
    drives = visit is not None and person.is_driver and visit.route.driver_id == person.id
    # A maker may take back their own answer, but not a driver's tick.
    answered = visit is not None and visit.maker_id == person.id and not visit.ticked_at
    if visit is None or not (drives or answered or person.is_coordinator):
        raise Refusal("nothing_to_undo")
    progress.untick(turn.uow, visit)
    notices.touch(turn.uow, visit.route.day, Role.MAKER, visit.maker_id)
    if drives:
        road.show_card(turn, visit.route, turn.tr("chat.undone"), visit=visit)
    else:
        turn.say("chat.undone")


def _delivery(turn: Turn, route: Route) -> None:
    progress.undeliver(turn.uow, route)
    road.show_card(turn, route, turn.tr("chat.undone"))
