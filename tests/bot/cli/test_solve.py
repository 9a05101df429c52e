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
        (["--method", "paper", "--even"], {}, "need --method search"),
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


def row_of(count, **fields):
    """Stops 1 km apart, with estimated times."""
    stops = [{"id": f"m{n}", "lat": 41.4 + n / 111, "lon": 2.16, "reward": 1} for n in range(count)]
    return {"stops": stops, "travel_minutes": None} | fields


def assignments(result):
    return {route["driver"]: set(route["stops"]) for route in json.loads(result.stdout)["routes"]}


def test_options_replace_a_day_files_values(solve):
    [route] = json.loads(solve("--json", "--service", "1", "--slowdown", "2").stdout)["routes"]
    assert route["minutes"] == pytest.approx(2 * (7.1 + 8.2) + 1)


def test_even_shares_what_one_driver_could_do_alone(solve):
    day = row_of(6, drivers=2)
    assert len(assignments(solve("--json", "--iterations", "2000", **day))) == 1
    assert len(assignments(solve("--json", "--iterations", "2000", "--even", **day))) == 2


def test_what_if_shows_what_more_help_would_add(solve):
    day = row_of(2, drivers=1, service_minutes=200)
    output = solve("--what-if", "--noise", "none", "--iterations", "2000", **day).stdout
    rows = [" ".join(line.split()) for line in output.splitlines()]
    assert {"One more driver 1", "30 more minutes each 0"} <= set(rows)


def test_a_must_visit_stop_that_cannot_be_is_named(solve):
    stop = DAY["stops"][0] | {"must_visit": True}
    assert "Must be visited, but cannot: m1." in solve(stops=[stop], max_minutes=12).stdout


def test_an_earlier_plan_keeps_its_assignments_and_those_gone_are_named(solve, tmp_path):
    earlier = {"1": ["m0", "moved"], "2": ["m1"], "3": ["m2"]}
    path = tmp_path / "plan.json"
    path.write_text(json.dumps({"routes": [{"driver": d, "stops": s} for d, s in earlier.items()]}))
    result = solve("--json", "--start", str(path), **row_of(4, drivers=2))
    now = assignments(result)
    assert ("m0" in now["1"], "m1" in now["2"], len(now["1"] | now["2"])) == (True, True, 4)
    assert "not in this day: driver 3, moved." in result.stderr


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{}", "plan.json: not a plan from --json: routes: Field required"),
        ("Reward 3", "plan.json: not a plan from --json: the file: Invalid JSON"),
        ('{"routes": [{"driver": 1, "stops": ["x"]}]}', "none of its stops is in this day"),
    ],
)
def test_a_start_that_is_no_plan_of_this_day_is_refused(solve, tmp_path, text, message):
    (tmp_path / "plan.json").write_text(text)
    result = solve("--start", str(tmp_path / "plan.json"))
    assert result.exit_code == 2
    assert message in result.stderr


def test_the_first_compilation_is_announced_apart_from_the_json(solve, monkeypatch):
    monkeypatch.setattr("bot.cli.solve.run.needs_compiling", lambda: True)
    result = solve("--json")
    assert "Compiling the search" in result.stderr
    assert json.loads(result.stdout)["reward"] == 120


def test_a_terminal_without_accents_still_gets_its_table(tmp_path):
    path = tmp_path / "day.json"
    path.write_text(json.dumps(DAY | {"stops": [DAY["stops"][0] | {"id": "Núria"}]}))
    result = CliRunner(charset="ascii").invoke(app, ["solve", str(path), "--method", "paper"])
    assert result.exit_code == 0
    assert "N?ria" in result.stdout
