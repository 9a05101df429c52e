"""One incoming message or tap, with all that its handler needs."""

import secrets
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Any

from bot.chat.reading.shifts import read_dates
from bot.chat.recipient import Recipient
from bot.delivery.incoming import Incoming
from bot.delivery.outbox import Button
from bot.dispatch.operations import journal
from bot.dispatch.unit_of_work import DAY, UnitOfWork
from bot.roads.atlas import Atlas
from storage.people import Dialogue, Person, dialogue_of

_PROMPT_LASTS = timedelta(minutes=30)
_CHOICE_LASTS = timedelta(days=1)
_STILL_LOOKING = timedelta(minutes=1)  # at the chat, so a reply needs no sound


@dataclass
class Services:
    atlas: Atlas
    username: str = ""


class Turn(Recipient):
    def __init__(
        self,
        uow: UnitOfWork,
        person: Person,
        incoming: Incoming,
        services: Services,
        read: Callable[["Turn", str], None],
    ) -> None:
        super().__init__(uow, person, silent=uow.now - incoming.written_at < _STILL_LOOKING)
        self.incoming = incoming
        self.services = services
        self._read = read
        self.answer: dict[str, Any] = {}  # what was stored with the question being answered
        self.more_follows = False  # this command is one step of an answer, and the last replies

    def run(self, text: str) -> None:
        """As if they had typed it, role check included."""
        self._read(self, text)

    def complete(self, command: str, text: str) -> None:
        """Runs a command that their text was asked for, or replies to. So will an edit of it."""
        if self.uow.operation:
            self.uow.operation.prefix = command
        self.run(f"{command} {text}")

    @property
    def at(self) -> datetime:
        return self.incoming.written_at

    @property
    def written(self) -> datetime:
        """Local, and unmoved by an edit or an outage: what "tomorrow" is counted from."""
        asked = self.answer.get("written")
        return self.uow.local(
            datetime.fromisoformat(asked) if asked else self.incoming.first_written_at
        )

    @property
    def source(self) -> dict[str, Any]:
        """The message that all this began with, to be stored with a question."""
        return {
            "message_id": self.answer.get("message_id", self.incoming.message_id),
            "edited": self.answer.get("edited", self.incoming.edited),
            "written": self.written.isoformat(),
        }

    @property
    def tomorrow(self) -> date:
        return self.written.date() + DAY

    @property
    def month_first(self) -> bool:
        return self.tr.region.month_first

    def dates(self, text: str) -> tuple[date, ...]:
        return read_dates(text, self.written, month_first=self.month_first)

    def prompt(self, command: str, **data: Any) -> None:
        """Their next message or pin completes this command. `data` comes back as `answer`."""
        open_dialogue(self, prompt=command, data=data)

    def ask(
        self,
        html: str,
        choices: Sequence[Button],
        *,
        cancel: bool = True,
        prompt: str = "",
        **data: Any,
    ) -> None:
        """`data` comes back as `answer`. With `prompt`, a message or pin will also do."""
        buttons = one_time(self, choices, data | self.source, cancel=cancel, prompt=prompt)
        self.post.text(html, buttons)

    def asks_first(self, doubt: str, html: str, *choices: Button, **data: Any) -> bool:
        """False once they have answered this doubt. The first choice goes ahead."""
        sure = self.answer.get("sure", [])
        if doubt in sure or self.more_follows:
            return False
        data = self.answer | data
        data["sure"] = [*sure, doubt]
        self.ask(html, choices, **data)
        return True

    def undo_command(self) -> str:
        """Empty if nothing has changed."""
        record = self.uow.operation
        return f"/undo o{journal.number(self.uow)}" if record and record.steps else ""

    def undo_row(self) -> list[Button]:
        return [self.button("undo", command)] if (command := self.undo_command()) else []

    def done(self, key: str, /, **values: object) -> None:
        """Says what they have done, with a way back."""
        self.say(key, [self.undo_row()], **values)

    def clear_tapped_buttons(self) -> None:
        """For a card that has been dealt with, so that the live one stands out."""
        if self.incoming.tapped_message:
            self.post.remove_buttons(self.incoming.tapped_message)

    def dialogue(self) -> Dialogue | None:
        found = dialogue_of(self.uow.db, self.person.id)
        lasts = _PROMPT_LASTS if found and found.prompt else _CHOICE_LASTS
        return found if found and self.at - found.asked_at < lasts else None

    def end_dialogue(self) -> None:
        if found := dialogue_of(self.uow.db, self.person.id):
            self.uow.db.delete(found)
            self.uow.db.flush()


def one_time(
    recipient: Recipient,
    choices: Sequence[Button],
    data: dict[str, Any],
    *,
    cancel: bool = True,
    prompt: str = "",
) -> list[list[Button]]:
    """Buttons of which one works, once. Each runs stored commands, one a line."""
    choices = [*choices, recipient.button("cancel", "/cancel")] if cancel else choices
    token = open_dialogue(recipient, prompt, [choice.action for choice in choices], data)
    return [[Button(choice.label, f"/pick {n} {token}")] for n, choice in enumerate(choices, 1)]


def open_dialogue(
    recipient: Recipient,
    prompt: str = "",
    choices: Sequence[str] = (),
    data: dict[str, Any] | None = None,
) -> str:
    dialogue = Dialogue(
        person_id=recipient.person.id,
        token=secrets.token_hex(4),
        asked_at=recipient.uow.now,
        prompt=prompt,
        choices=list(choices),
        data=data or {},
    )
    recipient.uow.db.merge(dialogue)
    return dialogue.token
