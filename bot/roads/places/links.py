"""The point in a Google, Apple, Waze, OpenStreetMap or geo: link, read from the link alone."""

import re
from urllib.parse import unquote

from bot.roads.places.coordinates import read_coordinates
from bot.roads.places.plus_codes import read_plus_code
from bot.roads.places.point import Place, PlaceDoubt, checked

_SHORT = (
    r"maps\.app\.goo\.gl|goo\.gl/maps|g\.co/kgs|g\.page|share\.google"
    r"|osm\.org/go|openstreetmap\.org/go|maps\.apple(?:\.com)?/p/|waze\.com/ul/h"
)
_MAPS = (
    r"maps\.google\.[a-z.]{2,6}|google\.[a-z.]{2,6}/maps|maps\.apple\b"
    r"|waze\.com|openstreetmap\.org|osm\.org|plus\.codes"
)
LINK = re.compile(
    rf"(?<![\w.-])(?:(?:https?://)?(?:(?:www|ul|m)\.)?(?:{_SHORT}|{_MAPS})|geo:(?=[-+\d])|waze://|https?://)"
    r"[^\s<>]*(?:(?<=,) -?\d[^\s<>]*)?",
    re.IGNORECASE,
)
_START = r"(?:https?://)?(?:(?:www|ul|m)\.)?"
_NUMBER = r"([-+]?\d{1,3}(?:\.\d{1,20})?)"
# In order of trust: where the pin or the trip's end is, then what was searched for.
_POINT_KEYS = ("coordinate", "destination", "daddr", "to", "q", "query", "latlng", "ll")
_VIEWS = re.compile(
    rf"(?:@|[?&](?:center|sll|viewpoint|cbll)=|map=[\d.]{{1,6}}/){_NUMBER}[,/]{_NUMBER}"
)


def read_link(link: str, near: Place | None) -> Place | PlaceDoubt | None:
    """None for a link that is not to a map."""
    link = link.rstrip(".,;!?)]")
    if re.match(rf"{_START}(?:{_SHORT})", link, re.IGNORECASE):
        return PlaceDoubt("short_link")
    if not re.match(rf"{_START}(?:{_MAPS})|geo:|waze:", link, re.IGNORECASE):
        return None
    link = link.replace("&amp;", "&")
    point = _marker(unquote(link)) or _in_query(link, near) or _in_path(link, near)
    if point:
        return point
    if view := _VIEWS.search(unquote(link)):
        centre = checked(float(view[1]), float(view[2]))
        return PlaceDoubt("view_only", centre) if isinstance(centre, Place) else centre
    return PlaceDoubt("no_coordinates")


def _marker(link: str) -> Place | PlaceDoubt | None:
    # Google lists places looked at earlier first.
    if pins := re.findall(rf"!3d{_NUMBER}!4d{_NUMBER}", link):
        return checked(*map(float, pins[-1]))
    lat, lon = (re.search(rf"[?&]{key}={_NUMBER}", link) for key in ("mlat", "mlon"))
    return checked(float(lat[1]), float(lon[1])) if lat and lon else None


def _in_query(link: str, near: Place | None) -> Place | PlaceDoubt | None:
    query = dict(re.findall(r"[?&](\w{1,20})=([^&#]*)", link))
    if "route" in query:
        return _in_text(unquote(query["route"]).rpartition(";")[2], near)
    for key in _POINT_KEYS:
        if key in query and (point := _in_text(query[key].rpartition("to:")[2], near)):
            # Beside a search in words, Google's ll is only where the map was looking.
            if key == "ll" and "q" in query and "google" in link and isinstance(point, Place):
                return PlaceDoubt("view_only", point)
            return point
    return None


def _in_path(link: str, near: Place | None) -> Place | PlaceDoubt | None:
    path = re.split(r"[?#]", link)[0]
    if geo := re.match(rf"geo:{_NUMBER}, ?{_NUMBER}", path, re.IGNORECASE):
        return checked(float(geo[1]), float(geo[2]))
    if not re.search(r"/(?:place|search|dir)/|plus\.codes/", path):
        return None
    steps = [s for s in path.split("/") if s and not s.startswith(("@", "data=", "am="))]
    if point := _in_text(steps[-1], near):
        return point
    if "/dir/" in path and (ends := re.findall(rf"!1d{_NUMBER}!2d{_NUMBER}", path)):
        return checked(float(ends[-1][1]), float(ends[-1][0]))
    return None


def _in_text(value: str, near: Place | None) -> Place | PlaceDoubt | None:
    """Coordinates or a plus code in part of a link, where "+" may be a space."""
    if code := read_plus_code(unquote(value.replace("+", " ")), near) or read_plus_code(
        value, near
    ):
        return code
    text = re.sub(r"^(?:loc:|ll\.)|\(.*", "", unquote(value.replace("+", " ")))
    return read_coordinates(text.rpartition("@")[2], expected=True)
