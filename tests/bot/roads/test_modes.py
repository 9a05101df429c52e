"""Bicycles and walkers on the real OSRM."""

from contextlib import closing

import numpy as np
import pytest

from bot.roads.atlas import Atlas
from bot.roads.mapfile import MapFile
from bot.roads.osrm.modes import ModeServers
from bot.roads.travel import with_road_times
from solver import Day, Driver, Stop
from tests.fixtures.town_map import corner

# Row 1 is one-way eastwards, and the sea is far from every road.
HOMES = {"east": corner(6, 1), "sea": corner(31, 12), "west": corner(2, 1)}
DAY = Day(
    origin=corner(0, 0),
    destination=corner(20, 20),
    drivers=[Driver(id=mode, mode=mode) for mode in ("bicycle", "foot")],
    max_minutes=200,
    stops=[Stop(id=name, **dict(home), reward=1) for name, home in HOMES.items()],
)


@pytest.fixture(scope="module")
def atlas(town_roads, town_map, road_cache):
    with closing(ModeServers(MapFile.at(town_map), road_cache)) as servers:
        yield Atlas(town_roads, servers=servers)


def test_a_mode_is_on_estimates_until_its_own_roads_are_built(atlas):
    before = with_road_times(DAY, atlas.all_roads.client)
    assert (before.estimated_modes, before.day.foot_minutes) == (["bicycle", "foot"], None)
    atlas.prepare(["car", "bicycle", "foot"], seconds=120)
    after = with_road_times(DAY, atlas.all_roads.client)
    car, bicycle, foot = (after.day.minutes_by(mode) for mode in ("car", "bicycle", "foot"))
    assert (after.estimated_modes, [each.id for each in after.skipped]) == ([], ["sea"])
    assert car[0, -1] < bicycle[0, -1] < foot[0, -1] < np.inf
    # 400 m at OSRM's 5 km/h, and a walker minds no one-way sign.
    assert [foot[1, 2], foot[2, 1]] == pytest.approx([4.8, 4.8], abs=0.2)
    assert car[1, 2] > 1.2 * car[2, 1]


def test_a_map_that_cannot_be_built_for_a_mode_leaves_it_on_estimates(town_map, tmp_path, caplog):
    (blocked := tmp_path / "not a folder").touch()
    with closing(ModeServers(MapFile.at(town_map), blocked)) as servers:
        servers.prepare(["foot"], seconds=60)
        assert servers.clients == {}
    assert "No foot times" in caplog.text
