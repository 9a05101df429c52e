"""The question that a message may be answering, and what its yes and no stand for."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta

from sqlmodel import col

from bot.chat.reading.plain import meanings
from bot.chat.turn import Turn
from storage import operations
from storage.operations import Operation
from storage.people import Dialogue
from storage.routes import Route, Visit

LIKELIEST_FIRST = "likeliest_first"
"""In a question's data: a yes means its first choice, however many there are."""

_KINDS: dict[str, meanings.Question] = {
    "/done": "amount",
    "/late": "minutes",
    "/hours": "hours",
    "/address": "notes",
}
_FRESH = timedelta(hours=2)  # after that, an "ok" is hardly about the question


@dataclass(frozen=True)
class Question:
    kind: meanings.Question
    prompt: str = ""
    """The command that their words complete."""
    yes: str = ""
    """Empty if a yes does not say which choice they mean."""
    no: str = "/cancel"
    grave: bool = False
    """Whether only the word "yes" will do, and no "ok" or thumbs up."""


def open_question(turn: Turn, route: Route | None, visits: Sequence[Visit]) -> Question | None:
    if turn.incoming.edited:
        return None
    asked = turn.dialogue()
    if asked and asked.prompt:
        one_choice = len(asked.choices) == 2
        kind = _KINDS.get(asked.prompt.split()[0], "yes_no" if one_choice else "")
        return Question(kind, asked.prompt, yes="/pick 1" * one_choice)
    if asked and asked.choices and _is_the_last_word(turn, asked, route):
        return _with_choices(asked)
    if overdue := next((visit for visit in visits if visit.route.over_at <= turn.uow.now), None):
        command = f"/collected v{overdue.id}"
        return Question("yes_no", yes=f"{command} yes", no=f"{command} no", grave=True)
    return None


def _with_choices(asked: Dialogue) -> Question | None:
    choices = [choice for choice in asked.choices if choice != "/cancel"]
    if "held" in asked.data and choices[0].startswith("/collected"):  # "Has the driver been?"
        return Question("yes_no", yes="/pick 1", no="/pick 2", grave=True)
    if "written" not in asked.data:  # buttons beside a card, which asks nothing
        return None
    first = len(choices) == 1 or LIKELIEST_FIRST in asked.data or "sure" in asked.data
    return Question("yes_no", yes="/pick 1" * first, grave=choices[0].startswith("/forget"))


def _is_the_last_word(turn: Turn, asked: Dialogue, route: Route | None) -> bool:
    """Whether they have written nothing since, and no route has come."""
    if turn.at - asked.asked_at > _FRESH:
        return False
    if route and route.sent_at and route.sent_at > asked.asked_at:
        return False
    since = col(Operation.at) > asked.asked_at
    return operations.latest(turn.uow.db, turn.person.id, since) is None
