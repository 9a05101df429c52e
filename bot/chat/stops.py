"""Which route or stop a driver means. Nobody gets one that is not their own."""

from bot.chat import arguments
from bot.chat.turn import Turn
from bot.dispatch import progress, shifts
from bot.dispatch.operations.road import was_called_off_on_the_road
from bot.dispatch.refusal import Refusal
from storage.routes import Route, State, Visit


def own_route(turn: Turn, args: str = "") -> Route:
    """The route that a button names, or else their current one."""
    route_id = arguments.row_id(args, "r")
    route = (
        turn.uow.db.get(Route, route_id) if route_id else progress.current(turn.uow, turn.person)
    )
    if route is None or route.driver_id != turn.person.id or not turn.person.is_driver:
        raise Refusal("old_button") if route_id else _no_route(turn)
    if not route.stops:
        raise Refusal("route_gone")
    return route


def own_visit(turn: Turn, word: str) -> Visit:
    """The stop that a button names, or the one with that number, or else the next."""
    if (visit_id := arguments.row_id(word, "v")) is not None:
        visit = turn.uow.db.get(Visit, visit_id)
        if visit is None or visit.route.driver_id != turn.person.id:
            raise Refusal("old_button")
        return visit
    route = own_route(turn)
    if not word:
        if not route.open:
            raise Refusal("all_ticked")
        return route.open[0]
    number = arguments.whole(word.strip("#.:,"))
    if visit := next((visit for visit in route.stops if visit.number == number), None):
        return visit
    raise Refusal("no_such_stop", word=word[:20])


def open_visit(turn: Turn, word: str) -> Visit:
    visit = own_visit(turn, word)
    if visit.state != State.OPEN:
        raise Refusal(f"stop_{visit.state}", number=visit.number)
    return visit


def called_off_visit(turn: Turn, word: str) -> Visit | None:
    """The stop that `word` names, if it came off a route on which they may have collected it."""
    if arguments.row_id(word, "v") is not None:
        named = [own_visit(turn, word)]
    else:
        number, route = arguments.whole(word.strip("#.:,")), progress.current(turn.uow, turn.person)
        named = [v for v in route.visits if v.number == number] if route else []
    off = (visit for visit in named if was_called_off_on_the_road(turn.uow, visit))
    return next(off, None) if len(named) == 1 else None


def shown_route(turn: Turn, args: str = "") -> Route:
    """As `own_route`, but a new route comes before one whose time is up."""
    if args:
        return own_route(turn, args)
    if route := progress.to_show(turn.uow, turn.person):
        return route
    raise _no_route(turn)


def asks_if_early(turn: Turn, route: Route, label: str, command: str, **data: object) -> bool:
    """Long before a route sets off, a tap on a command in the help is likelier than the deed."""
    question = turn.tr("road.early", day=route.day, time=route.departs_at)
    early = progress.is_early(turn.uow, route)
    return early and turn.asks_first("early", question, turn.button(label, command), **data)


def _no_route(turn: Turn) -> Refusal:
    coming = shifts.coming(turn.uow, turn.person)
    return Refusal("no_route_for_shift", day=coming[0].day) if coming else Refusal("no_route")
