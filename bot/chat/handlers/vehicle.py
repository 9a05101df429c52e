"""How a driver gets about, and emptying a full car on the way."""

from typing import cast, get_args

from bot.chat import arguments
from bot.chat.handlers.road import show_card
from bot.chat.handlers.withdrawals import routes_out
from bot.chat.stops import open_visit, own_route
from bot.chat.translator import lines
from bot.chat.turn import Turn
from bot.dispatch import trips
from bot.dispatch.operations import profile, road
from bot.dispatch.refusal import Refusal
from solver.day import Mode

_MODES = get_args(Mode)
_FASTEST_FIRST = ("car", "bicycle", "foot")


def travel(turn: Turn, args: str) -> None:
    driver = turn.person
    if not (mode := arguments.keyword(args, *_MODES)):
        turn.prompt("/travel")
        buttons = [turn.button(f"by_{each}", f"/travel {each}") for each in _MODES]
        return turn.say("travel.ask", [buttons], now=turn.tr(f"travel.{driver.mode}"))
    if _asks_to_slow_down(turn, mode):
        return None
    profile.set_car(turn.uow, driver, mode=mode)
    turn.services.atlas.prepare([cast(Mode, mode)])
    hint = None
    if driver.capacity is not None:
        hint = turn.tr("travel.capacity", count=driver.capacity)
    elif mode != "car":
        hint = turn.tr("travel.no_capacity")
    return turn.post.text(lines(turn.tr(f"travel.{mode}"), hint), [turn.undo_row()])


def _asks_to_slow_down(turn: Turn, mode: str) -> bool:
    """A route that is out follows, and may lose visits that were promised."""
    slower = _FASTEST_FIRST.index(mode) > _FASTEST_FIRST.index(turn.person.mode)
    if not (slower and (days := [route.day for route in routes_out(turn)])):
        return False
    question = turn.tr("travel.route_is_out", days=turn.tr.days(days))
    return turn.asks_first("travel", question, turn.button(f"go_by_{mode}", f"/travel {mode}"))


def unload(turn: Turn, args: str) -> None:
    """The car is full sooner than planned, and they would rather come back than hand stops on."""
    route = own_route(turn, args)
    road.fill_up(turn.uow, route)
    show_card(turn, route, undo=turn.undo_command())


def unloaded(turn: Turn, args: str) -> None:
    """A button names the stop that follows, so that it cannot count for a later trip."""
    if arguments.row_id(args, "v"):
        visit = open_visit(turn, args)
    elif not (found := [visit for visit in own_route(turn).open if visit.unload_at]):
        raise Refusal("no_unloading")
    else:
        visit = found[0]
    place, load = visit.unload_at, road.unload(turn.uow, visit)
    name = trips.centre_name(turn.uow, place) or turn.tr.plain("route.drop_off")
    said = turn.tr("road.unloaded", amounts=load, place=name)
    if turn.more_follows:  # a tick, which brings the card
        turn.post.text(said)
    else:
        show_card(turn, visit.route, said, undo=turn.undo_command())
        turn.clear_tapped_buttons()
