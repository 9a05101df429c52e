import pickle
import shutil

import pytest

from bot.roads.cache import once
from bot.roads.errors import MapError, RoadError
from bot.roads.mapfile import MapFile
from bot.roads.osrm.engine import obtain_engine
from bot.roads.osrm.graph import build_graph
from bot.roads.service import Roads, open_roads
from tests.fixtures.town_map import corner, write_town


def steps_to_open(path, cache):
    steps = {}
    with open_roads(path, cache=cache, progress=steps.__setitem__) as roads:
        assert roads.client.metres_to_road(corner(1, 1)) < 1
    return steps


def test_a_map_is_built_once_per_content_whatever_its_name(road_cache, tmp_path):
    path = write_town(tmp_path / "village.osm.pbf", {"village": (0, 4)})
    assert list(steps_to_open(path, road_cache).values()) == [1, 1, 1]
    assert steps_to_open(shutil.copy(path, tmp_path / "renamed"), road_cache) == {}
    path.unlink()
    assert steps_to_open(write_town(path, {"village": (0, 5)}), road_cache)


def test_an_xml_map_works_too(road_cache, tmp_path):
    assert steps_to_open(write_town(tmp_path / "village.osm", {"village": (0, 3)}), road_cache)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda path: path.unlink(), "cannot read the map"),
        (lambda path: path.write_text("<html>"), "not an OpenStreetMap extract"),
        (lambda path: path.write_bytes(path.read_bytes()[:-200]), "damaged or cut short"),
        (lambda path: (path.unlink(), write_town(path, {})), "no roads for cars"),
    ],
)
def test_a_bad_map_is_refused_by_name(town_map, road_cache, tmp_path, spoil, message):
    path = tmp_path / "bad.osm.pbf"
    shutil.copy(town_map, path)
    spoil(path)
    with pytest.raises(MapError, match=f"bad.osm.pbf: .*{message}"):
        steps_to_open(path, road_cache)
    with pytest.raises(MapError, match=f"bad.osm.pbf: .*{message}"):
        build_graph(MapFile.at(path), obtain_engine(road_cache), road_cache)
    assert not list(road_cache.glob("*.partial"))


def test_with_neither_setting_there_are_no_roads():
    with open_roads() as roads:
        assert roads == Roads(None, None)


def test_with_both_settings_the_map_is_only_drawn(town_map, town_roads, tmp_path):
    with open_roads(town_map, town_roads.client.url, cache=tmp_path) as roads:
        assert pickle.loads(pickle.dumps(roads)) == roads
        assert (roads.client.url, roads.streets.folder.parent) == (town_roads.client.url, tmp_path)
    assert all(path.name.startswith("streets") for path in tmp_path.iterdir())


def test_what_a_killed_build_left_is_not_trusted(tmp_path):
    (tmp_path / "graph.partial").mkdir()
    (tmp_path / "graph.partial" / "half").touch()
    folder = once(tmp_path / "graph", lambda draft: (draft / "whole").touch())
    assert [path.name for path in folder.iterdir()] == ["whole"]


def test_a_cache_that_cannot_be_written_says_how_to_move_it(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(RoadError, match="XDG_CACHE_HOME"):
        obtain_engine(tmp_path / "file")


def test_an_engine_that_cannot_be_downloaded_says_so(tmp_path, monkeypatch):
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", str(tmp_path))
    monkeypatch.setenv("UV_OFFLINE", "1")
    with pytest.raises(RoadError, match="cannot install osrm-bindings"):
        obtain_engine(tmp_path)
