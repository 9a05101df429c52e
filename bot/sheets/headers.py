"""What a header says that its column holds."""

import re
from collections.abc import Iterable, Mapping, Sequence

from rapidfuzz import fuzz

from bot.accents import words
from bot.sheets import vocabulary
from bot.sheets.vocabulary import listed

STOCK = "stock:"

_FIELDS = {
    phrase: field for field, phrases in vocabulary.HEADERS.items() for phrase in listed(phrases)
}
_FILLERS = listed(vocabulary.FILLERS)
_COORDINATE_WORDS = listed(vocabulary.COORDINATE_WORDS)
_COUNT_WORDS = listed(vocabulary.COUNT_WORDS)
_AROUND_ITEMS = _FILLERS - {"1", "2", "a", "s", "l"} | _COUNT_WORDS | listed(vocabulary.STOCK_WORDS)
_LONGEST = 200
_ALIKE = 82


def header_words(header: str) -> list[str]:
    return words(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header[:_LONGEST]))


def field_of(header: str) -> str | None:
    """The field that a header plainly names, items apart."""
    header = header[:_LONGEST]
    without_remarks = re.sub(r"\([^()]*\)|\[[^\[\]]*\]", " ", header)
    for reading in (words(header), header_words(header), header_words(without_remarks)):
        bare = [word for word in reading if word not in _FILLERS]
        if field := _FIELDS.get(" ".join(reading)) or _FIELDS.get(" ".join(bare)):
            return field
        axis = _FIELDS.get(" ".join(word for word in bare if word not in _COORDINATE_WORDS))
        if axis in ("lat", "lon"):
            return axis
    return None


def is_count(header: str) -> bool:
    """Whether it names a quantity without saying of what."""
    found = set(header_words(header))
    return bool(found & _COUNT_WORDS) and found <= _AROUND_ITEMS


class Headers:
    """The fields of a community's sheet: the fixed ones, and one for each of its items."""

    def __init__(self, items: Mapping[str, Sequence[str]]) -> None:
        self.stock_fields = [STOCK + key for key in items]
        self._phrases = {field: set(listed(text)) for field, text in vocabulary.HEADERS.items()}
        for key, names in items.items():
            self._phrases[STOCK + key] = {_item_phrase(name) for name in (key, *names)} - {""}
        self.fields = list(self._phrases)

    def named(self, header: str) -> list[str]:
        """The fields it plainly names: several only if items share a name."""
        if header in self.stock_fields:
            return [header]
        if field := field_of(header):
            return [field]
        if STOCK + header in self.stock_fields:
            return [STOCK + header]
        phrase = _item_phrase(header)
        return [field for field in self.stock_fields if phrase in self._phrases[field]]

    def suggests(self, header: str, field: str) -> bool:
        """Whether it mentions or misspells the field, which is enough to ask."""
        text = _item_phrase(header) if field.startswith(STOCK) else " ".join(header_words(header))
        return any(
            f" {phrase} " in f" {text} " or fuzz.ratio(phrase, text) >= _ALIKE
            for phrase in self._phrases[field]
        )

    def count(self, headers: Iterable[str]) -> int:
        return len({field for header in headers if header for field in self.named(header)})


def _item_phrase(text: str) -> str:
    """The telling words without their endings, so that visera, viseras and viseres agree."""
    found = header_words(text)
    bare = [word for word in found if word not in _AROUND_ITEMS] or found
    return " ".join(re.sub(r"(?<=\w{3})[ae]?s?$", "", word) for word in bare)
