import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.roads.places import Place, PlaceDoubt, km_between, looks_swapped, read_place

HERE = Place(41.3874, 2.1686)
GOOGLE = "https://www.google.com/maps"


@pytest.mark.parametrize(
    "text",
    [
        "41.3874, 2.1686",
        "41,3874 2,1686",
        "41,3874,2,1686",
        "41'3874; 2'1686",
        "casa - 41.3874 - 2.1686",
        "vivo en (41.3874, 2.1686).",
        "41.3874, 2.1686 o por ahí",
        "41°23'14.6\"N 2°10'07.0\"E",
        "N 41° 23.244 E 002° 10.116",
        "41 23 14.6 N 2 10 7 E",
        "2.1686 E, 41.3874 N",
        "longitud 2,1686 latitud 41,3874",
        "8FH495P9+XC",
        "95p9+xc Barcelona",
        "https://plus.codes/8FH495P9+XC",
        f"{GOOGLE}/place/Shop/@41.40,2.17,17z/data=!3d41.1!4d2.1!8m2!3d41.3874!4d2.1686!16z",
        f"{GOOGLE}/place/41%C2%B023'14.6%22N+2%C2%B010'07.0%22E/@41.1,2.1,17z",
        f"{GOOGLE}/search/41.3874,+2.1686?entry=tts",
        f"{GOOGLE}/search/?api=1&query=41.3874%2C2.1686",
        f"{GOOGLE}/dir/?api=1&origin=1.1,2.2&destination=41.3874,2.1686",
        f"{GOOGLE}/dir/41.1,2.1/41.3874,2.1686/@41.2,2.1,12z",
        "here: maps.google.es/maps?q=loc:41.3874,2.1686, thanks",
        "https://maps.apple.com/?ll=41.3874,2.1686&q=Dropped%20Pin",
        "https://maps.apple.com/place?coordinate=41.3874,2.1686&name=x",
        "https://waze.com/ul?ll=41.3874,2.1686&navigate=yes",
        "https://www.waze.com/live-map/directions?to=ll.41.3874%2C2.1686",
        "https://www.openstreetmap.org/?mlat=41.3874&mlon=2.1686#map=17/41.1/2.1",
        "geo:41.3874,2.1686;u=35",
        "geo:0,0?q=41.3874,2.1686(Home)",
    ],
)
def test_many_ways_to_give_one_place(text):
    assert km_between(read_place(text, near=Place(41.4, 2.2)), HERE) < 0.015


@pytest.mark.parametrize(
    "text", ["-34.5000, -58.2500", "34º 30' S, 58º 15' O", "S34.5 W58.25", "−34,5000 −58,2500"]
)
def test_south_and_west_are_negative(text):
    assert read_place(text) == Place(-34.5, -58.25)


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("mira https://maps.app.goo.gl/abc123.", PlaceDoubt("short_link")),
        (f"{GOOGLE}/place/Carrer+Major,+12,+08001+Barcelona", PlaceDoubt("no_coordinates")),
        ("geo:0,0?q=Carrer+Major", PlaceDoubt("no_coordinates")),
        (f"{GOOGLE}/@41.3874,2.1686,15z", PlaceDoubt("view_only", HERE)),
        ("https://www.openstreetmap.org/#map=17/41.3874/2.1686", PlaceDoubt("view_only", HERE)),
        ("151.2093, -33.8688", PlaceDoubt("out_of_range", Place(-33.8688, 151.2093))),
        ("41°75'N 2°10'E", PlaceDoubt("out_of_range")),
        ("95P9+XC Barcelona", PlaceDoubt("short_code")),
    ],
)
def test_doubts_name_their_cause(text, doubt):
    assert read_place(text) == doubt


def test_a_short_code_far_from_the_reference_is_only_a_guess():
    doubt = read_place("95P9+XC", near=Place(41.8, 2.2))
    assert doubt.reason == "short_code"
    assert km_between(doubt.guess, HERE) < 0.015


@pytest.mark.parametrize(
    "text",
    ["10, 15", "2,5 viseras", "9.30-13.00", "9.30, 13.00", "1.250 2.375", "3º 2ª", "2345+67"],
)
def test_other_numbers_are_not_places(text):
    assert read_place(text) is None


def test_links_to_other_sites_are_not_places():
    assert read_place("https://example.org/41.3874,2.1686") is None


@pytest.mark.parametrize(("text", "place"), [("41,2", (41, 2)), ("41.4 2.2", (41.4, 2.2))])
def test_rough_pairs_count_only_when_a_place_was_asked_for(text, place):
    assert read_place(text) is None
    assert read_place(text, expected=True) == Place(*place)


def test_a_degree_of_latitude_is_111_km():
    assert km_between(Place(10, 5), Place(11, 5)) == pytest.approx(111.195, abs=0.001)


@pytest.mark.parametrize(
    ("place", "swapped"), [((2.2, 41.4), True), ((41.4, 2.2), False), ((55.7, 12.6), False)]
)
def test_swapped_coordinates_are_noticed(place, swapped):
    assert looks_swapped(Place(*place), HERE) is swapped


@given(
    st.integers(-890_000, 890_000).filter(bool),
    st.integers(-1_790_000, 1_790_000),
    st.sampled_from(["{}, {}", "{} {}", "I'm at {};{} now", "geo:{},{}", GOOGLE + "?q={},{}"]),
)
def test_coordinates_are_read_back(lat, lon, form):
    place = Place(lat / 10_000, lon / 10_000)
    assert read_place(form.format(f"{place.lat:.4f}", f"{place.lon:.4f}")) == place


def test_scraps_never_give_a_place_off_the_globe():
    rng = random.Random(1)
    scraps = [
        *"0149.,-+ °'\"NSEWO@/&",
        "41.3874",
        "geo:",
        GOOGLE,
        "?q=",
        "!3d",
        "8FH4",
        "XC",
        "lat",
    ]
    for _ in range(2000):
        found = read_place("".join(rng.choices(scraps, k=rng.randint(1, 14))), HERE, expected=True)
        place = found.guess if isinstance(found, PlaceDoubt) else found
        assert place is None or (abs(place.lat) <= 90 and abs(place.lon) <= 180)
