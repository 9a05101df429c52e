"""Places as people type or paste them: coordinates, plus codes and map links, never fetched."""

import unicodedata

from bot.roads.places.coordinates import read_coordinates
from bot.roads.places.links import LINK, read_link
from bot.roads.places.plus_codes import read_plus_code
from bot.roads.places.point import Place, PlaceDoubt, km_between, looks_swapped

__all__ = ["Place", "PlaceDoubt", "km_between", "looks_swapped", "read_place"]


def read_place(
    text: str, near: Place | None = None, *, expected: bool = False
) -> Place | PlaceDoubt | None:
    """The place in a message, or None if the message is not trying to give one.

    `near` completes short plus codes. `expected` says that a place was asked for, so that rough
    pairs such as "41,2" count. Swapped coordinates are returned as typed: see `looks_swapped`.
    """
    text = "".join(c for c in text if unicodedata.category(c) != "Cf")
    rest = LINK.sub(" ", text)
    found = [read_link(link.group(), near) for link in LINK.finditer(text)]
    found += [read_plus_code(rest, near), read_coordinates(rest, expected)]
    places = [place for place in found if isinstance(place, Place)]
    return places[0] if places else next(filter(None, found), None)
