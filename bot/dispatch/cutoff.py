"""When each date's plan is made: once, at the cutoff on the evening before."""

from datetime import date, datetime

from bot.dispatch import shifts
from bot.dispatch.desk import DAY, Desk
from storage import community, plans, queues
from storage.community import Mark


def moment_for(desk: Desk, day: date) -> datetime:
    return desk.at(day - DAY, desk.settings.cutoff)


def closed_day(desk: Desk, moment: datetime | None = None) -> date:
    """The latest date whose cutoff has passed."""
    moment = moment or desk.now
    today = desk.local(moment).date()
    return today + DAY if moment >= moment_for(desk, today + DAY) else today


def open_day(desk: Desk, moment: datetime | None = None) -> date:
    """The first date that a report still counts for."""
    return closed_day(desk, moment) + DAY


def reports_close(desk: Desk, day: date) -> datetime:
    """Moving the cutoff into the past does not shut out reports already accepted."""
    moment = moment_for(desk, day)
    return max(moment, desk.settings.cutoff_set_at or moment)


def is_planned(desk: Desk, day: date) -> bool:
    """Whether that date's cutoff has come and its plan is out."""
    mark = desk.db.get(Mark, _key(day))
    return mark is not None and plans.was_sent(desk.db, day, since=mark.at)


def next_morning(desk: Desk) -> date:
    """Tomorrow, but for the small hours before today's drivers set off."""
    early = desk.now < desk.at(desk.today, desk.settings.start)
    starts = [desk.at(desk.today, offer.start) for offer in shifts.on(desk, desk.today)]
    return desk.today if early and starts and min(starts) > desk.now else desk.today + DAY


def begin(desk: Desk) -> None:
    """A new community has missed no cutoff."""
    if community.first_time(desk.db, "founded", desk.now):
        community.first_time(desk.db, _key(closed_day(desk)), desk.now)


def queue_if_due(desk: Desk) -> bool:
    """Also catches up on a cutoff that passed while the bot was down."""
    day = closed_day(desk)
    if not community.first_time(desk.db, _key(day), desk.now):
        return False
    queues.add_job(desk.db, "cutoff", day=day.isoformat())
    return True


def move(desk: Desk, minute: int) -> bool:
    """True if the new time has already passed today, so that the plan is made at once."""
    tomorrow = desk.today + DAY
    desk.change(cutoff=minute, cutoff_set_at=desk.now)
    community.first_time(desk.db, _key(desk.today), desk.now)
    # The new time gives tomorrow another chance, unless its cutoff already made a plan.
    if not is_planned(desk, tomorrow) and (mark := desk.db.get(Mark, _key(tomorrow))):
        desk.db.delete(mark)
    return queue_if_due(desk)


def _key(day: date) -> str:
    return f"cutoff:{day}"
