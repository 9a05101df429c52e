import random

import osmium
import pytest
from osmium.osm.mutable import Node, Way

from bot.roads.addresses import AddressBook, Lookup, index
from bot.roads.errors import MapError
from bot.roads.places import Place, km_between

NORTH, SOUTH = Place(41.7, 2.0), Place(41.4, 2.0)
HOUSES = [
    ("Carrer d'Aragó", "245", 41.401),
    ("Carrer d'Aragó", "247B", 41.402),
    ("Carrer d'Aragó", "251-255", 41.403),
    ("Avinguda de Gràcia", "7", 41.405),
    ("Plaça de Gràcia", "7", 41.408),
    ("Carrer de l'11 de Setembre", "4", 41.410),
    ("Nørre Søgade", "9", 41.412),
    ("Baker Street", "21", 41.414),
    ("Carrer Major", "5", 41.416),
    ("Carrer Major", "5", 41.701),
]


def write_map(path, houses=HOUSES):
    nodes = [
        ((2.0, NORTH.lat), {"place": "town", "name": "Vilanord"}),
        ((2.0, SOUTH.lat), {"place": "town", "name": "Sant Sud"}),
        *(((2.01 + east, 41.42 + north), {}) for east in (0, 0.0002) for north in (0, 0.0002)),
        *(((2.0, lat), {"addr:street": s, "addr:housenumber": n}) for s, n, lat in houses),
    ]
    street = {"highway": "primary", "name": "Gran Via de les Corts", "name:es": "Vía de las Cortes"}
    with osmium.SimpleWriter(path, overwrite=True) as writer:
        for number, (location, tags) in enumerate(nodes, start=1):
            writer.add_node(Node(id=number, location=location, tags=tags))
        # Node 999 lies outside the extract.
        writer.add_way(Way(id=1, nodes=[3, 4, 999], tags=street))
        building = {"addr:street": "Camí del Molí", "addr:housenumber": "2"}
        writer.add_way(Way(id=2, nodes=[3, 4, 6, 5, 3], tags=building))
    return path


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    return AddressBook.load(write_map(tmp_path_factory.mktemp("map") / "town.osm.pbf"))


@pytest.mark.parametrize(
    ("text", "house", "notes"),
    [
        ("c/ arago 245, 3º 2ª", "Carrer d'Aragó 245", "3º 2ª"),
        ("CALLE ARAGON Nº245 3-2", "Carrer d'Aragó 245", "3-2"),
        ("hola, vivo en aragó 245 bajo B, 08037 Sant Sud", "Carrer d'Aragó 245", "bajo B"),
        ("Aragó 245, código 12345", "Carrer d'Aragó 245", "código 12345"),
        ("Aragó 245A", "Carrer d'Aragó 245", "245A"),
        ("Aragó 247 b 2n 1a", "Carrer d'Aragó 247B", "2n 1a"),
        ("Aragó 253", "Carrer d'Aragó 251-255", ""),
        ("Av. Gracia 7", "Avinguda de Gràcia 7", ""),
        ("pza de gracia, 7", "Plaça de Gràcia 7", ""),
        ("carrer 11 de setembre 4", "Carrer de l'11 de Setembre 4", ""),
        ("noerre soegade 9, 2. th", "Nørre Søgade 9", "2. th"),
        ("Nore Sogade 9", "Nørre Søgade 9", ""),
        ("Flat 3, 21 Baker St", "Baker Street 21", "Flat 3"),
        ("camino del moli 2", "Camí del Molí 2", ""),
    ],
)
def test_the_right_house_comes_first(book, text, house, notes):
    found = book.find(text)
    first = found.candidates[0]
    assert (first.label, first.exact, found.door_notes) == (f"{house}, Sant Sud", True, notes)


def test_a_building_is_placed_at_its_centre(book):
    assert book.find("Camí del Molí 2").candidates[0].place == Place(41.4201, 2.0101)


@pytest.mark.parametrize(
    ("text", "street", "notes"),
    [
        ("Aragó 249, 1º", "Carrer d'Aragó", "249, 1º"),
        ("carrer aragó 3º 2ª", "Carrer d'Aragó", "3º 2ª"),
        ("gran via 600", "Gran Via de les Corts", "600"),
        ("via de las cortes", "Gran Via de les Corts", ""),
    ],
)
def test_a_missing_number_gives_the_street(book, text, street, notes):
    found = book.find(text)
    first = found.candidates[0]
    assert (first.label, first.exact, found.door_notes) == (f"{street}, Sant Sud", False, notes)


@pytest.mark.parametrize(
    ("text", "near", "town"),
    [("Major 5", NORTH, NORTH), ("Major 5", SOUTH, SOUTH), ("c/ Major 5, Vilanord", SOUTH, NORTH)],
)
def test_the_town_named_or_the_nearer_one_comes_first(book, text, near, town):
    assert km_between(book.find(text, near).candidates[0].place, town) < 2


def test_both_towns_are_offered_when_neither_is_named(book):
    labels = {found.label for found in book.find("Carrer Major 5").candidates}
    assert labels == {"Carrer Major 5, Vilanord", "Carrer Major 5, Sant Sud"}


@pytest.mark.parametrize(
    "text",
    ["", "gracias", "gracia", "20 face shields", "tomorrow 9-13", "la calle está cortada", "7"],
)
def test_chat_gives_no_candidates(book, text):
    assert book.find(text) == Lookup()


def test_scraps_give_well_formed_results(book):
    rng = random.Random(1)
    scraps = [
        *" ,.-/ºª#\n²٣",
        "c/",
        "aragó ",
        "245",
        "5",
        "b",
        "major ",
        "08001",
        "vilanord",
        "9" * 50,
    ]
    for _ in range(500):
        found = book.find("".join(rng.choices(scraps, k=rng.randint(1, 10))), SOUTH)
        assert len(set(found.candidates)) == len(found.candidates) <= 5


def test_a_cache_is_used_until_the_map_changes(tmp_path, monkeypatch):
    path, cache = write_map(tmp_path / "town.osm.pbf"), tmp_path / "cache"
    expected = AddressBook.load(path, cache).find("via de las cortes")
    with monkeypatch.context() as patch:
        patch.delattr(osmium, "FileProcessor")
        assert AddressBook.load(path, cache).find("via de las cortes") == expected
    write_map(path, [("Carrer Nou", "1", 41.4)])
    assert AddressBook.load(path, cache).find("carrer nou 1").candidates[0].exact


def test_a_damaged_cache_is_rebuilt(tmp_path):
    path, cache = write_map(tmp_path / "town.osm.pbf"), tmp_path / "cache"
    AddressBook.load(path, cache)
    saved = next(cache.iterdir())
    saved.write_bytes(saved.read_bytes()[:200])
    assert AddressBook.load(path, cache).find("Aragó 245").candidates[0].exact


def test_a_big_map_gives_the_same_answers_from_disk(tmp_path, monkeypatch, book):
    monkeypatch.setattr(index, "_BIG_FILE", 0)
    from_disk = AddressBook.load(write_map(tmp_path / "town.osm.pbf"))
    assert from_disk.find("Camí del Molí 2") == book.find("Camí del Molí 2")


def test_a_bad_map_is_named(tmp_path):
    path = tmp_path / "town.osm.pbf"
    with pytest.raises(MapError, match="no map file"):
        AddressBook.load(path)
    path.write_text("not a map")
    with pytest.raises(MapError, match=r"town\.osm\.pbf cannot be read"):
        AddressBook.load(path)
