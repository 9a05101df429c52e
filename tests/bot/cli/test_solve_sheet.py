import json
from io import BytesIO

import pytest
from openpyxl import Workbook
from typer.testing import CliRunner

from bot.cli import app

SHEET = "name,lat,lon,face shields,ear savers\nNúria,41.39,2.16,20,5\nIñaki,41.41,2.18,3,\n"
ORIGIN = "--origin", "41.40,2.19"


@pytest.fixture
def solve(tmp_path):
    def solve(content, *options, name="makers.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        quick = ["--method", "paper", "--noise", "none", "--iterations", "2", "--json"]
        return CliRunner().invoke(app, ["solve", str(path), *quick, *options])

    return solve


def plan(result):
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)


def visited(result):
    return {stop for route in plan(result)["routes"] for stop in route["stops"]}


def workbook(text):
    book, file = Workbook(), BytesIO()
    for line in text.splitlines():
        book.active.append(line.split(","))
    book.save(file)
    return file.getvalue()


def test_a_sheet_is_planned_with_names_for_ids_and_1_for_each_item(solve):
    result = solve(SHEET, *ORIGIN)
    assert (visited(result), plan(result)["reward"]) == ({"Núria", "Iñaki"}, 28)


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (SHEET.replace(",", ";").replace(".", ",").encode("cp1252"), "makers.csv"),
        (SHEET.replace(",", "\t").encode("utf-16"), "makers.txt"),
        ("[March]\n\n" + SHEET.replace("name", "NOM").replace("face shields", "Viseres"), "a.csv"),
        (workbook(SHEET), "makers.xlsx"),
    ],
    ids=["semicolons", "utf-16", "title", "xlsx"],
)
def test_however_it_was_saved_the_plan_is_the_same(solve, content, name):
    assert plan(solve(content, *ORIGIN, name=name)) == plan(solve(SHEET, *ORIGIN))


def test_options_give_the_rest_of_the_day(solve):
    options = "--destination", "41.42, 2.14", "--drivers", "2", "--limit", "90", "--service", "50"
    routes = plan(solve(SHEET, *ORIGIN, *options))["routes"]
    assert [len(route["stops"]) for route in routes] == [1, 1]
    assert all(50 < route["minutes"] < 90 for route in routes)


def test_items_take_values_by_any_name_and_new_items_can_be_named(solve):
    assert plan(solve(SHEET, *ORIGIN, "--value", "visera=2,5"))["reward"] == 23 * 2.5 + 5
    food = SHEET.replace("ear savers", "kg")
    assert plan(solve(food, *ORIGIN, "--value", "rice=10", "--column", "rice=kg"))["reward"] == 73


def test_a_reward_column_is_the_reward_and_without_goods_each_maker_counts_1(solve):
    assert plan(solve("name,lat,lon,reward\nAna,41.39,2.16,7.5\n", *ORIGIN))["reward"] == 7.5
    bare = solve("name,lat,lon\nAna,41.39,2.16\nAna,41.41,2.18\n", *ORIGIN)
    assert (visited(bare), plan(bare)["reward"]) == ({"Ana (row 2)", "Ana (row 3)"}, 2)
    assert "every maker counts 1" in bare.stderr
    nameless = solve("lat,lon\n41.39,2.16\n41.41,2.18\n", *ORIGIN)
    assert visited(nameless) == {"Maker (row 2)", "Maker (row 3)"}


def test_bad_rows_are_named_and_the_rest_are_planned(solve):
    sheet = (
        SHEET.replace("savers", "savers,address") + "Pau,41.4,2.1,many,\nEva,,,4,,Carrer Nou 3\n"
    )
    result = solve(sheet, *ORIGIN)
    assert visited(result) == {"Núria", "Iñaki"}
    assert 'Row 4: "many"' in result.stderr
    assert [each["id"] for each in plan(result)["skipped"]] == ["Eva"]


def test_a_column_in_doubt_is_asked_about_in_the_words_of_the_option(solve):
    sheet = "name,lat,lon,quantity\nAna,41.39,2.16,4\n"
    assert "--column face_shield=quantity" in solve(sheet, *ORIGIN).stderr
    assert plan(solve(sheet, *ORIGIN, "--column", "face_shield=quantity"))["reward"] == 4


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (SHEET, [], "makers.csv: a spreadsheet needs --origin"),
        (SHEET, ["--origin", "the workshop"], "--origin: expected latitude and longitude"),
        (SHEET, [*ORIGIN, "--value", "visor"], "--value visor: expected a name, then ="),
        (SHEET, [*ORIGIN, "--value", "visor=1,000"], "--value visor: expected a number"),
        (SHEET, [*ORIGIN, "--value", "rice=2"], "--value rice: no column holds it"),
        (SHEET, [*ORIGIN, "--column", "lat=north"], 'There is no "north"'),
        (SHEET, [*ORIGIN, "--drivers", "-1"], "drivers: should be greater than or equal to 0"),
        ("name,address\nAna,Carrer Nou 3\n", ORIGIN, "no row has coordinates"),
        ("name,lat,lon,visors\nAna,41.39,2.16,-2\n", ORIGIN, "no row can be used. Row 2"),
    ],
)
def test_bad_input_exits_2_with_one_message(solve, content, options, message):
    result = solve(content, *options)
    assert (result.exit_code, result.stdout) == (2, "")
    [line] = result.stderr.splitlines()
    assert message in line
