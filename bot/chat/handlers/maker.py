"""What a driver needs to know about a maker's door."""

from datetime import date

from bot.chat import arguments
from bot.chat.announcing.makers import note_away, note_told
from bot.chat.reading.shifts import read_home_hours
from bot.chat.translator import lines, paragraphs
from bot.chat.turn import Turn
from bot.chat.wording import makers
from bot.dispatch import cutoff, presence
from bot.dispatch.operations import absences
from bot.dispatch.operations import makers as operations
from bot.dispatch.refusal import Refusal
from bot.dispatch.rules import dates
from bot.dispatch.rules.hours import ALL_DAY
from bot.dispatch.text import NOTES_LENGTH, within
from storage import routes


def address(turn: Turn, args: str) -> None:
    maker = turn.person
    if not args:
        turn.prompt("/address")
        return turn.say("maker.notes_now" if maker.notes else "maker.ask_notes", notes=maker.notes)
    notes = "" if arguments.keyword(args, "none") else within(args, NOTES_LENGTH)
    operations.set_notes(turn.uow, maker, notes)
    key = "maker.notes_set" if maker.home else "maker.notes_set_no_home"
    return turn.done(key if notes else "maker.notes_cleared", notes=notes)


def hours(turn: Turn, args: str) -> None:
    maker = turn.person
    if not args:
        turn.prompt("/hours")
        known = makers.hours_now(turn, maker) if maker.hours or maker.hours_on else None
        text = paragraphs(known, turn.tr("maker.ask_hours"))
        return turn.post.text(text, [[turn.button("any_time", "/hours none")]])
    said = (
        ()
        if arguments.keyword(args, "none")
        else read_home_hours(args, turn.written, month_first=turn.month_first)
    )
    usual = next((each.stretches for each in said if not each.weekdays and not each.dates), None)
    own = {str(day): each.stretches for each in said for day in (*each.weekdays, *each.dates)}
    if arguments.keyword(args, "none") or (usual == (ALL_DAY,) and not own):
        operations.set_hours(turn.uow, maker, [ALL_DAY], None)
    elif said and usual != ():
        operations.set_hours(turn.uow, maker, usual, own)
    else:
        raise Refusal("bad_hours")
    return turn.post.text(makers.hours_now(turn, maker), [turn.undo_row()])


def away(turn: Turn, args: str) -> None:
    """Skips the days named, or else the next that could have a collection."""
    uow, maker = turn.uow, turn.person
    word, rest = arguments.first_word(args)
    if arguments.keyword(word, "no", "none") and (not rest or turn.dates(rest)):
        known = dates.expanded(presence.away(uow, maker, uow.yesterday))
        return _back(turn, set(turn.dates(rest)) if rest else known)
    visits = (v for v in routes.open_visits(uow.db, maker.id) if v.route.over_at > turn.at)
    coming = [uow.local(v.expected or v.route.departs_at).date() for v in visits]
    named = turn.dates(args) if args else coming[:1] or [cutoff.open_day(uow, turn.at)]
    if not (days := [day for day in named if day >= uow.today]):
        raise Refusal("old_button" if turn.incoming.kind == "tap" else "which_days")
    if turn.incoming.kind == "tap" and days == [uow.today] and not turn.answer:
        visited = routes.visits_on(uow.db, maker.id, uow.today)
        if uow.today not in coming and visited and visited[-1].route.over_at <= uow.now:
            raise Refusal("old_button")
    absences.go_away(uow, maker, days)
    note_away(uow, maker, days)
    said = turn.tr("maker.away" if len(days) == 1 else "maker.away_many", day=turn.tr.days(days))
    more = dates.expanded(presence.away(uow, maker, uow.today)) - set(days)
    others = makers.away_now(turn, maker) if any(day >= uow.today for day in more) else None
    return turn.post.text(lines(said, others), [turn.undo_row()])


def _back(turn: Turn, days: set[date]) -> None:
    absences.come_back(turn.uow, turn.person, days)
    still = makers.away_now(turn, turn.person)
    coming = makers.stock_now(turn, turn.person) if turn.person.stock else None
    turn.post.text(paragraphs(still or turn.tr("maker.not_away"), coming), [turn.undo_row()])
    note_told(turn.uow, turn.person)
