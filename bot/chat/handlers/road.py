"""Following a route: one card for each stop, and one tap to tick it off."""

from markupsafe import Markup

from bot.chat import collected
from bot.chat.stops import open_visit, own_route, shown_route
from bot.chat.translator import lines
from bot.chat.turn import Turn
from bot.chat.wording import cards, routes
from bot.dispatch import progress, stock
from bot.dispatch.refusal import Refusal
from storage import queues
from storage.columns import Counts
from storage.routes import Route, Visit


def show_card(
    turn: Turn, route: Route, lead: str | None = None, *, visit: Visit | None = None, undo: str = ""
) -> None:
    turn.post.text(*cards.card(turn, route, lead, visit=visit, undo=undo))


def route(turn: Turn, args: str) -> None:
    found = shown_route(turn)
    turn.post.text(*routes.message(turn, found))


def confirm(turn: Turn, args: str) -> None:
    found = shown_route(turn, args)
    found.confirmed_at = found.confirmed_at or turn.at
    buttons = [[turn.button("start", f"/go r{found.id}")]]
    turn.say("road.confirmed", buttons, day=found.day, time=found.departs_at)


def go(turn: Turn, args: str) -> None:
    found = own_route(turn, args)
    progress.start(turn.uow, found, turn.at)
    show_card(turn, found)


def next_stop(turn: Turn, args: str) -> None:
    visit = open_visit(turn, args) if args else None
    show_card(turn, visit.route if visit else own_route(turn), visit=visit)


def done(turn: Turn, args: str) -> None:
    word, quantities = collected.stop_and_quantities(turn, args)
    visit = open_visit(turn, word)
    taken = collected.read(turn, visit, quantities) if quantities else progress.to_collect(visit)
    if taken is not None:
        _tick(turn, visit, taken)


def missed(turn: Turn, args: str) -> None:
    _tick(turn, open_visit(turn, args), {})


def amount(turn: Turn, args: str) -> None:
    visit = open_visit(turn, args)
    turn.prompt(f"/done v{visit.id}")
    planned = turn.tr.counts(progress.to_collect(visit))
    turn.say("road.ask_amount", name=turn.tr.name(visit.maker), planned=planned)


def more(turn: Turn, args: str) -> None:
    turn.post.text(*cards.more(turn, own_route(turn, args)))


def gpx(turn: Turn, args: str) -> None:
    found = shown_route(turn, args)
    if not found.open:
        raise Refusal("all_ticked")
    queues.add_job(turn.uow.db, "gpx", turn.person.id, route=found.id)


def photo_received(turn: Turn) -> bool:
    """A driver's photo is proof for the stop they ticked last, or else the one they are at."""
    found = progress.current(turn.uow, turn.person) if turn.person.is_driver else None
    if found is None or turn.incoming.file is None:
        return False
    if turn.person.is_maker and turn.incoming.text and not found.under_way:
        return False  # a maker's report with a picture
    visit = found.ticked[-1] if found.ticked else found.open[0]
    visit.photo = turn.incoming.file.id
    turn.say("road.photo_saved", number=visit.number, name=turn.tr.name(visit.maker))
    return True


def _tick(turn: Turn, visit: Visit, taken: Counts) -> None:
    tr, name = turn.tr, turn.tr.name(visit.maker)
    short = stock.less(progress.to_collect(visit), taken)
    progress.tick(turn.uow, visit, taken, turn.at)
    said: Markup = tr("road.missed", number=visit.number, name=name)
    if taken:
        said = lines(
            tr("road.done", number=visit.number, name=name, amounts=tr.counts(taken)),
            tr("road.left_behind", amounts=tr.counts(short)) if short else None,
        )
    show_card(turn, visit.route, said, undo=f"/undo v{visit.id}")
    turn.clear_tapped_buttons()
