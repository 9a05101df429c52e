import json

import pytest
from PIL import Image
from typer.testing import CliRunner

from bot.cli import app
from tests.bot.roads.relay import relay
from tests.bot.roads.town_days import town_day
from tests.fixtures.osrm import road_cache, town_map, town_roads  # noqa: F401

DAY = town_day({"town": (4.5, 4), "sea": (5, -9), "beach": (5, -3)})


@pytest.fixture
def solve(tmp_path, monkeypatch, request):
    monkeypatch.setenv("XDG_CACHE_HOME", str(request.getfixturevalue("road_cache").parent))

    def solve(*options, text=None):
        path = tmp_path / "day.json"
        path.write_text(text or DAY.model_dump_json())
        quick = ["--method", "paper", "--noise", "none", "--iterations", "2", "--json"]
        return CliRunner().invoke(app, ["solve", str(path), *quick, *map(str, options)])

    return solve


def minutes(result):
    return sum(route["minutes"] for route in json.loads(result.stdout)["routes"])


def test_a_map_and_a_server_give_the_same_plan_on_roads(solve, request):
    on_map = solve("--map", request.getfixturevalue("town_map"))
    assert [(each["id"], each["code"]) for each in json.loads(on_map.stdout)["skipped"]] == [
        ("sea", "off_road")
    ]
    assert "Over 100 m from a road, but planned: beach." in on_map.stderr
    assert (
        on_map.stdout
        == solve("--osrm-url", request.getfixturevalue("town_roads").client.url).stdout
    )


def test_slowdown_applies_only_when_asked_for(solve):
    assert minutes(solve("--slowdown", 1.3)) == pytest.approx(1.3 * minutes(solve()))


def test_a_failing_server_gives_a_plan_on_estimates_and_says_so(solve):
    with relay(script=[(404, b"")]) as server:
        result = solve("--osrm-url", server.url)
    assert json.loads(result.stdout)["roads_fallback"] == "engine_failed"
    assert minutes(result) == minutes(solve())
    assert "Planning on estimates, not on roads" in result.stderr


def test_the_paper_method_draws_bds_beside_bss(solve, tmp_path):
    assert solve("--plot", tmp_path / "plan.png").exit_code == 0
    with Image.open(tmp_path / "plan.png") as picture:
        assert picture.width > 2 * 1280


@pytest.mark.parametrize(
    ("options", "text", "message"),
    [
        (["--map", "absent.osm.pbf"], None, "absent.osm.pbf: cannot read the map"),
        (["--osrm-url", "localhost"], None, "should look like http://localhost:5000"),
        (["--plot", "plan.svg"], None, "should end in .png"),
        (["--plot", "absent/plan.png"], None, "there is no folder absent"),
        (["--slowdown", "0"], None, "slowdown: should be greater than 0"),
        (["--map", "any"], "n 2\nm 1\ntmax 1\n0 0 0\n1 1 0", "instance is on no map"),
        (["--origin", "1,1"], "n 2\nm 1\ntmax 1\n0 0 0\n1 1 0", "depots cannot be moved"),
    ],
)
def test_bad_options_exit_2(solve, options, text, message):
    result = solve(*options, text=text)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
