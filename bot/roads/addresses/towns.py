"""Towns and postcodes: telling them from door notes, and using them to rank candidates."""

import re
from dataclasses import dataclass

import numpy as np

from bot.roads.addresses.houses import Hit, km_from, place_of
from bot.roads.addresses.index import POSTCODE, STREET, TOWN, Index
from bot.roads.addresses.typed import EDGES
from bot.roads.addresses.words import WORD, fold
from bot.roads.places.point import Place, km_between

_LONGEST_NAME = 6
_SAMPLES = 50_000
_POSTCODE = re.compile(r"(?:\b(?:c\.? ?p\.?|dk-):? ?)?\b(\d{4,5})\b", re.IGNORECASE)
_CODE_WORD = re.compile(r"(?:code|c[oó]digo|codi|clave|pin|kode)\W*$", re.IGNORECASE)


@dataclass(frozen=True)
class Locality:
    """What the rest of an address says."""

    postcode: str
    town: str
    door_notes: str


class Towns:
    def __init__(self, index: Index) -> None:
        self._texts = index.texts
        self._centres = index.rows[index.rows[:, STREET] == 0]
        housed = np.flatnonzero((index.rows[:, STREET] != 0) & (index.rows[:, TOWN] != 0))
        self._samples = index.rows[housed[:: len(housed) // _SAMPLES + 1]]
        self._names = {_key(index.texts[town]) for town in np.unique(index.rows[:, TOWN])} - {""}
        self._postcodes = {index.texts[code] for code in np.unique(index.rows[:, POSTCODE])}
        self._places: dict[str, list[Place]] = {}
        for row in self._centres:
            self._places.setdefault(_key(index.texts[row[TOWN]]), []).append(place_of(row))

    def nearest(self, place: Place) -> str:
        """The town of an address close by, or else the nearest town centre."""
        for rows, reach in ((self._samples, 1), (self._centres, 10)):
            if len(rows) and (km := km_from(rows, place)).min() <= reach:
                return self._texts[int(rows[np.argmin(km), TOWN])]
        return ""

    def read(self, rest: str) -> Locality:
        postcode = town = ""
        for code in _POSTCODE.finditer(rest):
            likely = len(code[1]) == 5 or code[1] in self._postcodes
            if likely and not _CODE_WORD.search(rest[: code.start()]):
                postcode, rest = code[1], f"{rest[: code.start()]},{rest[code.end() :]}"
                break
        parts = []
        for part in re.split(r"[,()]", rest):
            notes, named = self._without_town(part)
            town = town or named
            parts.append(notes.strip(EDGES))
        return Locality(postcode, town, ", ".join(filter(None, parts)))

    def _without_town(self, part: str) -> tuple[str, str]:
        """A town's name ends its part of the address, and may be followed by a district letter."""
        for word in list(WORD.finditer(part))[-_LONGEST_NAME:]:
            tail = part[word.start() :]
            for key in (_key(tail), _key(re.sub(r" [^\W\d]{1,2}\W*$", "", tail))):
                if key in self._names:
                    return part[: word.start()], key
        return part, ""

    def mismatch(self, hit: Hit, locality: Locality) -> float:
        """A cost for lying outside the postcode or town that was typed."""
        cost = 0.0
        if locality.postcode and hit.postcode != locality.postcode:
            cost += 0.6 if hit.postcode else 0.2
        if locality.town and not _key(hit.town).startswith(locality.town):
            centres = self._places.get(locality.town, [])
            km = min((km_between(hit.place, centre) for centre in centres), default=4)
            cost += min(km / 2, 4)
        return cost


def _key(name: str) -> str:
    return "".join(fold(word) for word in WORD.findall(name))
