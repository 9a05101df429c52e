"""For whatever reads a message: whether it answers a person, and how to pass it on to one."""

from bot.chat.messages import copies, drafts
from bot.chat.turn import Turn
from bot.chat.wording import relays as wording
from bot.delivery.outbox import Button
from bot.dispatch.messages import addressing
from bot.dispatch.messages.addressing import Address
from storage import queues, relays
from storage.relays import MANY, Relay, Stage

_MOST_SENDERS = 3


def awaits_reply(turn: Turn) -> str:
    """The command that answers the message or knock which they were just sent, or else "".

    Also "" when several people have written: `buttons` then names each.
    """
    waiting = _waiting(turn)
    return f"/tell {waiting[0].word}" if len(waiting) == 1 else ""


def buttons(turn: Turn, text: str) -> list[list[Button]]:
    """A row for each person that this message could go to, with its attachments.

    They close no open question, and work for a day.
    """
    uow, person = turn.uow, turn.person
    visits = addressing.of_their_visits(uow, person)
    found = _waiting(turn)[:_MOST_SENDERS]
    found += [to for to in visits if to.visit and addressing.is_happening(uow, to.visit)]
    found = [to for to in distinct(found) if to.person and addressing.reachable(to.person)]
    if addressing.other_coordinators(uow, person):
        found.append(addressing.COORDINATORS)
    return rows(turn, drafts.of_message(turn, text), found) if found else []


def rows(turn: Turn, draft: Relay, addresses: list[Address]) -> list[list[Button]]:
    return [[wording.send_button(turn, to, f"/tell d{draft.id} {to.word}")] for to in addresses]


def offer(turn: Turn, text: str) -> None:
    """The buttons in a message of their own, beside a reply that has no room for them."""
    if found := buttons(turn, text):
        turn.post.text(turn.tr("relay.offer"), found, silent=True)


def distinct(addresses: list[Address]) -> list[Address]:
    """The first way to reach each person."""
    by_person: dict[int | None, Address] = {}
    for to in addresses:
        by_person.setdefault(to.person.id if to.person else None, to)
    return list(by_person.values())


def takes(turn: Turn) -> bool:
    """Deals with an attachment or forward meant for a person, and keeps any other as a draft."""
    incoming = turn.incoming
    if incoming.kind == "text" and not incoming.forwarded:
        return False
    if incoming.attachment and (first := _album(turn)):
        copies.add_file(turn.uow, first, incoming.attachment)
        if incoming.text and first.stage == Stage.DRAFT:
            first.text = f"{first.text} {incoming.text}".strip()
        if first.stage != Stage.DRAFT and not incoming.text:
            turn.uow.operation = None
            return True
    elif incoming.attachment:
        drafts.of_message(turn, incoming.text)
    command = _addressed(turn)
    if incoming.contact_card or (command and incoming.kind == "place"):
        turn.say("relay.no_card" if incoming.contact_card else "relay.no_place")
        return incoming.contact_card
    if command and (incoming.text or incoming.attachment):
        turn.complete(command, incoming.text)
        return True
    if incoming.attachment and not incoming.forwarded and incoming.text.startswith("/tell"):
        turn.run(incoming.text)
        return True
    return False


def unreadable(turn: Turn) -> None:
    """A voice note, a sticker or the like, with no words."""
    if not turn.incoming.attachment:
        turn.say("chat.words_only")
    elif command := awaits_reply(turn):
        turn.complete(command, "")
    else:
        found = buttons(turn, "")
        turn.say("relay.offer_attachment" if found else "chat.words_only", found)


def _waiting(turn: Turn) -> list[Address]:
    if turn.incoming.edited:
        return []
    found = addressing.awaiting_answer(turn.uow, turn.person, turn.source["message_id"])
    asked = turn.dialogue() if found else None
    return [to for to, copy in found if not (asked and asked.asked_at > copy.at)]


def _addressed(turn: Turn) -> str:
    """The /tell that they swiped to answer, or that asked for this message."""
    swiped, asked = turn.incoming.reply_to, turn.dialogue()
    command = queues.reply_as(turn.uow.db, turn.incoming.chat_id, swiped) if swiped else ""
    command = command or (asked.prompt if asked else "")
    return command if command.startswith("/tell") else ""


def _album(turn: Turn) -> Relay | None:
    same = (Relay.sender_id == turn.person.id, Relay.album == turn.incoming.album)
    first = relays.latest(turn.uow.db, *same) if turn.incoming.album else None
    return first if first and first.audience not in MANY else None
