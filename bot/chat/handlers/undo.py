"""Taking back a report, a tick or a delivery."""

from sqlmodel import col

from bot.chat import arguments, stops
from bot.chat.handlers import road
from bot.chat.turn import Turn
from bot.chat.voice import lines
from bot.chat.wording import makers
from bot.dispatch import changes, progress, standings, stock
from bot.dispatch.refusal import Refusal
from storage import ledger
from storage.ledger import Entry
from storage.people import Role
from storage.routes import Route, Visit


def undo(turn: Turn, args: str) -> None:
    db = turn.desk.db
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
    desk, person = turn.desk, turn.person
    own = (col(Entry.visit_id).is_(None), col(Entry.undone).is_(False))
    entry = ledger.latest(desk.db, person.id, *own) if person.is_maker else None
    route = progress.current(desk, person) if person.is_driver else None
    visit = route.ticked[-1] if route and route.ticked else None
    if entry and not (visit and (visit.ticked_at or desk.now) >= entry.at):
        _report(turn, entry)
    elif route and route.delivered_at:
        _delivery(turn, route)
    else:
        _tick(turn, visit)


def _report(turn: Turn, entry: Entry | None) -> None:
    maker = turn.person
    if not entry or entry.person_id != maker.id or entry.visit_id or entry.undone:
        raise Refusal("nothing_to_undo")
    later = [other for other in ledger.onwards(turn.desk.db, entry)[1:] if not other.undone]
    if later or not maker.is_maker:
        raise Refusal("changed_since", stock=turn.voice.counts(maker.stock))
    stock.undo(turn.desk, maker, entry)
    changes.stock_changed(turn.desk, maker, corrected=True)
    turn.post.text(lines(turn.voice("chat.undone"), makers.stock_now(turn, maker)))


def _tick(turn: Turn, visit: Visit | None) -> None:
    person = turn.person
    drives = visit is not None and person.is_driver and visit.route.driver_id == person.id
    # A maker may take back their own answer, but not a driver's tick.
    answered = visit is not None and visit.maker_id == person.id and not visit.ticked_at
    if visit is None or not (drives or answered or person.is_coordinator):
        raise Refusal("nothing_to_undo")
    progress.untick(turn.desk, visit)
    standings.touch(turn.desk, visit.route.day, Role.MAKER, visit.maker_id)
    if drives:
        road.show_card(turn, visit.route, turn.voice("chat.undone"), visit=visit)
    else:
        turn.say("chat.undone")


def _delivery(turn: Turn, route: Route) -> None:
    progress.undeliver(turn.desk, route)
    road.show_card(turn, route, turn.voice("chat.undone"))
