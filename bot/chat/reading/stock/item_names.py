"""Finding a community's items in a message, through plurals, spacing and typos."""

import re
from collections import defaultdict
from collections.abc import Container, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import islice, product

from rapidfuzz import process
from rapidfuzz.distance import OSA

from bot.chat.reading.tokens import Token, at, merge, split
from bot.chat.reading.vocabulary import languages, vocabulary

_GRAMMAR = {"filler", "chat", "the", "be", "have", "collect", "descriptor", "pack"}
_SOUNDS = [("ll", "y"), ("v", "b"), ("qu", "k"), ("z", "s")]
_MOST_SLIPS = 3


class Catalogue:
    def __init__(self, names: tuple[tuple[str, tuple[str, ...]], ...]) -> None:
        self.keys = tuple(key for key, _ in names)
        self.units: dict[str, set[str]] = defaultdict(set)
        """The packs that an item's own names mention, and "unit" for any spelling of kg or l."""
        self._forms: dict[str, tuple[str, ...]] = {}
        self._longest = 1
        derived: dict[str, list[str]] = defaultdict(list)
        for key, spellings in names:
            for name in (key, *spellings):
                words = [token for token in split(name) if token.text[0].isalnum()]
                self._learn(key, words, derived)
        # A name as given beats another name's guessed plural.
        self._forms = {f: tuple(dict.fromkeys(k)) for f, k in derived.items()} | self._forms
        self._forms.pop("", None)
        self._spellings = list(self._forms)
        self._most_letters = max(map(len, self._forms), default=0) + _MOST_SLIPS
        self._close = lru_cache(maxsize=4096)(self._close_to)

    def _learn(self, key: str, words: list[Token], derived: dict[str, list[str]]) -> None:
        exact = "".join(word.text for word in words)
        self._forms[exact] = tuple(dict.fromkeys((*self._forms.get(exact, ()), key)))
        self._longest = max(self._longest, len(words) + 2)
        for form in islice(product(*(_inflections(word.text) for word in words)), 500):
            derived["".join(form)].append(key)
        for token in vocabulary("quantities").tag(words):
            if token.has("unit", "pack"):
                self.units[key] |= {"unit"} if token.has("unit") else _inflections(token.text)

    def tag(self, tokens: list[Token], words: Container[str] = ()) -> list[Token]:
        """Tag names as "item", and as "near_miss" too where they may be something else.

        None of `words` is taken for a typo.
        """
        tagged, index = [], 0
        while index < len(tokens):
            size, token = self._name_at(tokens[index : index + self._longest], words)
            if size == 1 and _is_grammar(token) and not _is_counted(tokens, index):
                token = tokens[index]
            tagged.append(token)
            index += size
        return tagged

    def _name_at(self, ahead: list[Token], ordinary: Container[str]) -> tuple[int, Token]:
        # Each run of words from here, and whether one of them could be a typo.
        runs, typed, strange = [], "", False
        for token in ahead:
            typed, strange = typed + token.text, strange or token.text not in ordinary
            if not token.text[0].isalnum() or len(typed) > self._most_letters:
                break
            runs.append((typed, strange))
        near = None
        for size in range(len(runs), 0, -1):
            parts, (typed, strange) = ahead[:size], runs[size - 1]
            if typed in self._forms:
                return size, _item(parts, self._forms[typed], sure=True)
            if not (strange and self._close(typed)):
                continue
            if near is None and (found := self._misspelt(parts, typed)):
                if not found.has("near_miss"):
                    return size, found
                near = (size, found) if size == 1 else None
        return near or (1, ahead[0])

    def _close_to(self, typed: str) -> list[str]:
        limit = 1 if len(typed) < 6 else 2 if len(typed) < 10 else _MOST_SLIPS
        close = process.extract(typed, self._spellings, scorer=OSA.distance, score_cutoff=limit)
        return [form for form, _, _ in close]

    def _misspelt(self, parts: list[Token], typed: str) -> Token | None:
        known = [bool(_meanings(part.text)) for part in parts]
        # A small word such as "y" beside a misspelt name is not part of it.
        if len(parts) > 1 and any(known[end] and len(parts[end].text) < 3 for end in (0, -1)):
            return None
        if len(typed) < 3 or all(known) or any(p.text[0].isdecimal() for p in parts):
            return None
        close = self._close(typed)
        # "a visor" is one letter away from "visor", but the "a" is not a typo.
        if known[0] and typed.removeprefix(parts[0].text) in self._forms:
            return None
        if not close or (known[-1] and typed.removesuffix(parts[-1].text) in self._forms):
            return None
        slips = [form for form in close if _is_slip(typed, form)]
        keys = [key for form in slips or close for key in self._forms[form]]
        return _item(parts, tuple(dict.fromkeys(keys)), sure=bool(slips))


def catalogue(names: Mapping[str, Sequence[str]]) -> Catalogue:
    return _cached(tuple((key, tuple(spellings)) for key, spellings in names.items()))


_cached = lru_cache(maxsize=8)(Catalogue)


def _meanings(word: str) -> frozenset[str]:
    return vocabulary("quantities").tags.get((word,), frozenset())


def _is_grammar(token: Token) -> bool:
    """Whether an item's name is also a small word, as Spanish "té" is "te"."""
    return bool(_meanings(token.text) & _GRAMMAR)


def _is_counted(tokens: list[Token], index: int) -> bool:
    before, after = at(tokens, index - 1).text, at(tokens, index + 1).text
    led = _meanings(before) & {"of", "numeral", "unit", "no", "have", "more", "descriptor"}
    return bool(led) or before.isdecimal() or after.isdecimal() or after == ":"


def _item(parts: list[Token], keys: tuple[str, ...], sure: bool) -> Token:
    tags = ["item"] if sure and len(keys) == 1 else ["item", "near_miss"]
    return replace(merge(parts, *tags), items=keys)


def _inflections(word: str) -> set[str]:
    """The word in the singular and plural of any language; "of" may also be left out."""
    if "of" in _meanings(word):
        return {word, ""}
    forms = {word}
    for language in languages() if len(word) > 2 and word.isalpha() else ():
        for one, other in language["plurals"]:
            if word.endswith(one):
                forms.add(word.removesuffix(one) + other)
            if word.endswith(other) and len(word) > 3:
                forms.add(word.removesuffix(other) + one)
    return forms


def _is_slip(typed: str, name: str) -> bool:
    """Whether this is surely a typo. One letter off a short name is often another word."""
    if re.sub(r"\D", "", name):
        return False
    distance = OSA.distance(typed, name)
    if len(name) >= 5 and _sound(typed) == _sound(name):
        return True
    if distance == 1 and len(name) >= 5 and sorted(typed) == sorted(name):
        return True
    if typed[0] != name[0]:
        return len(name) >= 8 and typed == name[1:]
    if distance == 1:
        return len(name) >= (6 if len(typed) < len(name) else 7)
    return distance == 2 and len(name) >= 11


def _sound(word: str) -> str:
    for spelling, sound in _SOUNDS:
        word = word.replace(spelling, sound)
    return re.sub(r"([^r])\1", r"\1", word)
