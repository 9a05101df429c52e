"""Changes to stock, as people read them and as a stored question states them."""

import re
from collections.abc import Iterable

from bot.chat.recipient import Recipient
from bot.dispatch import catalogue
from bot.dispatch.refusal import Refusal
from bot.dispatch.stock import Change

SETTLED = "settled"  # whether the driver has been is known

_EXACT = re.compile(r"(\w+):([+-]?)(\d{1,7})")


def describe(recipient: Recipient, changes: Iterable[Change]) -> str:
    tr, items = recipient.tr, {item.key: item for item in recipient.uow.items}
    return ", ".join(
        f"{'+' if adds and count >= 0 else ''}{tr.show(count)} {tr.item(items[item], abs(count))}"
        for item, count, adds in changes
    )


def exact(changes: Iterable[Change]) -> str:
    """As in "face_shield:20 ear_saver:+5"."""
    return " ".join(f"{item}:{n:+}" if adds else f"{item}:{n}" for item, n, adds in changes)


def read_exact(recipient: Recipient, text: str) -> list[Change] | None:
    if not all(_EXACT.fullmatch(word) or word == SETTLED for word in text.split()):
        return None
    changes: list[Change] = [(m[1], int(m[2] + m[3]), bool(m[2])) for m in _EXACT.finditer(text)]
    if not {item for item, _, _ in changes} <= set(catalogue.vocabulary(recipient.uow)):
        raise Refusal("old_button")
    return changes
