"""Figures for /report and `recull status`."""

from dataclasses import dataclass
from datetime import date, timedelta
from statistics import fmean
from typing import Any

from sqlmodel import col, func, select

from bot.dispatch import cutoff, pace, progress, shifts, stock
from bot.dispatch.learning import HISTORY_DAYS
from bot.dispatch.unit_of_work import UnitOfWork
from storage import people, queues, quotes, routes
from storage.columns import Counts
from storage.people import Role
from storage.routes import Route, Visit


@dataclass(frozen=True)
class Record:
    """Promised against actual, over more routes than a week holds."""

    days: int = HISTORY_DAYS
    routes: int = 0
    promised: float = 0
    on_time: float = 0


@dataclass(frozen=True)
class Week:
    collected: dict[date, Counts]  # oldest first
    visits: int
    waiting: Counts
    makers_waiting: int
    longest_wait: int  # days
    driver_minutes: float
    routes: int
    timed: int  # routes whose driver said when they delivered
    promised: float
    on_time: float
    record: Record = Record()
    unchecked: bool = False  # the latest plan's chances are still estimates


def week(uow: UnitOfWork) -> Week:
    days = [uow.today - timedelta(days=ago) for ago in range(6, -1, -1)]
    found = routes.where(uow.db, Route.day >= days[0], Route.day <= days[-1])
    driven = [route for route in found if route.ticked]
    timed = [route for route in driven if route.delivered_at]
    waiting = people.with_stock(uow.db)
    return Week(
        collected={
            day: stock.total(v.collected for r in driven if r.day == day for v in r.visits)
            for day in days
        },
        visits=sum(bool(visit.collected) for route in driven for visit in route.visits),
        waiting=stock.total(maker.stock for maker in waiting),
        makers_waiting=len(waiting),
        longest_wait=max(
            ((uow.now - (m.waiting_since or uow.now)).days for m in waiting), default=0
        ),
        driver_minutes=sum(map(_minutes_driven, driven)),
        routes=len(driven),
        timed=len(timed),
        promised=fmean(route.promised for route in timed) if timed else 0,
        on_time=fmean(_minutes_driven(r) <= r.minutes for r in timed) if timed else 0,
        record=_record(uow),
        unchecked=pace.is_estimate(uow, quotes.latest_day(uow.db) or uow.today),
    )


def _record(uow: UnitOfWork) -> Record:
    """Counts routes as `week` does, without loading their stops."""
    first_tick = func.coalesce(func.min(Visit.ticked_at), Route.departs_at)
    start = func.coalesce(Route.started_at, func.min(Route.departs_at, first_tick))
    minutes = (func.julianday(Route.delivered_at) - func.julianday(start)) * 24 * 60
    recent = col(Route.day).between(uow.today - timedelta(days=HISTORY_DAYS - 1), uow.today)
    rows = uow.db.exec(
        select(Route.promised, func.round(minutes, 4) <= Route.minutes)
        .join(Visit)
        .where(recent, col(Route.delivered_at).is_not(None), Visit.tick > 0)
        .group_by(col(Route.id))
    ).all()
    if not rows:
        return Record()
    promised, on_time = map(fmean, zip(*rows, strict=True))
    return Record(routes=len(rows), promised=promised, on_time=on_time)


def snapshot(uow: UnitOfWork) -> dict[str, Any]:
    """The object that `recull status --json` prints."""
    offers = [offer for day in shifts.coming_days(uow) for offer in shifts.on(uow, day)]
    sending = queues.routes_in_outbox(uow.db)
    return {
        "makers": [
            {"telegram_id": m.telegram_id, "lat": m.lat, "lon": m.lon, "stock": m.stock}
            for m in people.with_role(uow.db, Role.MAKER)
        ],
        "drivers": [
            {
                "telegram_id": offer.driver.telegram_id,
                "date": offer.day.isoformat(),
                "start": f"{offer.start // 60 % 24:02}:{offer.start % 60:02}",
                "minutes": offer.minutes,
            }
            for offer in offers
        ],
        "routes": [
            {
                "telegram_id": route.driver.telegram_id,
                "date": route.day.isoformat(),
                "stops": len(route.stops),
                "ticked": len(route.ticked),
                "reliability": route.reliability,
                "stage": stage(route, sending),
                "on_board": progress.on_board(route),
            }
            for route in routes.where(uow.db, Route.day >= uow.yesterday)
            if route.stops and (route.day >= uow.today or route.over_at > uow.now)
        ],
        "missing": uow.settings.missing,
        "next_cutoff": uow.local(cutoff.moment_for(uow, cutoff.open_day(uow))).isoformat(),
        "outbox": queues.messages_waiting(uow.db),
    }


def stage(route: Route, sending: set[int | None]) -> str:
    if route.delivered:
        return "delivered"
    if route.under_way or route.ticked:
        return "under_way"
    if route.undelivered:
        return "unreachable"
    if route.id in sending or route.sent_at is None:
        return "sending"
    return "confirmed" if route.confirmed_at else "unconfirmed"


def _minutes_driven(route: Route) -> float:
    """Up to the delivery, or to the last tick if the driver never reported it."""
    ticks = [visit.ticked_at for visit in route.visits if visit.ticked_at]
    start = route.started_at or min([route.departs_at, *ticks])
    return max(
        0, ((route.delivered_at or max(ticks, default=start)) - start) / timedelta(minutes=1)
    )
