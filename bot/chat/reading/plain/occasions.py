"""Hours that are said around a visit hold for its date, unless they are worded as a habit."""

from dataclasses import replace
from datetime import date

from bot.chat.reading.plain.meanings import Context, Intent, Meaning
from bot.chat.reading.plain.pieces import Piece
from bot.chat.reading.plain.words import Words

_HABIT = ("usually", "every", "daily", "plural", "often", "timetable", "habit")
_EVENT = ("gets_home", "goes_out", "not_back", "away", "errand", "future")


def for_the_visit(pieces: list[Piece], context: Context) -> list[Piece]:
    day = context.visit_day
    if day is None or not 0 <= (day - context.now.date()).days <= 1 or context.asked == "hours":
        return pieces
    if any(_is_a_habit(p.said) for p in pieces if p.may_be(Intent.HOME_HOURS)):
        return pieces
    return [
        replace(piece, found=[replace(c, meaning=_on(day, c.meaning)) for c in piece.found])
        for piece in pieces
    ]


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
