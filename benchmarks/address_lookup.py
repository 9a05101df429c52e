"""How often the right address comes first when a map's own addresses are retyped with noise.

Usage: python -m benchmarks.address_lookup DATA_FOLDER [--map copenhagen] [--count 500] [--seed 1]
"""

import argparse
import random
import statistics
import time
from collections import defaultdict
from pathlib import Path

import osmium

from bot.roads.addresses import AddressBook
from bot.roads.places import Place, km_between

Address = tuple[str, str, str, str]

RIGHT_KM = 0.05
PLAIN = [
    str.maketrans({"ø": "o", "Ø": "O", "å": "a", "Å": "A", "æ": "ae", "Æ": "Ae", "é": "e"}),
    str.maketrans({"ø": "oe", "Ø": "Oe", "å": "aa", "Å": "Aa", "æ": "ae", "Æ": "Ae"}),
]
PREFIXES = ["c/ ", "C/", "Carrer de ", "calle ", "Av. "]
DOORS = ["3º 2ª", "2. th", "st. tv", "flat 4", "bajo B", "4t 1a", "piso 2 puerta 3"]


def addresses(path: Path) -> dict[Address, list[Place]]:
    """Read apart from the book, so that what the book loses counts against it."""
    found = defaultdict(list)
    for node in osmium.FileProcessor(path).with_filter(osmium.filter.KeyFilter("addr:street")):
        if isinstance(node, osmium.osm.Node) and "addr:housenumber" in node.tags:
            street, number, code, city = (
                node.tags.get(f"addr:{key}") or ""
                for key in ("street", "housenumber", "postcode", "city")
            )
            found[street, number, code, city].append(Place(node.lat, node.lon))
    return found


def mistype(word: str, rng: random.Random) -> str:
    at = rng.randrange(max(len(word) - 1, 1))
    head, letter, following, tail = word[:at], word[at], word[at + 1 : at + 2], word[at + 2 :]
    wrong = rng.choice("abcdefghijklmnopqrstuvwxyz")
    slips = [following, following + letter, letter * 2 + following, wrong + following]
    return head + rng.choice(slips) + tail


def retype(address: Address, rng: random.Random) -> str:
    street, number, code, city = address
    if rng.random() < 0.6:
        street = street.translate(rng.choice(PLAIN))
    if rng.random() < 0.3:
        street = mistype(street, rng)
    if rng.random() < 0.2:
        street = street.replace(".", "").replace("Boulevard", "Blvd").replace("Sankt", "Skt.")
    if rng.random() < 0.3:
        street = rng.choice(PREFIXES) + street
    if rng.random() < 0.3 and number[-1].isalpha():
        number = f"{number[:-1]} {number[-1]}"
    if rng.random() < 0.1:
        text = f"{number} {street}" + f", {rng.choice(DOORS)}" * (rng.random() < 0.5)
    else:
        text = street + rng.choice([" ", " ", ", ", " nº "]) + number
        text += (rng.choice([" ", ", "]) + rng.choice(DOORS)) * (rng.random() < 0.5)
    if rng.random() < 0.3:
        text += f", {code} {city}"
    return rng.choice([text, text.lower(), text.lower(), text.upper()])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="a folder that holds maps/NAME.osm.pbf")
    parser.add_argument("--map", default="copenhagen")
    parser.add_argument("--count", type=int, default=500)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--misses", action="store_true", help="print what was not right first")
    options = parser.parse_args()
    path = options.data / "maps" / f"{options.map}.osm.pbf"
    started = time.perf_counter()
    book = AddressBook.load(path)
    loading = time.perf_counter() - started

    known, rng = addresses(path), random.Random(options.seed)
    sample = rng.sample(sorted(known), min(options.count, len(known)))
    first, offered, seconds = 0, 0, []
    for address in sample:
        text = retype(address, rng)
        started = time.perf_counter()
        candidates = book.find(text).candidates
        seconds.append(time.perf_counter() - started)
        right = [
            found.exact and any(km_between(found.place, p) <= RIGHT_KM for p in known[address])
            for found in candidates
        ]
        first += any(right[:1])
        offered += any(right)
        if options.misses and not any(right[:1]):
            print(f"{text!r} is {address[:2]}, not {[found.label for found in candidates[:2]]}")
    print(f"{len(sample)} of {len(known)} addresses, loaded in {loading:.2f} s")
    print(
        f"right first: {first / len(sample):.1%}; among those offered: {offered / len(sample):.1%}"
    )
    median, worst = statistics.median(seconds) * 1e3, max(seconds) * 1e3
    print(f"look-up: median {median:.1f} ms, worst {worst:.0f} ms")


if __name__ == "__main__":
    main()
