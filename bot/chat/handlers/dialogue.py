"""Answers to the bot's questions."""

from bot.chat import arguments, relaying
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
    turn.answer, choice = dialogue.data, dialogue.choices[number - 1]
    turn.end_dialogue()
    if turn.uow.operation and choice != "/cancel":  # an edit of the message corrects this
        turn.uow.operation.message_id = turn.answer.get("message_id")
        turn.uow.operation.digest = ""
    *first, last = choice.split("\n") if choice else [turn.answer["text"]]
    for command in (*first, last):
        turn.more_follows = command is not last
        turn.run(command)


def ask_if_their_own(turn: Turn) -> None:
    """A forwarded "I have 75" is most likely someone else's."""
    text = turn.incoming.text
    passing_on = [button for [button] in relaying.buttons(turn, text)]
    turn.ask(turn.tr("chat.forwarded"), [turn.button("mine", ""), *passing_on], text=text)


def cancel(turn: Turn, args: str) -> None:
    turn.end_dialogue()
    turn.say("chat.cancelled")
