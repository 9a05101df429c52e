"""Moves the clock. On the way, the drivers with no phone on the page work their routes."""

from datetime import datetime, timedelta
from typing import Literal, NamedTuple

from bot.dispatch import cutoff, progress
from bot.dispatch.unit_of_work import UnitOfWork
from bot.rehearsal.web.cast import Cast, unfinished
from bot.rehearsal.web.crowd import Crowd
from storage.routes import Route

Moment = Literal["cutoff", "morning", "later"]
STEP = timedelta(minutes=15)


class _Deed(NamedTuple):
    at: datetime
    driver: int
    command: str


def move(cast: Cast, crowd: Crowd, to: Moment) -> None:
    with cast.transaction() as uow:
        evening = cutoff.moment_for(uow, cutoff.open_day(uow))
        ahead = {"cutoff": evening, "morning": _morning(cast, uow), "later": uow.now + STEP}
        target, passed = ahead[to], ahead[to] <= uow.now
    if passed:  # the next morning has a cutoff before it
        _pass_time(cast, crowd, evening)
        with cast.transaction() as uow:
            target = _morning(cast, uow)
    _pass_time(cast, crowd, target)


def end_morning(cast: Cast, crowd: Crowd) -> None:
    """Lets the others finish too, or they would collect what is reported for tomorrow."""
    with cast.transaction() as uow:
        ends = [route.ends_at for route in unfinished(uow) if route.under_way]
        still_driving = cast.route(uow)
    if ends and not still_driving:
        _pass_time(cast, crowd, max(ends))


def _morning(cast: Cast, uow: UnitOfWork) -> datetime:
    """When the latest planned day begins, for the driver on the page if they have a route."""
    day, route = cutoff.closed_day(uow), cast.route(uow)
    if route and (route.day == day or route.departs_at > uow.now):
        return route.departs_at
    return uow.at(day, uow.settings.start)


def _pass_time(cast: Cast, crowd: Crowd, target: datetime) -> None:
    tried: set[str] = set()  # so that a refused command cannot loop
    while True:
        with cast.transaction() as uow:
            deeds = [_next_deed(uow, route) for route in unfinished(uow)]
        due = [
            deed
            for deed in deeds
            if deed.driver in crowd.drivers and deed.at <= target and deed.command not in tried
        ]
        if not due:
            return _jump(cast, target)
        deed = min(due)
        _jump(cast, deed.at)
        crowd.drivers[deed.driver].say(deed.command)
        tried.add(deed.command)
        cast.settle()


def _next_deed(uow: UnitOfWork, route: Route) -> _Deed:
    driver = route.driver.telegram_id or 0
    if not route.under_way and not route.confirmed_at:
        return _Deed(uow.now, driver, f"/confirm r{route.id}")
    if not route.under_way:
        return _Deed(route.departs_at, driver, f"/go r{route.id}")
    if not route.open:
        return _Deed(route.expected_end or uow.now, driver, f"/delivered r{route.id}")
    visit, at_door = route.open[0], timedelta(minutes=uow.settings.service_minutes)
    if visit.unload_at and progress.on_board(route):
        last = route.ticked[-1].ticked_at or uow.now
        halfway = last + ((visit.expected or last) - last) / 2
        return _Deed(halfway, driver, f"/unloaded v{visit.id}")
    return _Deed((visit.expected or uow.now) + at_door, driver, f"/done v{visit.id}")


def _jump(cast: Cast, moment: datetime) -> None:
    if moment > cast.stage.clock.now():
        cast.stage.jump_to(moment)
        cast.settle()
