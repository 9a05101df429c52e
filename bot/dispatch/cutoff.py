"""When each date's plan is made: once, at the cutoff on the evening before."""

from datetime import date, datetime

from bot.dispatch import shifts
from bot.dispatch.unit_of_work import DAY, UnitOfWork
from storage import community, plans, queues
from storage.community import OnceKey


def moment_for(uow: UnitOfWork, day: date) -> datetime:
    return uow.at(day - DAY, uow.settings.cutoff)


def closed_day(uow: UnitOfWork, moment: datetime | None = None) -> date:
    """The latest date whose cutoff has passed."""
    moment = moment or uow.now
    today = uow.local(moment).date()
    return today + DAY if moment >= moment_for(uow, today + DAY) else today


def open_day(uow: UnitOfWork, moment: datetime | None = None) -> date:
    """The first date that a report still counts for."""
    return closed_day(uow, moment) + DAY


def reports_close(uow: UnitOfWork, day: date) -> datetime:
    """Moving the cutoff into the past does not shut out reports already accepted."""
    moment = moment_for(uow, day)
    return max(moment, uow.settings.cutoff_set_at or moment)


def is_planned(uow: UnitOfWork, day: date) -> bool:
    """Whether that date's cutoff has come and its plan is out."""
    mark = uow.db.get(OnceKey, _key(day))
    return mark is not None and plans.was_sent(uow.db, day, since=mark.at)


def next_morning(uow: UnitOfWork) -> date:
    """Tomorrow, but for the small hours before today's drivers set off."""
    early = uow.now < uow.at(uow.today, uow.settings.start)
    starts = [uow.at(uow.today, offer.start) for offer in shifts.on(uow, uow.today)]
    return uow.today if early and starts and min(starts) > uow.now else uow.today + DAY


def begin(uow: UnitOfWork) -> None:
    """A new community has missed no cutoff."""
    if community.first_time(uow.db, "founded", uow.now):
        community.first_time(uow.db, _key(closed_day(uow)), uow.now)


def queue_if_due(uow: UnitOfWork) -> bool:
    """Also catches up on a cutoff that passed while the bot was down."""
    day = closed_day(uow)
    if not community.first_time(uow.db, _key(day), uow.now):
        return False
    queues.add_job(uow.db, "cutoff", day=day.isoformat())
    return True


def move(uow: UnitOfWork, minute: int) -> bool:
    """True if the new time has already passed today, so that the plan is made at once."""
    tomorrow = uow.today + DAY
    uow.change(cutoff=minute, cutoff_set_at=uow.now)
    community.first_time(uow.db, _key(uow.today), uow.now)
    # The new time gives tomorrow another chance, unless its cutoff already made a plan.
    if not is_planned(uow, tomorrow) and (mark := uow.db.get(OnceKey, _key(tomorrow))):
        uow.db.delete(mark)
    return queue_if_due(uow)


def _key(day: date) -> str:
    return f"cutoff:{day}"
