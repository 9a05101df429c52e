"""Closing days for everyone, and opening them again."""

from datetime import date

from sqlmodel import col

from bot.chat.translator import lines
from bot.chat.turn import Turn
from bot.dispatch import presence
from bot.dispatch.operations import absences
from bot.dispatch.refusal import Refusal
from bot.dispatch.rules import dates
from storage import routes
from storage.routes import Route


def close(turn: Turn, args: str) -> None:
    if not args:
        return _list(turn)
    days = _days(turn, args)
    shown, stated = turn.tr.days(days), [day.isoformat() for day in days]
    choice = turn.button("close_days", f"/close {days[0]}")
    driven = routes.count_open(turn.uow.db, col(Route.day).in_(days), Route.under_way)
    warning = turn.tr("closing.on_the_road", count=driven) if driven else None
    question = lines(turn.tr("closing.sure", days=shown), warning)
    if not turn.asks_first("close", question, choice, days=stated):
        absences.close(turn.uow, days)
        turn.done("closing.closed", days=shown)
    return None


def reopen(turn: Turn, args: str) -> None:
    if not args:
        return _list(turn)
    days = sorted(
        set(_days(turn, args)) & dates.expanded(presence.closures(turn.uow, turn.uow.today))
    )
    if not days:
        raise Refusal("not_closed")
    absences.reopen(turn.uow, days)
    return turn.done("closing.opened", days=turn.tr.days(days))


def _days(turn: Turn, args: str) -> list[date]:
    stated = turn.answer.get("days")
    named = map(date.fromisoformat, stated) if stated else turn.dates(args)
    if not (days := [day for day in named if day >= turn.uow.today]):
        raise Refusal("close_usage")
    return days


def _list(turn: Turn) -> None:
    today = turn.uow.today
    days = [day for day in dates.expanded(presence.closures(turn.uow, today)) if day >= today]
    buttons = [
        [turn.button("open_days", f"/open {a}..{b}", days=turn.tr.days(dates.expanded([(a, b)])))]
        for a, b in dates.as_ranges(days)[:10]
    ]
    turn.say("closing.days" if days else "closing.none", buttons, days=turn.tr.days(days))
