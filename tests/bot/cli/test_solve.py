import json
import subprocess
import sys

import pytest
from typer.testing import CliRunner

from bot.cli import app

DAY = {
    "origin": {"lat": 41.4066, "lon": 2.1945},
    "destination": {"lat": 41.42805, "lon": 2.14345},
    "drivers": 6,
    "max_minutes": 300,
    "service_minutes": 7,
    "stops": [{"id": "m1", "lat": 41.39, "lon": 2.16, "reward": 120}],
    "travel_minutes": [[0, 7.1, 9.9], [7.4, 0, 8.2], [10.3, 8.8, 0]],
}


@pytest.fixture
def solve(tmp_path):
    def solve(*options, **changes):
        path = tmp_path / "day.json"
        path.write_text(json.dumps(DAY | changes))
        return CliRunner().invoke(app, ["solve", str(path), "--iterations", "5", *options])

    return solve


def test_json_is_one_object_and_nothing_else(solve):
    plan = json.loads(solve("--json").stdout)
    assert (plan["reward"], plan["reliability"], plan["skipped"]) == (120, 1, [])
    [route] = plan["routes"]
    assert route["stops"] == ["m1"]
    assert route["minutes"] == route["expected_minutes"] == pytest.approx(7.1 + 7 + 8.2)
    assert not {"greedy", "bds"} & plan.keys()


def test_the_paper_method_adds_greedy_and_bds_in_the_same_shape(solve):
    plan = json.loads(solve("--json", "--method", "paper").stdout)
    assert plan["greedy"].keys() == plan["bds"].keys() == plan.keys() - {"greedy", "bds"}


def test_the_paper_table_shows_three_solutions_side_by_side(solve):
    output = solve("--method", "paper", "--noise", "none").stdout
    rows = [" ".join(line.split()) for line in output.splitlines()]
    assert "Greedy BDS BSS" in rows
    assert "Deterministic total time 22.30 22.30 22.30" in rows
    assert "1 1 22.3 22.3 300 100.0% m1" in rows


def test_an_id_is_shown_as_text(solve):
    stop = DAY["stops"][0] | {"id": "[/b]:smile:\x1b"}
    output = solve(stops=[stop]).stdout
    assert "[/b]:smile:" in output
    assert "\x1b" not in output


def test_an_empty_plan_says_why_and_is_no_error(solve):
    result = solve(drivers=0)
    assert result.exit_code == 0
    assert "No routes. There are no drivers." in result.stdout


@pytest.mark.parametrize(
    ("options", "changes", "message"),
    [
        ([], {"max_minutes": -1}, "day.json: max_minutes: should be greater than or equal to 0"),
        (["--reliability", "95"], {}, "reliability: should be less than or equal to 1"),
        (["--seconds", "nan"], {}, "seconds: should be a finite number"),
    ],
)
def test_bad_input_exits_2_with_one_message(solve, options, changes, message):
    result = solve("--json", *options, **changes)
    assert (result.exit_code, result.stdout) == (2, "")
    [line] = result.stderr.splitlines()
    assert line.endswith(message)


def test_a_missing_file_is_named(tmp_path):
    result = CliRunner().invoke(app, ["solve", str(tmp_path / "absent.json")])
    assert result.exit_code == 2
    assert "absent.json: cannot read it: no such file" in result.stderr


@pytest.mark.parametrize(("module", "heavy"), [("bot.cli", "numpy"), ("solver", "numba")])
def test_importing_stays_light(module, heavy):
    check = f"import sys, {module}; sys.exit({heavy!r} in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check]).returncode == 0
