"""Which day hours are for when they name none: the visit's, today, or every day."""

from dataclasses import replace
from datetime import date, timedelta

from bot.chat.reading.plain.meanings import Context, Intent, Meaning
from bot.chat.reading.plain.pieces import Piece
from bot.chat.reading.plain.words import Words
from bot.chat.reading.when.stretches import WHOLE_DAY

_HABIT = ("usually", "every", "daily", "plural", "often", "timetable", "habit")
_EVENT = ("gets_home", "goes_out", "not_back", "away", "errand", "future")
_ONE_OFF = ("away", "errand", "not_back", "back", "closed")


def with_their_day(pieces: list[Piece], context: Context) -> list[Piece]:
    habit = any(_is_a_habit(p.said) for p in pieces if p.may_be(Intent.HOME_HOURS))
    if habit or context.asked == "hours":
        return pieces
    day = context.visit_day
    if day is None or not 0 <= (day - context.now.date()).days <= 1:
        return [_for_today(piece, context) for piece in pieces]
    return [
        replace(piece, found=[replace(c, meaning=_on(day, c.meaning)) for c in piece.found])
        for piece in pieces
    ]


def _for_today(piece: Piece, context: Context) -> Piece:
    """Being out says nothing of other days. Where it may, every day is the second button."""
    said, today = piece.said, context.now.date()
    if piece.intent is not Intent.HOME_HOURS or not _tells_of_being_out(said):
        return piece
    usual, *others = piece.found
    edges = [m for hours in usual.meaning.hours for span in hours.stretches for m in span]
    now = context.now.hour * 60 + context.now.minute
    ahead = any(now < edge < WHOLE_DAY[1] for edge in edges)
    once = _on(today if ahead else today + timedelta(days=1), usual.meaning)
    if once == usual.meaning:
        return piece
    plain = ahead and said.has(*_ONE_OFF) and not said.has("come", "collect_verb")
    # Beside a reply to a person, the hours are only offered anyway.
    sure = usual.sure and (plain or context.person_wrote)
    found = [replace(usual, meaning=once, sure=sure), replace(usual, sure=False), *others]
    return replace(piece, found=found)


def _tells_of_being_out(said: Words) -> bool:
    """Unlike "I'm home after 5", "don't come before 5" and "I finish work at 5"."""
    if said.has("routine", "come", "collect_verb") or not said.has("number", "clock", "noon"):
        return said.has("away") and not said.has("routine", "at_work")
    absent = said.has("not", "nobody") and said.has("there", "home", "arrive", "gets_home")
    return absent or said.has(*_ONE_OFF, "gets_home", "goes_out")


def _is_a_habit(said: Words) -> bool:
    return said.has(*_HABIT) or (said.has("only", "at_work") and not said.has(*_EVENT))


def _on(day: date, meaning: Meaning) -> Meaning:
    if len(meaning.hours) != 1:
        return meaning
    (hours,) = meaning.hours
    if hours.dates or hours.weekdays or not hours.stretches:
        return meaning
    spans = ("-".join(f"{m // 60:02}:{m % 60:02}" for m in span) for span in hours.stretches)
    text = f"{day} {' and '.join(spans)}"
    return replace(meaning, hours=(replace(hours, dates=(day,)),), text=text)
