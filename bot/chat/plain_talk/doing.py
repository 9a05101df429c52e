"""Doing the parts of a message that were surely understood."""

from bot.chat import arguments, relaying
from bot.chat.handlers import shifts
from bot.chat.plain_talk import asking
from bot.chat.plain_talk.actions import action
from bot.chat.plain_talk.answers import Question
from bot.chat.plain_talk.situation import Situation
from bot.chat.reading.talk import Intent, Meaning, Part
from bot.chat.turn import Turn
from bot.dispatch.refusal import Refusal


def do(turn: Turn, where: Situation, part: Part, text: str) -> bool:
    """False if there is nothing for it to act on. A refusal leaves the other parts standing."""
    record, turn.answer = turn.uow.operation, turn.source
    steps = len(record.steps) if record else 0
    try:
        return _do(turn, where, part, text)
    except Refusal as refusal:
        changed = part.meaning.intent is Intent.STOCK or (record and len(record.steps) > steps)
        if changed or turn.incoming.edited:
            raise  # only rolling the whole message back will do
        why = turn.tr(f"refusal.{refusal.code}", **refusal.values)
        asking.pass_on(turn, why, asking.people_for(turn, text))
        return True


def _do(turn: Turn, where: Situation, part: Part, text: str) -> bool:
    meaning = part.meaning
    if meaning.intent is Intent.SMALL_TALK:
        turn.say("chat.small_talk")
    elif meaning.intent in (Intent.YES, Intent.NO) and where.question:
        _answer(turn, where.question, part)
    elif meaning.intent is Intent.REPLY:
        turn.complete(where.reply_command, text)
        if offered := [*filter(None, (action(turn, where, m) for m in part.alternatives))]:
            turn.post.text(turn.tr("talk.also"), asking.once(turn, offered), silent=True)
    elif meaning.shifts and meaning.intent is not Intent.MOVE_SHIFT:
        shifts.act_on(turn, meaning.shifts, typed=True)
    elif meaning.intent is Intent.LATE and where.context.on_the_road and turn.undo_command():
        _follow_up(turn, where, meaning, text)  # the tick beside it brings the new times
    elif found := action(turn, where, meaning):
        for command in found.action.split("\n"):
            turn.run(command)
        _follow_up(turn, where, meaning, text)
    else:
        return False
    return True


def _answer(turn: Turn, question: Question, part: Part) -> None:
    yes = part.meaning.intent is Intent.YES
    words = part.text.replace(",", " ").split()
    outright = any(arguments.keyword(word, "yes", "no") for word in words)
    if yes and (not question.yes or (question.grave and not outright)):
        turn.say("talk.yes_or_no" if question.yes else "talk.which_button")
        if asked := turn.dialogue():  # it is still the last thing said
            asked.asked_at = turn.uow.now
    else:
        turn.run(question.yes if yes else question.no)


def _follow_up(turn: Turn, where: Situation, meaning: Meaning, text: str) -> None:
    if meaning.intent is Intent.PAUSE and turn.undo_command():
        turn.say("talk.paused")
    elif meaning.intent is Intent.PHONE and not any(map(str.isalpha, text)):
        relaying.offer(turn, text)  # with no word, it may be someone else's
    elif meaning.intent is Intent.NOBODY_CAME and not turn.undo_command():
        if people := asking.people_for(turn, text):
            turn.say("talk.pass_on", [[button] for button in people])
    elif meaning.intent is Intent.LATE and where.context.on_the_road:
        turn.say("talk.late", [[button] for button in asking.people_for(turn, text)])
