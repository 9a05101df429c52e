import json
from datetime import date, datetime, time, timedelta

import numpy as np
import pytest
from typer.testing import CliRunner

from bot.cli import app

HEADER = "driver,time,lat,lon"
FIRST = date(2022, 5, 12)


def stops(driver, day, gaps, start=time(9)):
    at = datetime.combine(FIRST + timedelta(day), start)
    return [
        f"{driver},{at + timedelta(minutes=int(after)):%Y-%m-%d %H:%M},41.{400 + 3 * n},2.17"
        for n, after in enumerate(np.cumsum([0, *gaps]))
    ]


def weeks(days, slower_from=None):
    rng, rows = np.random.default_rng(0), []
    for day in range(days):
        for driver, pace in {"d1": 8, "d2": 10, "d3": 10, "d4": 13}.items():
            pace *= 1.5 if slower_from is not None and day >= slower_from else 1
            gaps = pace * rng.lognormal(0, 0.1) * rng.lognormal(0, 0.3, 10)
            rows += stops(driver, day, np.minimum(gaps, 44))
    return rows


@pytest.fixture
def run(tmp_path):
    def backtest(content, *flags):
        path = tmp_path / "stops.csv"
        text = content if isinstance(content, str) else "\n".join([HEADER, *content])
        path.write_text(text, encoding="utf-8")
        return CliRunner().invoke(app, ["backtest", str(path), *flags])

    return backtest


@pytest.fixture
def rounds(run):
    return lambda content, *flags: json.loads(run(content, "--json", *flags).stdout)["rounds"]


def test_rounds_are_cut_at_long_gaps_and_midnight_and_come_in_order_of_start(rounds):
    rows = [
        *stops("late", 0, [10] * 14, time(22, 55)),  # six legs, one over midnight, then seven
        *stops("paused", 0, [45, *[5] * 5, 46, *[5] * 5]),
        *stops("short", 0, [10] * 5),
    ]
    found = [(r["driver"], r["start"], r["legs"], r["minutes"]) for r in rounds(rows[::-1])]
    assert found == [
        ("paused", "2022-05-12T09:00", 6, 70),
        ("late", "2022-05-12T22:55", 6, 60),
        ("late", "2022-05-13T00:05", 7, 70),
    ]
    assert rounds(rows, "--longest-gap", "46")[0]["legs"] == 12


def test_quotes_hold_and_follow_each_driver(run):
    result = json.loads(run(weeks(50), "--json").stdout)
    assert result["held"] == pytest.approx({"0.8": 0.8, "0.95": 0.95}, abs=0.06)
    within = [each["minutes"] <= each["bounds"]["0.95"] for each in result["rounds"]]
    assert result["held"]["0.95"] == pytest.approx(np.mean(within))
    quick, *_, slow = (each["bounds"]["0.95"] for each in result["rounds"][-4:])
    assert slow / quick == pytest.approx(13 / 8, rel=0.15)


def test_no_round_is_quoted_from_its_own_date_or_a_later_one(rounds):
    before, after = ([r["bounds"] for r in rounds(weeks(6, day))] for day in (None, 4))
    assert before[:20] == after[:20]
    assert all(a["0.95"] < b["0.95"] for a, b in zip(before[20:], after[20:], strict=True))


def test_the_summary_names_no_driver(run):
    text = run(weeks(8)).stdout
    assert "From 2022-05-12 to 2022-05-19" in text
    assert [line.split()[-3] for line in text.splitlines()[-2:]] == ["32", "8"]
    assert "d1" not in text


def test_stops_that_make_no_round_are_no_error(run):
    assert "No rounds to replay" in run(stops("d1", 0, [5])).stdout
    empty = {"rounds": [], "held": {"0.8": None, "0.95": None}}
    assert json.loads(run(stops("d1", 0, [5]), "--json").stdout) == empty


@pytest.mark.parametrize(
    "written", ["%d/%m/%Y %H:%M", "%m/%d/%y %I:%M %p", "%Y/%m/%d %H:%M:%S", "%Y-%m-%dT%H:%M+02:00"]
)
def test_a_spreadsheets_own_spelling_reads_the_same(rounds, written):
    rows = stops("d1", 0, [40] * 7) + stops("d1", 1, [9] * 6)
    lines = ["\ufeffRounds of May", "", "Longitude;Latitude;Note;Time;Driver"]
    for driver, at, lat, lon in (row.split(",") for row in rows):
        at = datetime.fromisoformat(at).strftime(written)
        lines.append(f"{lon};{lat};;{at};{driver}".replace(".", ","))
    assert rounds("\r\n".join(lines)) == rounds(rows)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        ([], "no rows under its header"),
        ("driver,time,lat\nd,2022-05-12 09:00,41", 'No column is called "lon"'),
        (f"{HEADER},time\nd,2022-05-12 09:00,41,2,3", 'two columns are called "time"'),
        (["d,2022-05-12,41,2"], 'Row 2: "2022-05-12" under "time" is not a date and time'),
        (["d,2022-02-30 09:00,41,2"], "is not a date and time"),
        (["d,01/02/2022 09:00,41,2"], "its day or its month first"),
        (["d,2022-05-12 09:00,41,2", "d,2022-05-12 09:10Z,41,2"], "with and without a zone"),
        (["d,2022-05-12 09:00,126.5,43"], '"126.5" under "lat" is not a number of degrees'),
        (["d,2022-05-12 09:00,41,nan"], 'under "lon"'),
        ([",2022-05-12 09:00,41,2"], 'Row 2: "driver" is empty'),
        (["d,2022-05-12 09:00,41,4,2,17"], "more cells than the header"),
        (['"d,2022-05-12 09:00,41,2'], "never closed"),
        ("%PDF-1.7", "a .pdf file"),
        pytest.param(["d,t,1,2"] * 100_001, "more than 100,000 rows", id="too long"),
        pytest.param("x" * 11 * 2**20, "larger than 10 MB", id="too large"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(run, content, cause):
    result = run(content, "--json")
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["missing.csv"], "Cannot read missing.csv"),
        (["--longest-gap", "0"], "above 0"),
        (["--longest-gap", "nan"], "above 0"),
        ([], "There is no database"),
    ],
)
def test_other_faults_are_named(tmp_path, words, cause):
    result = CliRunner().invoke(app, ["backtest", *words], env={"RECULL_DB": str(tmp_path / "db")})
    assert (result.exit_code, cause in result.stderr) == (2, True)
