"""The ways to split a typed address into street, house number and the rest."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass

from bot.roads.addresses.words import KINDS, WORD, fold

_LONGEST = 400
_LEAD_IN = re.compile(
    r"^.{0,60}?\b(?:(?:live|living|am|i'?m|we'?re|are) (?:at|in|on)|address(?: is)?"
    r"|(?:vivo|vivimos|estoy|estamos) en|direcci[oó]n(?: es)?"
    r"|(?:visc|vivim|estic|s[oó]c|som) (?:al?|en)|adre[cç]a(?: [eé]s)?)\b:?",
    re.IGNORECASE,
)
# A number with its letter or range, unless it is a floor ("3º") or part of a longer word ("2n").
_HOUSE = re.compile(
    r"(?<![\d-])(?P<digits>\d{1,4})(?!\d| ?[ºª°])"
    r"(?:(?:-| ?)(?P<letter>bis|[a-z])(?![\w/'’ºª°])|(?P<range>-\d{1,4})(?![\dºª°]))?(?![^\W\d])",
    re.IGNORECASE,
)
_NUMBER_SIGN = re.compile(r"(?:\b(?:n\.?[ºo°]?|nr|n[uú]m(?:ero)?|number)\.?|#) ?$", re.IGNORECASE)
_NO_NUMBER = re.compile(r",|\bs/n\b|\d{1,2}\.? ?[ºª°]|\b\d{4,5}\b|$", re.IGNORECASE)
EDGES = " ,;.:-/"


@dataclass(frozen=True)
class Typed:
    street: str
    digits: str
    letter: str
    """Or the "-14" of "12-14"."""
    rest: str
    """Floor, door, postcode and town, as typed."""


def splits(text: str) -> Iterator[Typed]:
    text = unicodedata.normalize("NFC", text[:_LONGEST]).strip().replace("\n", ", ")
    text = _LEAD_IN.sub("", " ".join(text.split())).strip(EDGES)
    for house in list(_HOUSE.finditer(text))[:3]:
        digits, letter = (
            str(int(house["digits"])),
            (house["letter"] or house["range"] or "").lower(),
        )
        before = _NUMBER_SIGN.sub("", text[: house.start()]).strip(EDGES)
        after = text[house.end() :]
        for lead, street in _endings(before):
            yield Typed(street, digits, letter, _join(lead, after))
        if not before or text[: house.start()].rstrip().endswith(","):
            for street, rest in _beginnings(after.strip(EDGES)):
                yield Typed(street, digits, letter, _join(before, rest))
    if end := _NO_NUMBER.search(text):
        for lead, street in _endings(text[: end.start()]):
            yield Typed(street, "", "", _join(lead, text[end.start() :].replace("s/n", "")))


def _endings(text: str) -> Iterator[tuple[str, str]]:
    """A street starts at the start, after a comma, or at a word such as "calle"."""
    for word in WORD.finditer(text):
        lead = text[: word.start()]
        after_mark = lead.rstrip().endswith((",", ":", "!", "º", "ª"))
        if not WORD.search(lead) or after_mark or fold(word.group()) in KINDS:
            yield lead, text[word.start() :]


def _beginnings(text: str) -> Iterator[tuple[str, str]]:
    """After its number, a street ends at a comma or at a word such as "road"."""
    street, _, rest = text.partition(",")
    yield street, rest
    for word in list(WORD.finditer(street))[1:-1]:
        if fold(word.group()) in KINDS:
            yield text[: word.end()], text[word.end() :]


def _join(*parts: str) -> str:
    return ", ".join(filter(None, (part.strip(EDGES) for part in parts)))
