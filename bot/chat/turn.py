"""One incoming message or tap, with all that its handler needs."""

import secrets
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Any

from bot.chat.recipient import Recipient
from bot.delivery.incoming import Incoming
from bot.delivery.outbox import Button
from bot.dispatch.unit_of_work import DAY, UnitOfWork
from bot.roads.atlas import Atlas
from storage.people import Dialogue, Person, dialogue_of

_PROMPT_LASTS = timedelta(minutes=30)
_CHOICE_LASTS = timedelta(days=1)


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
        run: Callable[["Turn", str], None],
    ) -> None:
        super().__init__(uow, person)
        self.incoming = incoming
        self.services = services
        self._run = run
        self.answer: dict[str, Any] = {}  # what was stored with the question being answered

    def run(self, command: str) -> None:
        """As if they had typed it, role check included."""
        self._run(self, command)

    @property
    def at(self) -> datetime:
        return self.incoming.written_at

    @property
    def written(self) -> datetime:
        """Local, and unmoved by an edit or an outage: what "tomorrow" is counted from."""
        return self.uow.local(self.incoming.first_written_at)

    @property
    def tomorrow(self) -> date:
        return self.written.date() + DAY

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
        data |= {"message_id": self.incoming.message_id, "edited": self.incoming.edited}
        self.post.text(html, one_time(self, choices, data, cancel=cancel, prompt=prompt))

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
