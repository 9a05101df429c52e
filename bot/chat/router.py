"""Where every update goes. A button carries a command, so taps and typing share one path."""

import logging
import re
from collections.abc import Callable
from dataclasses import replace
from zoneinfo import ZoneInfo

from sqlmodel import Session

from bot import locales
from bot.chat import commands, edits, free_text, menu, relaying
from bot.chat.handlers import dialogue, photos, places, sheets
from bot.chat.turn import Services, Turn
from bot.clock import Clock
from bot.delivery.incoming import Incoming
from bot.dispatch import members
from bot.dispatch.operations import journal
from bot.dispatch.refusal import Refusal
from bot.dispatch.unit_of_work import UnitOfWork
from storage import people, queues
from storage.people import Person

log = logging.getLogger(__name__)

# A chat takes one message a second, so someone who floods gets the newest replies only.
_REPLIES_KEPT = 30
MAX_TEXT = 1500  # room for a long map link; reading more would hold up other people
_COMMAND = re.compile(r"\s*/([A-Za-z_]+)(?:@(\w+))?(.*)", re.DOTALL)


class Router:
    def __init__(self, clock: Clock, zone: ZoneInfo, services: Services) -> None:
        self._clock = clock
        self._zone = zone
        self._services = services

    def handle(self, db: Session, incoming: Incoming) -> None:
        self._serve(db, incoming, _act)

    def recover(self, db: Session, incoming: Incoming, error: Exception) -> None:
        """`handle` raised and was rolled back, which is how a refusal changes nothing."""
        if isinstance(error, Refusal):
            self._serve(
                db, incoming, lambda turn: turn.say(f"refusal.{error.code}", **error.values)
            )
        else:
            log.error("A %s could not be handled.", incoming.kind, exc_info=error)
            self._serve(db, incoming, lambda turn: turn.say("chat.failed"))

    def _serve(self, db: Session, incoming: Incoming, act: Callable[[Turn], None]) -> None:
        turn = self._turn(db, incoming)
        if incoming.tap_id:
            turn.post.toast(incoming.tap_id)
        if not incoming.private:
            return self._send_to_private(turn)
        if turn.person.id:
            _note_sender(turn)
        if turn.person.roles:
            digest = edits.digest(incoming.text) if incoming.message_id else ""
            said = {"message_id": incoming.message_id, "digest": digest, "album": incoming.album}
            journal.begin(turn.uow, turn.person, **said)
        act(turn)
        journal.end(turn.uow)
        if incoming.kind != "blocked":
            menu.keep_current(turn)
        return queues.trim_replies(db, incoming.chat_id, _REPLIES_KEPT)

    def _turn(self, db: Session, incoming: Incoming) -> Turn:
        # Updates that share a transaction share a unit of work, and so read the settings once.
        uow = db.info.setdefault("uow", UnitOfWork(db, self._clock.now(), self._zone))
        uow.now = self._clock.now()
        # A stranger gets a row that is never stored.
        person = people.by_telegram_id(db, incoming.user_id) or Person(telegram_id=incoming.user_id)
        if incoming.language and not person.language_chosen:
            person.language = locales.closest(incoming.language)
        return Turn(uow, person, incoming, self._services, _read)

    def _send_to_private(self, turn: Turn) -> None:
        """Nothing said in a group has any effect, so no home can appear in one."""
        username = self._services.username
        match = _COMMAND.match(turn.incoming.text) if turn.incoming.kind == "text" else None
        if (
            match
            and match[1] in commands.ALL
            and (match[2] or username).lower() == username.lower()
        ):
            group = replace(turn.post, chat_id=turn.incoming.chat_id, topic="private")
            group.text(turn.tr("chat.private_only", link=f"https://t.me/{username}"))


def _note_sender(turn: Turn) -> None:
    incoming = turn.incoming
    if incoming.kind == "blocked":
        turn.person.unreachable = True
    elif turn.person.roles:
        members.seen(turn.uow, turn.person, incoming.name, incoming.username)


def _act(turn: Turn) -> None:
    incoming = turn.incoming
    if incoming.kind in ("blocked", "unblocked"):
        return
    if incoming.edited and edits.is_repeat(turn):
        return
    if len(incoming.text) > MAX_TEXT and turn.person.roles:
        raise Refusal("too_long", length=len(incoming.text), limit=MAX_TEXT)
    if incoming.kind == "tap":
        _run(turn, incoming.text)
    elif not turn.person.roles:
        _run(turn, incoming.text if incoming.kind == "text" else "")
    elif incoming.edited:
        edits.apply(turn)
    elif relaying.takes(turn):
        pass
    elif incoming.kind == "place":
        places.pin_received(turn)
    elif incoming.kind == "document" and turn.person.is_coordinator:
        sheets.file_received(turn)
    elif photos.continues_album(turn):
        pass
    elif incoming.forwarded and incoming.text:
        dialogue.ask_if_their_own(turn)
    elif _COMMAND.match(incoming.text):
        _run(turn, incoming.text)
    elif incoming.text and (command := _replied_to(turn)):
        turn.complete(command, incoming.text)
    elif incoming.kind == "photo" and photos.keep_as_proof(turn):
        pass
    elif incoming.text:
        free_text.read(turn, incoming.text)
    else:
        relaying.unreadable(turn)


def _replied_to(turn: Turn) -> str:
    swiped = turn.incoming.reply_to
    return queues.reply_as(turn.uow.db, turn.incoming.chat_id, swiped) if swiped else ""


def _read(turn: Turn, text: str) -> None:
    (_run if _COMMAND.match(text) else free_text.read)(turn, text)


def _run(turn: Turn, text: str) -> None:
    match = _COMMAND.match(text)
    command = commands.ALL.get(match[1].lower()) if match else None
    person = turn.person
    if not person.roles and not (command and command.for_strangers):
        raise Refusal("stranger")
    if match is None or command is None:
        raise Refusal("old_button" if turn.incoming.kind == "tap" else "unknown_command")
    if command.roles and not set(command.roles) & set(person.roles):
        raise Refusal(f"only_{command.roles[0]}")
    if turn.incoming.edited and not command.editable:
        raise Refusal("send_anew")
    asked = None if turn.incoming.edited or match[1] == "pick" else turn.dialogue()
    if asked and asked.prompt:
        if not asked.choices and text.startswith(asked.prompt):
            turn.answer = asked.data
        turn.end_dialogue()
    command.handler(turn, match[3].strip())
