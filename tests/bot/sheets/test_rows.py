"""Bad rows are named, the rest go in, and each maker is counted once."""

import pytest

from bot.roads.places import Place

TOP = "name,lat,lon,viseras,reward\nAna,41.39,2.16,1,1\n"
LAST = "Joan,41.41,2.18,3,3\n"


@pytest.mark.parametrize(
    ("line", "code"),
    [
        (",41.4,2.17,2,2", "no_name"),
        ("Pau,,,2,2", "no_place"),
        ("Pau,41.4,,2,2", "half_place"),
        ("Pau,41.385.693,2.17,2,2", "bad_place"),
        ("Pau,414,2.17,2,2", "bad_place"),
        ("Pau,0,0,2,2", "bad_place"),
        ("Pau,inf,2.17,2,2", "bad_place"),
        ("Pau,41.4,2.17,-2,2", "bad_quantity"),
        ("Pau,41.4,2.17,+2,2", "bad_quantity"),
        ("Pau,41.4,2.17,2.5,2", "bad_quantity"),
        ("Pau,41.4,2.17,10-15,2", "bad_quantity"),
        ("Pau,41.4,2.17,600123456,2", "bad_quantity"),
        ("Pau,41.4,2.17,2.000,2", "ambiguous_number"),
        ("Pau,41.4,2.17,2,high", "bad_reward"),
        ("Pau,41,4,2,17,2,2", "extra_cells"),
        ("Pau,41,4,2,17,,", "extra_cells"),
        ('"Pau,41.4,2.17,2,2', "open_quote"),
        ("P" * 5000 + ",41.4,2.17,2,2", "too_long"),
        ("ANA,41.39,2.16,9,1", "conflict"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_row_is_named_and_the_rest_go_in(read, line, code):
    sheet = read(f"{TOP}{line}\n{LAST}")
    assert [row.name for row in sheet.rows] == ["Ana", "Joan"]
    assert [(problem.code, str(problem)[:6]) for problem in sheet.problems] == [(code, "Row 3:")]


def test_an_empty_cell_is_not_zero(read):
    sheet = read("name,address,viseras,salvaorejas\nAna,Sol 3,0,\nPau,Sol 4,-,5")
    assert [row.stock for row in sheet.rows] == [{"face_shield": 0}, {"ear_saver": 5}]


def test_the_files_decimal_mark_settles_a_reward(read):
    assert read("name;lat;lon;reward\nAna;41,39;2,16;1.200").rows[0].reward == 1200
    assert read("name;lat;lon;reward\nAna;41.39;2.16;1.200").rows[0].reward == 1.2
    assert read("name;address;reward\nAna;Sol 3;1.200").problems[0].code == "ambiguous_number"


def test_swapped_coordinates_are_put_right_with_a_warning(read):
    among_others = read(f"{TOP}Pau,2.17,41.4,2,2\n{LAST}")
    alone = read("name,lat,lon\n\nPau,2.17,41.4", near=Place(41.39, 2.17))
    for sheet in (among_others, alone):
        assert [(row.lat, row.lon) for row in sheet.rows if row.name == "Pau"] == [(41.4, 2.17)]
        assert [(warning.row, warning.code) for warning in sheet.warnings] == [(3, "swapped")]


def test_a_key_outlasts_new_stock_a_new_order_and_new_spelling(read):
    key = read("name,lat,lon,viseras\nNúria Martí,41.39,2.16,1").rows[0].key
    later = read("nom;lat;lon\nNúria Martí;41,5;2,16\nNURIA  MARTI;41,390000;2,16")
    assert [row.key == key for row in later.rows] == [False, True]


def test_ids_are_kept_as_written_and_repeats_are_folded(read):
    lines = ["007,Ana,Sol 3,a", "007,Ana,Sol 3,b", "8,,Sol 4,c", "1.23E+11,Pau,Sol 5,d"]
    sheet = read("\n".join(["Codi,name,address,other", *lines]))
    assert [(row.key, row.name) for row in sheet.rows] == [("007", "Ana"), ("8", "8")]
    assert (sheet.repeats, [problem.code for problem in sheet.problems]) == (1, ["bad_id"])


def test_a_telegram_id_is_a_number_and_belongs_to_one_maker(read):
    sheet = read("name,address,Telegram ID\nAna,Sol 3,7\nPau,Sol 4,@pau\nJoan,Sol 5,7")
    assert [row.telegram_id for row in sheet.rows] == [7, None]
    assert [p.code for p in sheet.warnings + sheet.problems] == ["bad_telegram_id", "conflict"]


def test_a_maker_may_be_called_total(read):
    sheet = read(TOP + "Total Print,41.4,2.17,2,2\nSuma,41.41,2.18,3,3\nTotal,,,6,6")
    assert ([row.name for row in sheet.rows[1:]], sheet.totals) == (["Total Print", "Suma"], 1)


def test_a_link_without_coordinates_is_not_an_address(read):
    sheet = read("name;ubicación\nAna;https://maps.app.goo.gl/abc\nPau;41,39\nJoan;Major 5")
    assert [problem.code for problem in sheet.problems] == ["bad_place", "bad_place"]
    assert [(row.address, row.lat) for row in sheet.rows] == [("Major 5", None)]
