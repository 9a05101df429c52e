"""Reads the simple arguments of commands: numbers, yes or no, and people."""

import re

from bot.chat.turn import Turn
from bot.delivery.outbox import Button
from bot.dispatch import members
from bot.dispatch.refusal import Refusal
from bot.dispatch.text import folded, one_line
from bot.locales import LANGUAGES, messages
from storage.people import Person, Role

_MOST_CHOICES = 8


def whole(text: str) -> int | None:
    """Takes thousands separators: "1.200" and "1,200" are both 1200."""
    if re.fullmatch(r"[0-9]{1,12}|[1-9][0-9]{0,2}([.,][0-9]{3}){1,3}", text):
        return int(re.sub(r"[.,]", "", text))
    return None


def decimal(text: str) -> float | None:
    """Takes a decimal point or comma. "1.200" could be either, and is refused."""
    if re.fullmatch(r"[1-9][0-9]{0,2}[.,][0-9]{3}", text):
        raise Refusal("ambiguous_number", word=text)
    if re.fullmatch(r"-?([0-9]{1,12}([.,][0-9]{1,6})?|[.,][0-9]{1,6})", text):
        return float(text.replace(",", "."))
    return None


def keyword(text: str, *options: str) -> str | None:
    """Which option the text is, in any language. The words are under [word]."""
    word = folded(text)
    for option in options:
        spellings = (
            s for lang in LANGUAGES for s in str(messages(lang)[f"word.{option}"]).split("|")
        )
        if word in map(folded, spellings):
            return option
    return None


def row_id(text: str, prefix: str) -> int | None:
    """Buttons name a row as in "v12", so that an old button never means a newer row."""
    match = re.fullmatch(rf"{prefix}([0-9]{{1,15}})", text)
    return int(match[1]) if match else None


def person(turn: Turn, name: str, again: str, *roles: Role) -> Person | None:
    """None after asking which of several is meant. `again` is the command, with {} for them."""
    found = members.matching(turn.uow, name.strip(), *roles)
    if not found:
        raise Refusal(
            "old_button" if turn.incoming.kind == "tap" else "no_such_person", word=name[:60]
        )
    if len(found) == 1:
        return found[0]
    choices = [
        Button(f"{turn.tr.name(p)} #{p.id}", one_line(again).replace("{}", f"#{p.id}", 1))
        for p in found[:_MOST_CHOICES]
    ]
    turn.ask(turn.tr("people.which", count=len(found)), choices)
    return None


def last_word(text: str) -> tuple[str, str]:
    rest, _, word = " ".join(text.split()).rpartition(" ")
    return rest, word


def first_word(text: str) -> tuple[str, str]:
    word, *rest = text.split(maxsplit=1) or [""]
    return word, "".join(rest)


def minutes(text: str) -> int | None:
    """A length of time: "90", "90 min", "4h", "1.5 h" or "1 h 30"."""
    match = re.fullmatch(
        r"(?:([0-9]{1,2}(?:[.,][0-9]{1,2})?) ?h[a-z]* ?)?(?:([0-9]{1,5}) ?(?:m[a-z]*)?)?",
        text.lower(),
    )
    if not match or not any(match.groups()):
        return None
    return round(60 * float((match[1] or "0").replace(",", "."))) + int(match[2] or 0)
