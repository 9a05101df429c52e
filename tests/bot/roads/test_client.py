import logging
import pickle
import re
import traceback
from dataclasses import replace
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pytest

from bot.roads.errors import RoadError
from bot.roads.osrm import transport
from bot.roads.osrm.client import RoadClient
from tests.bot.roads.relay import relay
from tests.fixtures.town_map import corner

PAIR = [corner(2.5, 2), corner(9.5, 2)]


@pytest.fixture(autouse=True)
def no_pauses(monkeypatch):
    monkeypatch.setattr(transport, "_FIRST_PAUSE_SECONDS", 0)


def test_times_are_minutes_and_heed_one_way_streets(town_roads):
    minutes, metres = town_roads.client.table([corner(2.2, 1), corner(2.8, 1)])
    # 60 m at the car profile's 25 km/h. The way back goes round the block: 340 m and four turns.
    assert minutes[0, 1] == pytest.approx(0.06 / 25 * 60, rel=0.05)
    assert minutes[1, 0] > 0.34 / 25 * 60
    assert metres.max() < 1


def test_there_is_no_way_to_the_island(town_roads):
    minutes, _ = town_roads.client.table([corner(1, 0), corner(65, 5), corner(66, 5)])
    assert np.isinf(minutes[0, 1:]).all()
    assert np.isfinite(minutes[1:, 1:]).all()


def test_blocks_give_the_same_table_even_when_one_is_all_islet(town_roads):
    points = [*PAIR, corner(40.5, 0), corner(41.5, 2), corner(65, 5), corner(3, 7.5), PAIR[0]]
    whole, pieces = (replace(town_roads.client, block=size).table(points) for size in (100, 2))
    np.testing.assert_array_equal(whole.minutes, pieces.minutes)
    np.testing.assert_array_equal(whole.metres_to_road, pieces.metres_to_road)


def test_a_client_made_from_a_url_keeps_within_a_stock_servers_limits(town_roads):
    points = [corner(*place) for place in np.random.default_rng(0).uniform(0, 23, (210, 2))]
    with relay(town_roads.client.url) as server:
        table = pickle.loads(pickle.dumps(RoadClient(server.url + "/"))).table(points)
    np.testing.assert_allclose(table.minutes, town_roads.client.table(points).minutes)
    for request in server.requests:
        query = parse_qs(urlsplit(request.path).query)
        rows, columns = (len(query[side][0].split(";")) for side in ("sources", "destinations"))
        assert rows * columns <= 10_000
        assert len(request.path) < 8_000


def test_the_distance_to_the_road_is_in_metres(town_roads):
    assert town_roads.client.metres_to_road(corner(5, -3)) == pytest.approx(300, abs=3)


def test_a_path_follows_streets_through_any_number_of_stops(town_roads):
    points = [corner(step % 20 + 0.5, step // 20 * 2) for step in range(120)]
    path = town_roads.client.path(points)
    for point in points:
        assert np.abs(path - [point.lat, point.lon]).sum(axis=1).min() < 1e-5
    assert np.abs(np.diff(path, axis=0)).min(axis=1).max() < 1e-5  # never diagonal


@pytest.mark.parametrize("trouble", [(503, b""), (429, b""), "drop", "hang"])
def test_passing_trouble_is_retried(town_roads, trouble):
    with relay(town_roads.client.url, [trouble]) as server:
        table = RoadClient(server.url, timeout=0.5, attempts=5).table(PAIR)
    assert table.minutes[0, 1] == town_roads.client.table(PAIR).minutes[0, 1]


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ("hang", "did not answer in 0.2 s"),
        ("drop", "cannot reach the road server"),
        ((500, b""), "answered HTTP 500"),
        ((200, b"<html>"), "is not OSRM's"),
        ((400, b'{"code": "InvalidUrl", "message": "near 41.38"}'), "refused.*InvalidUrl"),
        ((200, b'{"code": "Ok"}'), "incomplete"),
        ((200, b'{"code": "Ok", "durations": [[1]], "sources": [{"distance": 0}]}'), "incomplete"),
    ],
)
def test_a_failure_names_its_cause_and_no_place(answer, message, caplog):
    caplog.set_level(logging.DEBUG)
    with relay(script=[answer]) as server, pytest.raises(RoadError, match=message) as failure:
        RoadClient(server.url, timeout=0.2 if answer == "hang" else 9, attempts=1).table(PAIR)
    said = "".join(traceback.format_exception(failure.value)) + caplog.text
    assert not re.search(r"41\.3|2\.15", said)


def test_a_dead_server_is_not_asked_for_every_block():
    with relay() as server, pytest.raises(RoadError):
        RoadClient(server.url, block=1, attempts=1).table(PAIR * 10)
    assert len(server.requests) < 200


def test_a_url_can_hold_a_prefix_and_a_password_and_ignores_proxies(monkeypatch):
    answer = 200, b'{"code": "Ok", "waypoints": [{"distance": 4}]}'
    with relay(script=[answer]) as server, relay() as proxy:
        monkeypatch.setenv("http_proxy", proxy.url)
        client = RoadClient(server.url.replace("//", "//me:secret@") + "/osrm")
        assert client.metres_to_road(PAIR[0]) == 4
    assert server.requests[0].path.startswith("/osrm/nearest/v1/driving/2.15")
    assert server.requests[0].headers["Authorization"] == "Basic bWU6c2VjcmV0"
    assert "secret" not in repr(client)


@pytest.mark.parametrize(
    "url", ["localhost:5000", "ftp://localhost", "http://", "http://localhost:x"]
)
def test_a_bad_url_is_refused_at_once(url):
    with pytest.raises(RoadError, match="should look like"):
        RoadClient(url)
