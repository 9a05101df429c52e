"""Nothing fails, and everyone gets an answer."""

from tests.simulation.meanings import MEANINGS


def no_error_is_logged(run, turn):
    yield from run.errors


def telegram_refuses_nothing(run, turn):
    yield from (str(call) for call in run.stage.api.rejections if call.method != "getUpdates")


def nothing_goes_wrong(run, turn):
    for name, messages in turn.news.items():
        yield from (f"{name} read: {m.text}" for m in messages if "on my side" in m.text)


def a_message_gets_an_answer(run, turn):
    if turn.deed and turn.step.gesture == "say" and not turn.solving and not turn.reply:
        yield f"{turn.deed.who} heard nothing"


def clear_words_are_taken(run, turn):
    deed = turn.deed
    if not deed or not MEANINGS[deed.kind].clear or deed.confirmed or deed.asked:
        return
    if turn.step.gesture != "edit" and "question is closed" not in turn.reply:
        yield f"{deed.who} read: {turn.reply}"


CHECKS = [
    no_error_is_logged,
    telegram_refuses_nothing,
    nothing_goes_wrong,
    a_message_gets_an_answer,
    clear_words_are_taken,
]
