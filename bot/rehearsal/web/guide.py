"""What to try next. It is read from the database, so steps may be done in any order."""

from dataclasses import dataclass
from datetime import timedelta

from bot.dispatch import cutoff, shifts
from bot.dispatch.unit_of_work import UnitOfWork
from bot.rehearsal.web.cast import Cast
from bot.rehearsal.web.crowd import Crowd
from bot.rehearsal.web.words import words
from storage import routes
from storage.people import Role
from storage.routes import Route

_EARLY = timedelta(minutes=1)


@dataclass(frozen=True)
class Step:
    name: str  # its text is under [step]
    act: str  # and this under [act]
    phone: Role | None = None
    control: str | None = None
    suggestion: str | None = None  # something to type on that phone


def next_step(cast: Cast, crowd: Crowd, uow: UnitOfWork) -> Step:
    if route := cast.route(uow):
        return _on_the_road(uow, route)
    if missing := uow.settings.missing:
        return Step(missing[0], "setup", Role.COORDINATOR)
    if step := _for_maker(cast, uow) or _for_driver(cast, uow):
        return step
    if crowd.filled_for != cutoff.open_day(uow):
        return Step("fill", "daytime", control="fill")
    return Step("cutoff", "cutoff", control="cutoff")


def _for_maker(cast: Cast, uow: UnitOfWork) -> Step | None:
    maker = cast.member(uow, Role.MAKER)
    if maker is None:
        return Step("invite_maker", "setup", Role.COORDINATOR, suggestion="/invite maker")
    if maker.home is None:
        return Step("home", "daytime", Role.MAKER)
    if maker.stock:
        return None
    name = "again" if routes.where(uow.db, Route.day <= uow.today) else "report"
    return Step(name, "daytime", Role.MAKER, suggestion=words(cast.language)["sample.report"])


def _for_driver(cast: Cast, uow: UnitOfWork) -> Step | None:
    driver, day = cast.member(uow, Role.DRIVER), cutoff.open_day(uow)
    if driver is None:
        return Step("invite_driver", "daytime", Role.COORDINATOR, suggestion="/invite driver")
    if shifts.of(uow, driver, day) is None:
        return Step("shift", "daytime", Role.DRIVER, suggestion=cast.shift(day))
    return None


def _on_the_road(uow: UnitOfWork, route: Route) -> Step:
    if route.under_way or not route.open:
        return Step("drive" if route.open else "deliver", "morning", Role.DRIVER)
    if route.ends_at <= uow.now:
        return Step("overdue", "morning", Role.DRIVER, suggestion="/finish")
    if route.departs_at - _EARLY <= uow.now:
        return Step("start", "morning", Role.DRIVER, suggestion="/go")
    if route.confirmed_at:
        return Step("morning", "cutoff", control="morning")
    return Step("confirm", "cutoff", Role.DRIVER)
