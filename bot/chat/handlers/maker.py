"""What a driver needs to know about a maker's door."""

from bot.chat import arguments
from bot.chat.reading.shifts import read_days, read_hours
from bot.chat.translator import clock
from bot.chat.turn import Turn
from bot.dispatch import changes, cutoff, notices
from bot.dispatch.refusal import Refusal
from bot.dispatch.text import NOTES_LENGTH, within
from storage import routes
from storage.people import Role

_WHOLE_DAY = [0, 23 * 60 + 59]


def address(turn: Turn, args: str) -> None:
    maker = turn.person
    if not args:
        turn.prompt("/address")
        return turn.say("maker.notes_now" if maker.notes else "maker.ask_notes", notes=maker.notes)
    maker.notes = "" if arguments.keyword(args, "none") else within(args, NOTES_LENGTH)
    changes.details_changed(turn.uow, maker)
    key = "maker.notes_set" if maker.home else "maker.notes_set_no_home"
    return turn.say(key if maker.notes else "maker.notes_cleared", notes=maker.notes)


def hours(turn: Turn, args: str) -> None:
    maker = turn.person
    if not args:
        turn.prompt("/hours")
        return turn.say("maker.ask_hours", [[turn.button("any_time", "/hours none")]])
    window = _WHOLE_DAY
    if not arguments.keyword(args, "none"):
        window = [time.hour * 60 + time.minute for time in read_hours(args) or ()]
        if not window or window[0] >= window[1]:
            raise Refusal("bad_hours")
    before, maker.hours = maker.hours, [] if window == _WHOLE_DAY else window
    if maker.hours != before:
        changes.maker_moved(turn.uow, maker)
    key = "maker.hours_set" if maker.hours else "maker.hours_cleared"
    return turn.say(key, start=clock(window[0]), end=clock(window[1]))


def away(turn: Turn, args: str) -> None:
    """Skips one day's collection: the day named, or else the next that could have one."""
    uow, maker = turn.uow, turn.person
    if arguments.keyword(args, "no", "none"):
        day, maker.away_on = maker.away_on, None
        if day and maker.stock:
            changes.wanted_again(uow, maker, day)
        return turn.say("maker.not_away")
    coming = [
        v.route.day for v in routes.open_visits(uow.db, maker.id) if v.route.ends_at > turn.at
    ]
    days = read_days(args, turn.written) if args else coming[:1] or [cutoff.open_day(uow, turn.at)]
    if len(days) != 1 or days[0] < uow.today:
        raise Refusal("one_day")
    maker.away_on = days[0]
    changes.cancel_visits(uow, maker, days[0])
    notices.touch_quietly(uow, days[0], Role.MAKER, maker.id)
    return turn.say("maker.away", [[turn.button("undo", "/away no")]], day=days[0])
