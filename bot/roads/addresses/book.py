"""The address book: candidates for a typed address, best first."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from bot.roads.addresses.houses import Candidate, Hit, hits
from bot.roads.addresses.index import STREET, Index, load_index
from bot.roads.addresses.streets import Streets
from bot.roads.addresses.towns import Towns
from bot.roads.addresses.typed import EDGES, Typed, splits
from bot.roads.addresses.words import Name, parse_name
from bot.roads.places.point import Place, km_between

_MOST = 5
_SPREAD = 1.0
"""How much worse than the best a candidate may be and still be offered."""
_SAME_DOOR_KM = 0.15


@dataclass(frozen=True)
class Lookup:
    candidates: tuple[Candidate, ...] = ()
    """Best first, five at most. None is certain: ask the person to confirm one."""
    door_notes: str = ""
    """What was typed besides the street, number, postcode and town."""


class AddressBook:
    def __init__(self, index: Index) -> None:
        self._index = index
        self._towns = Towns(index)
        streets, starts, sizes = np.unique(
            index.rows[:, STREET], return_index=True, return_counts=True
        )
        self._rows = {
            int(street): index.rows[start : start + size]
            for street, start, size in zip(streets, starts, sizes, strict=True)
            if street
        }
        names = [(index.texts[street], street) for street in self._rows]
        self._streets = Streets(
            names + [alias for alias in index.aliases if alias[1] in self._rows]
        )

    @classmethod
    def load(cls, path: Path | str, cache_dir: Path | None = None) -> "AddressBook":
        """Read an .osm.pbf file, or raise MapError. With `cache_dir`, later loads skip the map."""
        return cls(load_index(Path(path), cache_dir))

    def find(self, text: str, near: Place | None = None) -> Lookup:
        """`near` puts the closer of two equal matches first."""
        found = [entry for typed in splits(text) for entry in self._scored(typed, near)]
        found.sort(key=lambda entry: entry[0])
        kept: list[Candidate] = []
        for cost, street, hit, _ in found:
            if cost > found[0][0] + _SPREAD or len(kept) == _MOST:
                break
            candidate = self._candidate(street, hit)
            if not any(_same(candidate, other) for other in kept):
                kept.append(candidate)
        return Lookup(tuple(kept), found[0][3] if found else "")

    def _scored(self, typed: Typed, near: Place | None) -> list[tuple[float, int, Hit, str]]:
        name = parse_name(typed.street)
        locality = self._towns.read(typed.rest)
        scored = []
        for street, name_cost in self._streets.like(name).items():
            for hit in hits(self._index, self._rows[street], typed.digits, typed.letter):
                if not _is_an_address(typed, name, name_cost, hit):
                    continue
                cost = name_cost + hit.cost + self._towns.mismatch(hit, locality)
                # Prefer the split that explains more of the text, then the nearer place.
                cost += min(len(locality.door_notes), 40) / 50
                cost += min(km_between(hit.place, near), 100) / 200 if near else 0
                # Of two spellings of a street, the one that the map uses more is the official one.
                cost -= min(len(self._rows[street]), 100) / 2000
                scored.append((cost, street, hit, _notes(typed, hit, locality.door_notes)))
        return scored

    def _candidate(self, street: int, hit: Hit) -> Candidate:
        door = f"{self._index.texts[street]} {hit.number}".strip()
        town = hit.town or self._towns.nearest(hit.place)
        return Candidate(f"{door}, {town}" if town else door, hit.place, exact=bool(hit.number))


def _notes(typed: Typed, hit: Hit, rest: str) -> str:
    """The driver still needs a number or letter that the map lacks."""
    if hit.number and hit.number.lower().replace(" ", "").endswith(typed.letter):
        return rest
    return f"{typed.digits}{typed.letter.upper()}, {rest}".strip(EDGES)


def _is_an_address(typed: Typed, name: Name, name_cost: float, hit: Hit) -> bool:
    """Chat resembles street names by chance, so a short or loose match needs other evidence."""
    if name.kind:
        return True
    letters, phrase = len(name.key), len(name.words) > 1
    if not typed.digits:
        return (letters >= 10 and name_cost < 1.2) or (phrase and letters >= 7 and name_cost < 1)
    if name_cost < 1:
        return letters >= 3
    return letters >= (6 if hit.number else 7 if phrase else 9)


def _same(one: Candidate, other: Candidate) -> bool:
    """Shops in a building repeat its address, and maps spell one street in several ways."""
    if one.label == other.label and not one.exact:
        return True
    first, second = (parse_name(found.label.rsplit(", ", 1)[0]) for found in (one, other))
    if first.key != second.key or (first.kind and second.kind and first.kind != second.kind):
        return False
    return km_between(one.place, other.place) < (_SAME_DOOR_KM if one.exact else 1.5)
