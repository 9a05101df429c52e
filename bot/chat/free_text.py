"""Decides what a message with no command is about."""

from bot.chat import relaying
from bot.chat.handlers import places, road, shifts, stock
from bot.chat.reading.quantities import Doubt, Understood, read_quantities
from bot.chat.reading.shifts import Offers, ShiftDoubt, SmallTalk, Withdrawal
from bot.chat.turn import Turn
from bot.dispatch import catalogue, progress

# Answers to these look like reports or offers, but are not.
_TAKE_ANYTHING = ("/done", "/tell", "/hours", "/maker", "/late")


def read(turn: Turn, text: str) -> None:
    person = turn.person
    amounts = read_quantities(text, catalogue.vocabulary(turn.uow))
    offer = shifts.read(turn, text) if person.is_driver else None
    is_report = person.is_maker and isinstance(amounts, Understood)
    is_offer = isinstance(offer, Offers | Withdrawal)

    dialogue = None if turn.incoming.edited else turn.dialogue()
    prompt = dialogue.prompt if dialogue else ""
    if prompt and (prompt.startswith(_TAKE_ANYTHING) or not (is_report or is_offer)):
        return turn.complete(prompt, text)
    if prompt:
        turn.end_dialogue()

    if is_report and isinstance(amounts, Understood):
        stock.report(turn, stock.changes_in(amounts.amounts))
    if isinstance(offer, Offers | Withdrawal):
        shifts.act_on(turn, offer, typed=True)
    if is_report or is_offer or places.place_typed(turn, text) or stock.edited_away(turn, amounts):
        return None
    if command := relaying.awaits_reply(turn):
        return turn.complete(command, text)
    if not (isinstance(amounts, SmallTalk) or isinstance(offer, SmallTalk)):
        relaying.offer(turn, text)
    return _not_understood(turn, amounts, offer)


def _not_understood(turn: Turn, amounts: object, offer: object) -> None:
    person = turn.person
    about_items = isinstance(amounts, Doubt) and amounts.reason not in ("unclear", "no_item")
    about_shift = isinstance(offer, ShiftDoubt) and offer.reason != "unclear"
    route = progress.current(turn.uow, person) if person.is_driver else None
    if route and route.under_way and not route.delivered and not about_shift:
        road.show_card(turn, route, turn.tr("chat.not_understood"))
    elif isinstance(amounts, SmallTalk) or isinstance(offer, SmallTalk):
        turn.say("chat.small_talk")
    elif person.is_maker and isinstance(amounts, Doubt) and (about_items or not about_shift):
        stock.ask(turn, amounts)
    elif isinstance(offer, ShiftDoubt):
        shifts.ask(turn, offer)
    else:
        buttons = [[turn.button("status", "/status"), turn.button("help", "/help")]]
        turn.say("chat.not_understood", buttons)
