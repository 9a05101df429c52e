"""Finding the streets that a typed name may mean."""

from collections import defaultdict
from collections.abc import Iterable

from rapidfuzz import process
from rapidfuzz.distance import OSA

from bot.roads.addresses.words import KINDS, Name, parse_name

_OTHER_KIND, _PART_OF_NAME, _TYPO = 0.6, 1.2, 1.0


class Streets:
    def __init__(self, names: Iterable[tuple[str, int]]) -> None:
        self._by_key: dict[str, list[tuple[str, int]]] = defaultdict(list)
        self._by_word: dict[str, set[str]] = defaultdict(set)
        for text, street in names:
            name = parse_name(text)
            for key in {name.key, name.whole, name.literal}:
                self._by_key[key].append((name.kind, street))
            for word in name.words if len(name.words) > 1 else ():
                self._by_word[word].add(name.key)
        self._keys = list(self._by_key)

    def like(self, name: Name) -> dict[int, float]:
        """Each possible street, with a cost that is 0 for the very name and about 1 a typo."""
        costs: dict[int, float] = {}
        for key, cost in self._keys_like(name):
            for kind, street in self._by_key[key]:
                differs = name.kind and kind and name.kind != kind
                total = cost + (_OTHER_KIND if differs else 0.1 if name.kind != kind else 0)
                costs[street] = min(total, costs.get(street, total))
        return costs

    def _keys_like(self, name: Name) -> list[tuple[str, float]]:
        found: list[tuple[str, float]] = []
        if not name.key or (name.key in KINDS and name.key != "rambla"):
            return found
        for typed in dict.fromkeys((name.key, name.whole, name.literal)):
            typos = 0 if len(typed) < 5 else 2 if len(typed) >= 10 and typed == name.key else 1
            close = process.extract(
                typed, self._keys, scorer=OSA.distance, score_cutoff=typos, limit=12
            )
            found += [(key, _TYPO * distance) for key, distance, _ in close]
        if len(name.key) >= 5:  # "Gran Via" for "Gran Via de les Corts Catalanes"
            longer = set.intersection(*(self._by_word.get(word, set()) for word in name.words))
            found += [
                (key, _PART_OF_NAME) for key in sorted(longer, key=lambda k: (len(k), k))[:12]
            ]
        return found
