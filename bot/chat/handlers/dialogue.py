"""Answers to the bot's questions."""

from bot.chat import arguments
from bot.chat.turn import Turn
from bot.dispatch.refusal import Refusal


def pick(turn: Turn, args: str) -> None:
    """`/pick 2` is the typed form of the second button."""
    word, token = arguments.first_word(args)
    dialogue, number = turn.dialogue(), arguments.whole(word)
    if dialogue is None or not dialogue.choices or token not in ("", dialogue.token):
        raise Refusal("question_closed")
    if number is None or not 1 <= number <= len(dialogue.choices):
        raise Refusal("pick_range", most=len(dialogue.choices))
    turn.answer = dialogue.data
    turn.end_dialogue()
    for command in dialogue.choices[number - 1].split("\n"):
        turn.run(command)


def cancel(turn: Turn, args: str) -> None:
    turn.end_dialogue()
    turn.say("chat.cancelled")
