from xml.etree.ElementTree import fromstring

from bot.roads.gpx import gpx
from bot.roads.trips import Trip
from tests.fixtures.town_map import corner

GPX = {"": "http://www.topografix.com/GPX/1/1"}
TRIP = Trip(corner(0, 0), [corner(4, 4), corner(8, 2)], corner(9, 9), name="Monday")
NAMES = ["Workshop", "1. <Núria> & co\x00", "2. Iñaki", "Hospital"]


def test_stops_are_listed_in_order_with_their_names_as_text():
    root = fromstring(gpx(TRIP, NAMES))
    for tag in ("wpt", "rte/rtept"):
        points = root.findall(tag, GPX)
        assert [(float(each.get("lat")), float(each.get("lon"))) for each in points] == [
            (spot.lat, spot.lon) for spot in TRIP.points
        ]
        assert points[1].findtext("name", namespaces=GPX) == "1. <Núria> & co "
    assert root.find("trk", GPX) is None


def test_with_roads_there_is_a_track_in_the_schemas_order(town_roads):
    root = fromstring(gpx(TRIP, NAMES, town_roads))
    tags = [child.tag.partition("}")[2] for child in root]
    assert tags == ["metadata", *["wpt"] * 4, "rte", "trk"]
    assert len(root.findall("trk/trkseg/trkpt", GPX)) >= 8 + 6 + 8  # a point per block


def test_a_trip_that_leaves_the_map_gets_no_false_track(town_roads):
    trip = Trip(corner(0, 0), [corner(5, -50)], corner(9, 9))
    assert fromstring(gpx(trip, NAMES[:3], town_roads)).find("trk", GPX) is None
