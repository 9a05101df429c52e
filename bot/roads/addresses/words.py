"""Street names reduced to what tells them apart.

These lists follow the languages of maps, which need not be those that the bot speaks.
"""

import re
from dataclasses import dataclass

from bot.accents import without_accents

_KINDS = {
    "street": "carrer calle c cl cr carr street st str rua rue triq gade",
    "avenue": "avinguda avenida av avd avda avgda ave avenue vjal",
    "square": "placa plaza pl plza pza pca square sq plads pjazza misrah",
    "promenade": "passeig paseo pg pso po",
    "passage": "passatge pasaje ptge pje psje",
    "road": "carretera ctra crta road rd vej",
    "lane": "cami camino cno lane ln",
    "ring": "ronda rda",
    "rambla": "rambla rbla",
    "crossing": "travessera travesia travessia trav",
    "boulevard": "boulevard blvd bulevard bulevar",
}
KINDS = {word: kind for kind, words in _KINDS.items() for word in words.split()}
PARTICLES = frozenset(
    {"de", "del", "dels", "d", "la", "el", "les", "los", "las", "els", "l", "the"}
)
_SHORT_FOR = {
    "sant": "san sankt skt sct saint",
    "santa": "sta",
    "doctor": "dr",
    "general": "gral",
    "gammel": "gl",
    "kongens": "kgs",
    "norre": "nr",
    "i": "y",
}
_IN_FULL = {short: word for word, shorts in _SHORT_FOR.items() for short in shorts.split()}
_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "ħ": "h", "ł": "l", "đ": "d", "ð": "d"})
WORD = re.compile(r"\d+|[^\W\d_ºª]+(?:·[^\W\d_]+)?")


def fold(word: str) -> str:
    """One spelling for "Nørregade", "Norregade" and "Noerregade"."""
    letters = without_accents(word.casefold().translate(_LETTERS))
    return "".join(c for c in letters if c.isalnum()).replace("oe", "o").replace("aa", "a")


@dataclass(frozen=True)
class Name:
    words: tuple[str, ...]
    """The words that tell it from other streets."""
    kind: str
    whole: str
    """With the kind of street left in, for names typed with other spacing."""
    literal: str
    """With "de la" left in too, for typos in those small words."""

    @property
    def key(self) -> str:
        return "".join(self.words)


def parse_name(text: str) -> Name:
    words = [fold(word) for word in WORD.findall(text)]
    literal = "".join(words)
    words = [word for word in words if word not in PARTICLES] or words
    kind, whole = "", "".join(words)
    if (
        len(words) > 1
        and words[-1] in KINDS
        and len(words[-1]) > 1
        and (words[0] not in KINDS or words[0] == "st")
    ):
        kind = KINDS[words.pop()]
    elif len(words) > 1 and words[0] in KINDS:
        kind = KINDS[words.pop(0)]
    if len(words) > 1 and words[0] == "st":
        words[0] = "sant"
    return Name(tuple(_IN_FULL.get(word, word) for word in words), kind, whole, literal)
