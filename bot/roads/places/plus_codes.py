"""Plus codes, in full ("8FH4C52R+JQ") or short ("C52R+JQ Barcelona")."""

import re

from openlocationcode import openlocationcode as codes

from bot.roads.places.point import Place, PlaceDoubt, km_between

_DIGIT = "[23456789CFGHJMPQRVWX]"
_CODE = re.compile(
    rf"(?<![\w+])(?:{_DIGIT}{{2}}){{2,4}}\+{_DIGIT}{{2,7}}(?![\w+])", re.IGNORECASE | re.ASCII
)
_SURE_KM = 30
"""A short code repeats every degree, so far from the reference it may be the next one along."""


def read_plus_code(text: str, near: Place | None) -> Place | PlaceDoubt | None:
    # A code of digits alone, such as "2345+67", is a sum.
    code = next((c.upper() for c in _CODE.findall(text) if re.search("[A-Za-z]", c)), None)
    if code is None:
        return None
    if codes.isFull(code):
        return _centre(code)
    if not codes.isShort(code):
        return PlaceDoubt("out_of_range")
    if near is None:
        return PlaceDoubt("short_code")
    place = _centre(codes.recoverNearest(code, near.lat, near.lon))
    sure = km_between(place, near) <= _SURE_KM or code.index("+") > 4
    return place if sure else PlaceDoubt("short_code", place)


def _centre(code: str) -> Place:
    area = codes.decode(code)
    return Place(round(area.latitudeCenter, 7), round(area.longitudeCenter, 7))
