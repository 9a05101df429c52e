"""Following a route: one card for each stop, and one tap to tick it off."""

from markupsafe import Markup

from bot.chat import arguments, collected
from bot.chat.handlers import photos
from bot.chat.stops import asks_if_early, called_off_visit, open_visit, own_route, shown_route
from bot.chat.translator import lines
from bot.chat.turn import Turn
from bot.chat.wording import cards, routes
from bot.dispatch import loads, progress, stock
from bot.dispatch.operations import road
from bot.dispatch.refusal import Refusal
from bot.dispatch.rules.stops import is_surprising
from storage import queues
from storage.columns import Counts
from storage.routes import Route, Visit


def show_card(
    turn: Turn, route: Route, lead: str | None = None, *, visit: Visit | None = None, undo: str = ""
) -> None:
    """As a job, which follows the one that works out the route's new times."""
    shown = {"lead": str(lines(lead)), "visit": visit and visit.id, "undo": undo}
    queues.add_job(turn.uow.db, "card", turn.person.id, route=route.id, **shown)


def route(turn: Turn, args: str) -> None:
    found = shown_route(turn, args if arguments.row_id(args, "r") else "")
    queues.add_job(turn.uow.db, "card", turn.person.id, route=found.id, whole=True)


def confirm(turn: Turn, args: str) -> None:
    found = shown_route(turn, args)
    if found.over_at <= turn.uow.now:
        raise Refusal("route_over")
    road.confirm(turn.uow, found, turn.at)
    buttons = [[turn.button("start", f"/go r{found.id}")]]
    turn.say("road.confirmed", buttons, day=found.day, time=found.departs_at)


def go(turn: Turn, args: str) -> None:
    found = shown_route(turn, args)
    if found.day == turn.uow.today and asks_if_early(turn, found, "start", f"/go r{found.id}"):
        return
    road.start(turn.uow, found, turn.at)
    show_card(turn, found)


def next_stop(turn: Turn, args: str) -> None:
    visit = open_visit(turn, args) if args and not arguments.row_id(args, "r") else None
    show_card(turn, visit.route if visit else own_route(turn, args), visit=visit)


def done(turn: Turn, args: str) -> None:
    word, quantities = collected.stop_and_quantities(turn, args)
    if off := called_off_visit(turn, word):
        return turn.run(f"/collected v{off.id} yes")
    visit = open_visit(turn, word)
    taken = collected.read(turn, visit, quantities) if quantities else progress.to_collect(visit)
    return None if taken is None else _tick(turn, visit, taken, stated=bool(quantities))


def missed(turn: Turn, args: str) -> None:
    _tick(turn, open_visit(turn, args), {})


def amount(turn: Turn, args: str) -> None:
    visit = open_visit(turn, args)
    turn.prompt(f"/done v{visit.id}")
    turn.say("road.ask_amount", name=turn.tr.name(visit.maker), planned=progress.to_collect(visit))


def more(turn: Turn, args: str) -> None:
    turn.post.text(*cards.more(turn, own_route(turn, args)))


def gpx(turn: Turn, args: str) -> None:
    found = shown_route(turn, args)
    if not found.open:
        raise Refusal("all_ticked")
    if not progress.is_recent(turn.uow, found):
        raise Refusal("route_over")
    queues.add_job(turn.uow.db, "gpx", turn.person.id, route=found.id)


def _tick(turn: Turn, visit: Visit, taken: Counts, *, stated: bool = False) -> None:
    tr, name, pictures = turn.tr, turn.tr.name(visit.maker), photos.sent_with(turn)
    planned = progress.to_collect(visit)
    again = f"/done v{visit.id}" if taken else f"/missed v{visit.id}"
    again = collected.command(visit, taken) if taken and stated else again
    label = "collected_already" if taken else "missed_already"
    if asks_if_early(turn, visit.route, label, again, photos=pictures):
        return
    if taken and _asks_if_unloaded(turn, visit, taken, again, stated=stated):
        return
    if is_surprising(taken, [visit.planned, visit.maker.stock]) and turn.asks_first(
        "amount",
        tr("road.surprising", name=name, amounts=taken, planned=planned),
        turn.button("that_much", again, amounts=taken),
        turn.button("as_planned", f"/done v{visit.id}", amounts=planned),
        photos=pictures,
    ):
        return
    for file_id in pictures:
        road.keep_photo(turn.uow, visit, file_id)
    road.tick(turn.uow, visit, taken, turn.at)
    said: Markup = tr("road.missed", number=visit.number, name=name)
    if taken:
        short = stock.less(planned, taken)
        said = lines(
            tr("road.done", number=visit.number, name=name, amounts=taken),
            tr("road.left_behind", amounts=short) if short else None,
        )
    key = "road.photos_saved" if turn.incoming.album else "road.photo_saved"
    saved = tr(key, number=visit.number, name=name) if pictures else None
    show_card(turn, visit.route, lines(said, saved), undo=turn.undo_command())
    turn.clear_tapped_buttons()


def _asks_if_unloaded(turn: Turn, visit: Visit, taken: Counts, tick: str, *, stated: bool) -> bool:
    """With an unloading due, "done" may be about that, and a tick may have skipped its button."""
    route, typed = visit.route, turn.incoming.kind != "tap"
    if not (due := loads.unloading_due(turn.uow, route)):
        return False
    vague = typed and not stated and visit is due
    if not vague and loads.fits(route, progress.on_board(route), taken):
        return False
    unload = f"/unloaded v{due.id}"
    choices = [
        *[turn.button("only_unloaded", unload)] * vague,
        turn.button("unloaded_and_collected", f"{unload}\n{tick}"),
        turn.button("only_collected", tick),
    ]
    place, name = routes.centre(turn, due.unload_at), turn.tr.name(visit.maker)
    question = turn.tr("road.unloaded_first", place=place, name=name)
    return turn.asks_first("unloading", question, *choices, photos=photos.sent_with(turn))
