"""Which absence "I'm back" or "the trip is off" ends, when it names no days."""

from bot.chat.reading.plain.meanings import Context, Intent, Meaning
from bot.chat.reading.plain.words import Words
from bot.dispatch.rules import dates

_MOST = 4


def ended(said: Words, context: Context, *, sure: bool) -> list[tuple[Meaning, bool]]:
    """A meaning with no dates ends the absence that they are in."""
    runs = dates.as_ranges(context.absent)
    called_off = _is_called_off(said)
    present = bool(runs) and (runs[0][0] - context.now.date()).days <= 1
    if not runs or (not called_off and (present or context.on_the_road)):
        return [(Meaning(Intent.BACK), sure)]
    # A driver's "I'm not going" and "the trip is off" may be about a shift.
    of_a_shift = bool(context.route or context.shifts) and not said.has("away")
    sure = sure and called_off and len(runs) == 1 and not of_a_shift
    days = [tuple(sorted(dates.expanded([run]))) for run in runs[:_MOST]]
    not_driving = of_a_shift and said.has("not") and not said.has("journey")
    found = [(Meaning(Intent.BACK, dates=each), sure) for each in days]
    return [(Meaning(Intent.WITHDRAW), False)] * not_driving + found


def _is_called_off(said: Words) -> bool:
    """Unlike "I'm not away", which may be about today alone."""
    if not said.has("away", "journey", "going", "trip"):
        return False
    changed = said.has("after_all", "journey", "departure")
    return changed if said.has("not") else said.has("cancel")
