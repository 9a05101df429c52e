"""A column is known by evidence or asked about, never guessed."""

import pytest

from bot.roads.places import Place
from bot.sheets import SheetError, SheetQuestion, write_workbook

BARCELONA = Place(41.39, 2.17)
HOME = (41.39, 2.16)


def position(sheet):
    [row] = sheet.rows
    return row.lat, row.lon


def question(read, text, **options):
    with pytest.raises(SheetQuestion) as asked:
        read(text, **options)
    return asked.value.field, asked.value.candidates


@pytest.mark.parametrize("values", ["41.39,2.16", "2.16,41.39"])
def test_x_and_y_follow_the_community_or_else_the_answer(read, values):
    text = f"name,x,y\nAna,{values}"
    assert position(read(text, near=BARCELONA)) == HOME
    assert question(read, text) == ("lat", ("x", "y"))
    assert question(read, text, near=Place(-33.9, 151.2)) == ("lat", ("x", "y"))
    assert position(read(text, columns={"lat": "X" if values.startswith("41") else "Y"})) == HOME


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("name,utm_x,utm_y,geo_x,geo_y\nAna,429770,4582390,2.16,41.39", HOME),
        ("name,utm_x,utm_y,geo_x,geo_y\nAna,429770,4582390,41.39,2.16", HOME),
        ("name,UTM X,UTM Y,X,Y\nAna,346000,6297000,-70.66,-33.45", (-33.45, -70.66)),
        ("name,x,y\nAna,-99.13,19.43", (19.43, -99.13)),
        ("name,x,y\nAna,19.43,-99.13", (19.43, -99.13)),
    ],
)
def test_x_and_y_follow_evidence_in_the_file(read, text, expected):
    assert position(read(text)) == expected


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Coordenadas", "41.39, 2.16"),
        ("Ubicació", "41,39 2,16"),
        ("lon/lat", "2.16, 41.39"),
        ("WKT", "POINT (2.16 41.39)"),
        ("address", "https://www.google.com/maps?q=41.39,2.16"),
        ("Click here", "https://www.google.com/maps/place/x/@41.5,2.3,15z/data=!3d41.39!4d2.16"),
        ("lat;lon", "41°23'24\"N;2°9'36\"E"),
        ("lat;lon", "41.39, 2.16;"),
    ],
)
def test_other_ways_to_write_a_position(read, header, cells):
    sheet = read(f"name;{header}\nAna;{cells}")
    assert (position(sheet), sheet.rows[0].address) == (HOME, "")


def test_an_address_alone_is_kept_whole_with_no_position(read):
    text = "Nº;Nom;Cognoms;Carrer;Número;Pis;Població\n1;Ana;Puig;Major;5;3r 2a;Vic"
    [row] = read(text).rows
    assert (row.name, row.lat, row.door_notes) == ("Ana Puig", None, "Major, 5, Vic · 3r 2a")


@pytest.mark.parametrize(
    ("text", "field", "candidates"),
    [
        ("Responsable,barri,lat,lon\nAna,Sants,41.39,2.16", "name", ("Responsable", "barri")),
        ("name,name,lat,lon\nAna,Pau,41.39,2.16", "name", ("name (A)", "name (B)")),
        ("name,north,east\nAna,41.391,2.162", "lat", ("north", "east")),
        ("name,lat,east\nAna,41.391,2.162", "lon", ("east",)),
        ("name;casa\nAna;41.39, 2.16", "location", ("casa",)),
        ("name,on vius\nAna,Sol 3", "address", ("on vius",)),
        ("name,address,viseras rotas\nAna,Sol 3,4", "stock:face_shield", ("viseras rotas",)),
        ("name,address,ear savrs\nAna,Sol 3,4", "stock:ear_saver", ("ear savrs",)),
        ("name,address,Cantidad\nAna,Sol 3,4", "stock:face_shield", ("Cantidad",)),
        (
            "name,address,viseras,pantallas\nAna,Sol 3,4,5",
            "stock:face_shield",
            ("viseras", "pantallas"),
        ),
    ],
)
def test_a_doubt_is_asked_and_answers_end_it(read, text, field, candidates):
    assert question(read, text) == (field, candidates)
    answers = {}
    for _ in range(4):
        try:
            sheet = read(text, columns=answers)
            break
        except SheetQuestion as asked:
            answers[asked.field] = asked.candidates[0]
    assert (sheet.columns[field], len(sheet.rows)) == (candidates[0], 1)


def test_a_declined_or_unknown_column_is_named_as_ignored(read):
    text = "name,address,viseras rotas,printer,spare\nAna,Sol 3,4,Prusa,"
    sheet = read(text, columns={"stock:face_shield": ""})
    assert (sheet.rows[0].stock, sheet.ignored_columns) == ({}, ["viseras rotas", "printer"])


def test_a_bare_quantity_needs_no_question_with_one_item_or_none(read):
    text = "id,lat,lon,quantity\nm1,41.39,2.16,4"
    assert read(text, items={"box": []}).rows[0].stock == {"box": 4}
    assert read(text, items={}).rows[0].reward == 4


@pytest.mark.parametrize(
    ("answers", "code"),
    [
        ({"name": "alias"}, "unknown_column"),
        ({"colour": "name"}, "unknown_field"),
        ({"lat": "lat", "lon": "lat"}, "column_reused"),
    ],
)
def test_a_wrong_answer_is_refused(read, answers, code):
    with pytest.raises(SheetError) as refusal:
        read("name,lat,lon\nAna,41.39,2.16", columns=answers)
    assert refusal.value.code == code


def test_a_question_is_never_asked_twice(read):
    tabs = {h: [[h, "address", "viseras"], ["Ana", "Sol 3", 1]] for h in ("Alias", "Sobrenom")}
    sheet = read(write_workbook(tabs), columns={"name": "Alias"})
    assert [row.tab for row in sheet.rows] == ["Alias"]
    assert [(problem.tab, problem.code) for problem in sheet.problems] == [
        ("Sobrenom", "unclear_tab")
    ]


def test_a_column_given_as_one_answer_is_not_offered_for_another(read):
    text = "lat,latitude,address\nnorth,south,Sol 3"
    assert question(read, text, columns={"lat": "lat"}) == ("name", ("latitude",))
