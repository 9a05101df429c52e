"""The words of every language at once, from each locale's reading.toml."""

import re
import tomllib
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from itertools import product
from typing import Any

from rapidfuzz import process
from rapidfuzz.distance import OSA

from bot.chat.reading.tokens import Token, split

_SIGNS = {
    "comma": ",;|()[]•·",
    "stop": ".!¡\n",
    "newline": "\n",
    "dot": ".",
    "ask": "?",
    "ask_open": "¿",
    "colon": ":=→",
    "dash": "-",
    "slash": "/",
    "plus": "+",
    "and": "&",
    "times": "x*",
    "degree": "°",
    "label": "#",
    "phone_number": "☎",
    "at": "@",
    "measure": "%€$£",
    "bound": "<>",
    "about": "~≈±",
    "not": "❌🚫⛔👎✖✗🙅",
    "unsure": "🤔",
}
_TYPO_PRONE = {"weekday", "tomorrow", "greeting", "future", "unfinished", "need", "gone", "can"}
_TYPO_PRONE |= {"collected", "delivered", "nobody", "traffic", "answer", "next", "supply", "undo"}
_TYPO_PRONE |= {"late", "arrived", "setting_off", "affirm", "door", "driver", "address", "skip"}
_TYPO_PRONE |= {
    "ready",
    "made",
    "collect",
    "polite",
    "chat",
    "available",
    "cancel",
    "pause",
    "away",
}
_TYPO_PRONE |= {"morning", "afternoon", "descriptor", "route", "breakdown", "carry_on", "leave"}
"""Meanings worth finding through a typo. Numbers are not: "sesenta" is a letter off "setenta"."""
_OF_TIME = {
    *("morning", "afternoon", "evening", "noon", "midnight", "all_day", "any_time", "minute"),
    *("this_week", "next_week", "all_week", "weekend", "workdays", "daily", "overmorrow"),
    *("day_unit", "week_unit", "month_unit", "fortnight", "holiday", "every", "plural", "this"),
    *("next", "only", "until", "from", "not_until", "until_tomorrow", "back", "except", "couple"),
    *("past", "day_number", "onwards"),
}
"""The meanings in [shifts] that plain talk has too."""
_CONTRACTED = re.compile(r"\b(that|it|there|what|you|they|i)'(s|re|m|ve)\b")
_STRETCHED = re.compile(r"(.)\1+")


@dataclass(frozen=True)
class Vocabulary:
    tags: dict[tuple[str, ...], frozenset[str]]
    values: dict[tuple[str, ...], tuple[int, ...]]
    """A word that is a weekday and a month, as "mar" is, has both values in that order."""
    longest: dict[str, int]
    """The length of the longest phrase that starts with each word."""

    words: frozenset[str]
    """Every word of every phrase."""
    typo_prone: dict[str, list[str]]
    """By their first letter, which a typo is taken to leave alone."""

    def knows(self, word: str) -> bool:
        return (word,) in self.tags

    def tag(self, tokens: list[Token]) -> list[Token]:
        """Tag the untagged tokens, longest phrase first, and drop signs that mean nothing."""
        words = ["" if token.tags else self._respell(token.text) for token in tokens]
        tagged, index = [], 0
        while index < len(tokens):
            token, phrase = tokens[index], self._phrase_at(words, index)
            if phrase:
                values = self.values.get(phrase, ())
                text = token.text + "".join(
                    t.gap + t.text for t in tokens[index + 1 : index + len(phrase)]
                )
                tagged.append(Token(text, token.gap, self.tags[phrase], values))
            elif token.tags:
                tagged.append(token)
            elif token.text[0].isalnum():
                tagged.append(token.plus("unknown"))
            index += len(phrase) or 1
        return tagged

    def _phrase_at(self, words: list[str], index: int) -> tuple[str, ...]:
        for size in range(self.longest.get(words[index], 0), 0, -1):
            if (phrase := tuple(words[index : index + size])) in self.tags:
                return phrase
        return ()

    def _respell(self, word: str) -> str:
        """Read "holaaa" as "hola", and "wendesday" as "wednesday"."""
        if word in self.words or not word.isalpha():
            return word
        if re.search(r"(.)\1\1|([aeiouy])\2$", word):
            for form in (word.rstrip(word[-1]) + word[-1], _STRETCHED.sub(r"\1", word)):
                if self.knows(form):
                    return form
        alike = self.typo_prone.get(word[0], []) if len(word) >= 5 else []
        if not (close := process.extractOne(word, alike, scorer=OSA.distance, score_cutoff=1)):
            return word
        # The "r" of "entregar" is no slip for the "t" of "entregat": it has yet to happen.
        # So has "llevaré", and "aparcando" is not yet "aparcado".
        infinitive = word.endswith(("ar", "er", "ir")) and close[0][-1] != "r"
        ongoing = word.endswith("ndo") and not close[0].endswith("ndo")
        return (
            word
            if infinitive or ongoing or word.endswith(("are", "ara", "ere", "ire"))
            else close[0]
        )


@cache
def languages() -> list[dict[str, Any]]:
    paths = (folder / "reading.toml" for folder in files("bot.locales").iterdir())
    return [tomllib.loads(p.read_text("utf-8")) for p in sorted(paths, key=str) if p.is_file()]


@cache
def vocabulary(topic: str) -> Vocabulary:
    """The common words, and those of one topic: "quantities", "shifts" or "talk"."""
    tags: dict[tuple[str, ...], set[str]] = defaultdict(set)
    values: dict[tuple[str, ...], tuple[int, ...]] = {}
    for tag, signs in _SIGNS.items():
        for sign in signs:
            tags[(sign,)].add(tag)
    for language in languages():
        entries = [*language["common"].items(), *language[topic].items()]
        if topic == "talk":
            entries += [entry for entry in language["shifts"].items() if entry[0] in _OF_TIME]
        for tag, entry in entries:
            for value, listed in entry.items() if isinstance(entry, dict) else [("", entry)]:
                for phrase in _phrases(listed):
                    if value and tag not in tags[phrase]:
                        values[phrase] = (*values.get(phrase, ()), int(value))
                    tags[phrase].add(tag)
        for word, value in _run_together(language["common"]).items():
            tags[(word,)].add("numeral")
            values[(word,)] = (value,)
    longest = {phrase[0]: len(phrase) for phrase in sorted(tags, key=len)}
    prone: dict[str, list[str]] = {}
    for word, *rest in tags:
        if not rest and len(word) >= 6 and tags[(word,)] & _TYPO_PRONE:
            prone.setdefault(word[0], []).append(word)
    words = frozenset(word for phrase in tags for word in phrase)
    frozen = {phrase: frozenset(found) for phrase, found in tags.items()}
    return Vocabulary(frozen, values, longest, words, prone)


def _run_together(common: dict[str, Any]) -> dict[str, int]:
    """Numbers typed as one word, such as "twentyfive" and "treintaycinco"."""
    words = [
        (p[0], int(n)) for n, ws in common["numeral"].items() for p in _phrases(ws) if not p[1:]
    ]
    tens = [(word, value) for word, value in words if value in range(20, 100, 10)]
    units = [(word, value) for word, value in words if 0 < value < 10 and len(word) > 2]
    return {a + link + b: m + n for a, m in tens for b, n in units for link in ("", "y", "i")}


def _phrases(listed: str) -> list[tuple[str, ...]]:
    """Each phrase in each of its forms, and "can't" also as "cant"."""
    written = [form for phrase in listed.split(",") for form in _forms(phrase) if form]
    written += [phrase.replace("n't", "nt") for phrase in written if "n't" in phrase]
    written += [_CONTRACTED.sub(r"\1\2", phrase) for phrase in written if " " in phrase]
    return [tuple(token.text for token in split(phrase)) for phrase in dict.fromkeys(written)]


def _forms(phrase: str) -> list[str]:
    """The four words of "list(o|a)(|s)"."""
    pieces = [piece.split("|") for piece in re.split(r"[()]", phrase)]
    return ["".join(choice).strip() for choice in product(*pieces)]
