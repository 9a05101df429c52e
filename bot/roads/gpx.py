"""A trip as GPX 1.1, for navigation apps."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from bot.roads.service import NO_ROADS, Roads
from bot.roads.trips import Trip, road_paths


def gpx(trip: Trip, names: Sequence[str], roads: Roads = NO_ROADS) -> bytes:
    """`names` has an entry for the start, for each stop or unloading, and for the end.

    Apps differ in what they read, so the stops are both waypoints and a route. The roads
    driven are a track, when they are known.
    """
    root = Element("gpx", version="1.1", creator="Recull")
    root.set("xmlns", "http://www.topografix.com/GPX/1/1")
    [path] = road_paths([trip], roads.client)
    metadata = _named(SubElement(root, "metadata"), trip.name)
    route = _named(Element("rte"), trip.name)
    for spot, name in zip(trip.points, names, strict=True):
        _named(_point(root, "wpt", spot.lat, spot.lon), name)
        _named(_point(route, "rtept", spot.lat, spot.lon), name)
    root.append(route)
    if path is not None:
        SubElement(metadata, "copyright", author="OpenStreetMap contributors")
        segment = SubElement(_named(SubElement(root, "trk"), trip.name), "trkseg")
        for lat, lon in path.tolist():
            _point(segment, "trkpt", lat, lon)
    indent(root)
    return bytes(tostring(root, encoding="UTF-8", xml_declaration=True))


def _point(parent: Element, tag: str, lat: float, lon: float) -> Element:
    return SubElement(parent, tag, lat=f"{lat:.6f}", lon=f"{lon:.6f}")


def _named(element: Element, name: str) -> Element:
    # XML has no way to write most control characters.
    SubElement(element, "name").text = "".join(c if c.isprintable() else " " for c in name)
    return element
