"""A message with no command: read in its context, then done, asked about or passed on."""

from dataclasses import replace

from bot.chat import locating, relaying
from bot.chat.handlers import places, stock
from bot.chat.plain_talk import asking
from bot.chat.plain_talk.doing import do
from bot.chat.plain_talk.situation import Situation, situation
from bot.chat.reading.talk import Intent, Part, Reading, read_talk
from bot.chat.translator import lines
from bot.chat.turn import Turn

# Answers to these can look like anything.
_TAKE_ANYTHING = ("/tell", "/maker")
_REPORTS = (Intent.STOCK, Intent.OFFER, Intent.WITHDRAW, Intent.MOVE_SHIFT)
# What is plainly no answer to a prompt. The rest may be a name, an address or a note.
_NO_ANSWER = (Intent.YES, Intent.NO, Intent.UNDO, Intent.HELP, Intent.NOBODY_HOME)
_ANOTHER_MATTER = (Intent.LEAVE, Intent.PAUSE, Intent.WHEN_VISIT, Intent.TELL_COORDINATORS)
_ASK_FOR_A_PLACE = ("/home", "/origin", "/destination", "/centre", "/from", "/to")
_A_SENTENCE = 3  # words
# These ask no question of their own, and so can go before a part that may.
_NEVER_ASK = (Intent.NO, Intent.AWAY, Intent.HOME_HOURS, Intent.DOOR_NOTES, Intent.PHONE)
# These always ask, and their question should be the last thing on the screen.
_ASK_FIRST = (Intent.CANNOT_GO_ON, Intent.CAR_FULL, Intent.LEAVE)
_ANSWERS = {"minutes": Intent.LATE, "hours": Intent.HOME_HOURS}


def read(turn: Turn, text: str) -> None:
    where = situation(turn)
    reading = read_talk(text, where.context)
    sure = [part for part in reading.parts if part.sure]
    prompt = where.question.prompt if where.question else ""
    if prompt and _completes(where, reading):
        return _complete(turn, prompt, text)
    if not any(part.meaning.intent in _REPORTS for part in sure):
        if not where.reply_command and places.place_typed(turn, text):
            return None
        if stock.edited_away(turn, reading.parts[0].doubt):
            return None
    return _act(turn, where, reading, text)


def _complete(turn: Turn, prompt: str, text: str) -> None:
    """A sentence that is no place may be a street that the map lacks, or meant for a person."""
    sentence = len(text.split()) >= _A_SENTENCE and not any(map(str.isdigit, text))
    astray = sentence and prompt.split()[0] in _ASK_FOR_A_PLACE
    astray = astray and not locating.is_place(turn, text)
    turn.complete(prompt, text)
    if astray:
        relaying.offer(turn, text)


def _completes(where: Situation, reading: Reading) -> bool:
    """Whether the words go to the command that asked for them, just as they are."""
    assert where.question
    kind, first = where.question.kind, reading.parts[0]
    if where.question.prompt.startswith(_TAKE_ANYTHING) or not first.sure:
        return True
    intent = first.meaning.intent
    if intent in _NO_ANSWER or intent is _ANSWERS.get(kind):
        return False
    if intent in _ANOTHER_MATTER and len(first.text.split()) > 1:  # one word may be a name
        return False
    # A bare number may be what was asked for, as the load of a car is.
    spelt_out = intent in _REPORTS and any(letter.isalpha() for letter in first.text)
    return kind in ("amount", "hours", "minutes") or not spelt_out


def _act(turn: Turn, where: Situation, reading: Reading, text: str) -> None:
    """Only one question can be open, so what would need a second is named as left."""
    before = _question_token(turn)
    unsure = [part for part in reading.parts if not part.sure]
    left = list(reading.unused)
    sure = [part for part in reading.parts if part.sure]
    if any(part.meaning.intent is Intent.STOCK for part in sure):  # its reply answers these too
        sure = [p for p in sure if p.meaning.intent not in (Intent.WHEN_VISIT, Intent.MY_STOCK)]
    if left and any(part.meaning.intent in _ASK_FIRST for part in sure):
        _say_left(turn, left, text)
        left = []
    for part in sorted(sure, key=_order):
        if _question_token(turn) not in (before, None):
            left.append(part.text)
        elif not do(turn, where, part, text):
            unsure.append(replace(part, sure=False))
    if unsure and _question_token(turn) in (before, None):
        left += [part.text for part in unsure[1:]]
        lead = turn.tr("talk.left", words=asking.quoted(left)) if left else None
        asking.ask(turn, where, unsure[0], text, lead)
    elif left or unsure:
        _say_left(turn, [*left, *(part.text for part in unsure)], text)


def _order(part: Part) -> tuple[bool, bool]:
    """A delay can only be set before setting off."""
    return part.meaning.intent not in _NEVER_ASK, part.meaning.intent is Intent.SET_OFF


def _say_left(turn: Turn, pieces: list[str], text: str) -> None:
    said = turn.tr("talk.left", words=asking.quoted(pieces))
    rows = [[button] for button in asking.people_for(turn, text)]
    turn.post.text(lines(said, turn.tr("talk.pass_on") if rows else None), rows, silent=True)


def _question_token(turn: Turn) -> str | None:
    asked = turn.dialogue()
    return asked.token if asked else None
