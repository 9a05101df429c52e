"""The words of every language at once, from each locale's reading.toml."""

import re
import tomllib
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files
from typing import Any

from bot.chat.reading.tokens import Token, merge, split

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
    "at": "@",
    "measure": "%€$£",
    "bound": "<>",
    "about": "~≈±",
    "not": "❌🚫⛔👎✖✗🙅",
    "unsure": "🤔🤷",
}
_STRETCHED = re.compile(r"(.)\1+")


@dataclass(frozen=True)
class Vocabulary:
    tags: dict[tuple[str, ...], frozenset[str]]
    values: dict[tuple[str, ...], int]
    longest: dict[str, int]
    """The length of the longest phrase that starts with each word."""

    def knows(self, word: str) -> bool:
        return (word,) in self.tags

    def tag(self, tokens: list[Token]) -> list[Token]:
        """Tag the untagged tokens, longest phrase first, and drop signs that mean nothing."""
        words = ["" if token.tags else self._unstretch(token.text) for token in tokens]
        tagged, index = [], 0
        while index < len(tokens):
            token, phrase = tokens[index], self._phrase_at(words, index)
            if phrase:
                values = [self.values[phrase]] if phrase in self.values else []
                parts = tokens[index : index + len(phrase)]
                tagged.append(merge(parts, *self.tags[phrase], values=values))
            elif token.tags:
                tagged.append(token)
            elif token.text[0].isalnum():
                tagged.append(replace(token, tags=frozenset({"unknown"})))
            index += len(phrase) or 1
        return tagged

    def _phrase_at(self, words: list[str], index: int) -> tuple[str, ...]:
        for size in range(self.longest.get(words[index], 0), 0, -1):
            if (phrase := tuple(words[index : index + size])) in self.tags:
                return phrase
        return ()

    def _unstretch(self, word: str) -> str:
        """Read "holaaa" as "hola"."""
        if word in self.longest or not re.search(r"(.)\1\1|(.)\2$", word):
            return word
        forms = (word.rstrip(word[-1]) + word[-1], _STRETCHED.sub(r"\1", word))
        return next((form for form in forms if self.knows(form)), word)


@cache
def languages() -> list[dict[str, Any]]:
    paths = (folder / "reading.toml" for folder in files("bot.locales").iterdir())
    return [tomllib.loads(p.read_text("utf-8")) for p in sorted(paths, key=str) if p.is_file()]


@cache
def vocabulary(topic: str) -> Vocabulary:
    """The common words, and those of one topic: "quantities" or "shifts"."""
    tags: dict[tuple[str, ...], set[str]] = defaultdict(set)
    values = {}
    for tag, signs in _SIGNS.items():
        for sign in signs:
            tags[(sign,)].add(tag)
    for language in languages():
        for tag, entry in [*language["common"].items(), *language[topic].items()]:
            for value, listed in entry.items() if isinstance(entry, dict) else [("", entry)]:
                for phrase in _phrases(listed):
                    tags[phrase].add(tag)
                    if value:
                        values[phrase] = int(value)
    longest = {phrase[0]: len(phrase) for phrase in sorted(tags, key=len)}
    return Vocabulary({phrase: frozenset(found) for phrase, found in tags.items()}, values, longest)


def _phrases(listed: str) -> list[tuple[str, ...]]:
    """Each phrase as written, and "can't" also as "cant"."""
    written = [phrase.strip() for phrase in listed.split(",") if phrase.strip()]
    written += [phrase.replace("n't", "nt") for phrase in written if "n't" in phrase]
    return [tuple(token.text for token in split(phrase)) for phrase in written]
