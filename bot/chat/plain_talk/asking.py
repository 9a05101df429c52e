"""What was not surely understood: the likeliest meanings as buttons, and a way to a person."""

from collections.abc import Iterable, Sequence

from markupsafe import Markup

from bot.chat import relaying
from bot.chat.plain_talk.actions import action
from bot.chat.plain_talk.answers import LIKELIEST_FIRST
from bot.chat.plain_talk.situation import Situation
from bot.chat.reading.quantities import MAX_COUNT, Doubt
from bot.chat.reading.shifts import ShiftDoubt
from bot.chat.reading.talk import Intent, Meaning, Part
from bot.chat.translator import lines
from bot.chat.turn import Turn, one_time, open_dialogue
from bot.chat.wording import shifts as shift_wording
from bot.chat.wording.examples import example
from bot.delivery.outbox import Button
from bot.dispatch import catalogue

_TO_A_PERSON = (Intent.TELL_COORDINATORS, Intent.REPLY)
_PASSING_ON = "passing_on"
# A tap on a button that says so is the confirmation which these would ask for.
_CONFIRMED = ["route", "full"]
_QUOTED = 80


def ask(turn: Turn, where: Situation, part: Part, text: str, lead: str | None = None) -> None:
    """`text` is the whole message, which is what a person would need."""
    meanings = [m for m in (part.meaning, *part.alternatives) if m.intent not in _TO_A_PERSON]
    guesses = _distinct(action(turn, where, meaning) for meaning in meanings)
    guesses += _both(turn, where, meanings)
    people, why = _people(turn, where, part, text), _why(turn, part, text)
    if not guesses:
        return pass_on(
            turn, lines(lead, why, _how(turn, part)), people, _shortcuts(turn, where, part)
        )
    if part.meaning.intent in _TO_A_PERSON or not action(turn, where, part.meaning):
        choices, how = [*people, *guesses], turn.tr("talk.pass_on_or_pick")
    else:
        choices = [*guesses, *people]
        how = turn.tr("doubt.pick" if part.meaning.intent is Intent.STOCK else "talk.pick")
    if part.meaning.intent is Intent.TRAVEL:
        why = turn.tr(f"travel.{turn.person.mode}")
        if part.meaning.mode == turn.person.mode:
            return pass_on(turn, lines(lead, why), people)
        how = turn.tr("travel.pick")
    return turn.post.text(lines(lead, why, how), once(turn, _distinct(choices)))


def once(turn: Turn, choices: Sequence[Button]) -> list[list[Button]]:
    return one_time(turn, choices, turn.source | {"sure": _CONFIRMED, LIKELIEST_FIRST: True})


def pass_on(
    turn: Turn, html: Markup, people: Sequence[Button], others: Sequence[Sequence[Button]] = ()
) -> None:
    """These buttons outlast the next question. A yes does for the first, unless one is open."""
    asked = turn.dialogue()
    if people and (asked is None or _PASSING_ON in asked.data):
        data = turn.source | {_PASSING_ON: True, LIKELIEST_FIRST: True}
        open_dialogue(turn, choices=[button.action for button in people], data=data)
    rows = [*([button] for button in people), *others]
    turn.post.text(lines(html, turn.tr("talk.pass_on") if people else None), rows)


def people_for(turn: Turn, text: str) -> list[Button]:
    return [button for row in relaying.buttons(turn, text) for button in row]


def quoted(pieces: Iterable[str]) -> str:
    text = " … ".join(" ".join(piece.split()) for piece in pieces)
    return text if len(text) <= _QUOTED else f"{text[: _QUOTED - 1]}…"


def _people(turn: Turn, where: Situation, part: Part, text: str) -> list[Button]:
    """The coordinators first, unless a driver is on the way and the words may be for them."""
    people = people_for(turn, text)
    if where.context.visit == "on_the_way" and part.meaning.intent not in _TO_A_PERSON:
        return people
    return sorted(people, key=lambda button: not button.action.endswith("coordinators"))


def _both(turn: Turn, where: Situation, meanings: Sequence[Meaning]) -> list[Button]:
    """Someone who makes and drives may be away for the one and the other."""
    pair = [m for m in meanings[:2] if m.intent in (Intent.AWAY, Intent.WITHDRAW)]
    found = _distinct(action(turn, where, meaning) for meaning in pair)
    if len({meaning.intent for meaning in pair}) < 2 or len(found) < 2:
        return []
    return [Button(turn.tr.plain("talk.do_both"), "\n".join(button.action for button in found))]


def _why(turn: Turn, part: Part, text: str) -> Markup:
    tr, doubt = turn.tr, part.doubt
    if part.text != text.strip(" ,;\n") and (doubt is None or doubt.reason == "unclear"):
        return tr("talk.unsure_of", words=quoted([part.text]))
    if isinstance(doubt, Doubt):
        items = ", ".join(tr.item(item) for item in catalogue.active(turn.uow))
        return tr(f"doubt.{doubt.reason}", word=doubt.word, items=items, most=MAX_COUNT)
    if isinstance(doubt, ShiftDoubt):
        return tr(f"shift.{doubt.reason}")
    return tr("chat.not_understood" if part.meaning.intent in _TO_A_PERSON else "doubt.unclear")


def _how(turn: Turn, part: Part) -> Markup | None:
    if isinstance(part.doubt, Doubt) and part.doubt.reason != "question":
        return turn.tr("doubt.retype", example=example(turn))
    return turn.tr("shift.retype") if isinstance(part.doubt, ShiftDoubt) else None


def _shortcuts(turn: Turn, where: Situation, part: Part) -> list[Sequence[Button]]:
    person, helping = turn.person, turn.button("help", "/help")
    if where.route and where.context.on_the_road:
        return [[turn.button("back_to_stop", f"/next r{where.route.id}"), helping]]
    if isinstance(part.doubt, ShiftDoubt) or (person.is_driver and not person.is_maker):
        # "My car broke down" reads as nothing, so a way to withdraw is always at hand.
        return [*shift_wording.usual_buttons(turn), *shift_wording.withdraw_buttons(turn, 2)]
    if person.is_maker:
        return [[turn.button("my_stock", "/stock"), helping]]
    return [[turn.button("status", "/status"), helping]]


def _distinct(buttons: Iterable[Button | None]) -> list[Button]:
    by_label: dict[str, Button] = {}
    for button in filter(None, buttons):
        by_label.setdefault(button.label, button)
    return list(by_label.values())
