"""Reads what follows /done: which stop, and what was collected there."""

import re

from bot.chat import arguments
from bot.chat.reading.quantities import Amount, Doubt, Understood, read_quantities
from bot.chat.turn import Turn
from bot.chat.wording import amounts, cards
from bot.delivery.outbox import Button
from bot.dispatch import catalogue, progress
from bot.dispatch.refusal import Refusal
from storage.columns import Counts
from storage.routes import Visit


def stop_and_quantities(turn: Turn, args: str) -> tuple[str, str]:
    """In "3 12 shields" the 3 is a stop. In "3 shields" it is not."""
    word, rest = arguments.first_word(args)
    if not re.fullmatch(r"v\d+|#?\d+[.:,]?", word):
        return "", args
    if (
        word.isdigit()
        and rest
        and not arguments.keyword(rest, "all")
        and not re.match(r"[\d+-]", rest)
    ):
        whole = read_quantities(args, catalogue.vocabulary(turn.uow))
        alone = read_quantities(rest, catalogue.vocabulary(turn.uow))
        if isinstance(whole, Understood) or not isinstance(alone, Understood):
            return "", args
    return word, rest


def read(turn: Turn, visit: Visit, text: str) -> Counts | None:
    """What is named is all that was collected. None after asking."""
    planned, known = progress.to_collect(visit), catalogue.vocabulary(turn.uow)
    if text.startswith("all:") and text != cards.all_code(visit):
        raise Refusal("amounts_changed", stock=visit.maker.stock)
    if text.startswith("all:") or arguments.keyword(text, "all"):
        return visit.maker.stock
    if turn.answer and (stated := amounts.read_exact(turn, text)) is not None:
        return {item: count for item, count, _ in stated if count > 0}
    if (count := arguments.whole(text)) is not None and (count == 0 or len(planned) == 1):
        return dict.fromkeys(planned, count) if count else {}
    reading = read_quantities(text, known)
    if isinstance(reading, Understood):
        return counts(planned, reading.amounts)
    guesses = [counts(planned, g) for g in reading.guesses] if isinstance(reading, Doubt) else []
    choices = [Button(turn.tr.counts(c), command(visit, c)) for c in guesses if c]
    text = turn.tr("road.amount_unread", planned=turn.tr.counts(planned))
    turn.ask(text, choices, prompt=f"/done v{visit.id}")
    return None


def command(visit: Visit, taken: Counts) -> str:
    """For a stored question."""
    return f"/done v{visit.id} " + amounts.exact((item, n, False) for item, n in taken.items())


def counts(planned: Counts, named: tuple[Amount, ...]) -> Counts:
    """ "5 more" and "0 shields" speak of the planned amounts, so they keep the rest."""
    relative = all(amount.add or not amount.count for amount in named)
    taken = dict(planned) if relative else {}
    for a in named:
        taken[a.item] = planned.get(a.item, 0) + a.count if a.add else a.count
    return {item: count for item, count in taken.items() if count > 0}
