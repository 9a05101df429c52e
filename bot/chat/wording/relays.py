"""A member's message as its recipient sees it."""

import re
from collections import Counter

from markupsafe import Markup

from bot.chat.recipient import Recipient
from bot.chat.translator import Translator, lines
from bot.delivery.outbox import Button
from bot.dispatch.messages.addressing import Address
from bot.dispatch.text import one_line
from storage.people import Person
from storage.relays import MANY, Audience, Relay

_COMMAND = re.compile(r"(?<![\w/<>])/(?=[A-Za-z0-9_])")
_WORD_JOINER = "\u2060"


def message(tr: Translator, relay: Relay, sender: Person) -> Markup:
    name = tr.name(sender)
    if relay.knock:
        return tr("contact.at_door", name=_untappable(name))
    if relay.audience == Audience.PERSON or relay.audience in MANY:
        # A coordinator may well want "send /available" to be one tap.
        body = content(tr, relay, trusted=True)
        said = tr(f"relay.to_{relay.audience}", name=name, text=body, day=relay.day)
        return lines(tr("relay.correction") if relay.corrects else None, said)
    key = "contact.corrected" if relay.corrects else "contact.message"
    shown = _untappable(name) if relay.visit_id else who(tr, sender)
    return tr(key, name=shown, text=content(tr, relay))


def content(tr: Translator, relay: Relay, *, trusted: bool = False) -> str:
    """On one line and with no command to tap, so that none of it can pass for the bot's words."""
    rows = [one_line(row) for row in relay.text.splitlines()]
    text = "\n".join(rows) if trusted else _untappable(one_line(relay.text))
    kinds = Counter(kind for kind, _ in relay.files)
    attached = ", ".join(tr.plain(f"attachment.{kind}", count=n) for kind, n in kinds.items())
    return f"{text} 📎 {attached}".strip() if attached else text


def who(tr: Translator, person: Person) -> str:
    """For coordinators, whose commands take the number."""
    roles = ", ".join(tr.plain(f"role.{role}") for role in person.roles)
    return f"{_untappable(tr.name(person))} ({roles} #{person.id})"


def send_button(recipient: Recipient, to: Address, command: str) -> Button:
    if to.person is None:
        return recipient.button("to_coordinators", command)
    return recipient.button("to_person", command, name=recipient.tr.name(to.person))


def _untappable(text: str) -> str:
    """Telegram runs any /word on one tap, whatever the markup."""
    return _COMMAND.sub(f"/{_WORD_JOINER}", text)
