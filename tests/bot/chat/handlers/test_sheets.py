import io

import openpyxl

SHEET = (
    "Nombre;Latitud;Longitud;Viseras;Notas\r\n"
    "Taller Ñ;41,40;2,16;12;=1+1\r\n"
    "Escola;41,41;2,17;7;\r\n"
    "Mal;norte;2,17;7;\r\n"
    "Lejos;40,41;-3,70;7;\r\n"
).encode("cp1252")


def stocks(town):
    return [maker["stock"] for maker in town.status()["makers"]]


def imported(town, name="makers.csv", data=SHEET):
    town.boss.upload(name, data)
    return town.boss.tap("Import")


def test_a_sheet_is_previewed_then_imported_and_bad_rows_are_named(town):
    preview = town.boss.upload("makers.csv", SHEET)
    assert "New: 2 · Updated: 0" in preview
    assert "Taller Ñ: new, 12 face shields" in preview
    assert "Row 4: “norte" in preview
    assert "Row 5: the place is outside our area" in preview
    assert stocks(town) == []
    assert "Imported 2 makers" in town.boss.tap("Import")
    assert stocks(town) == [{"face_shield": 12}, {"face_shield": 7}]
    assert "This file changes nothing" in town.boss.upload("again.csv", SHEET)


def test_a_maker_without_telegram_is_planned_updated_and_can_claim_the_record(town):
    imported(town)
    town.boss.say("/maker escola: +3 shields")
    driver = town.driver(shift="tomorrow 9-13")
    town.cutoff()
    assert "Escola · 10 face shields" in driver.news()
    code, owner = town.code("Escola"), town.stranger("Owner")
    owner.say(f"/start {code}")
    assert "A driver collects 10 face shields" in owner.say("/stock")
    assert len(stocks(town)) == 2
    assert "has been used" in town.stranger().say(f"/start {code}")


def test_a_member_who_claims_a_record_ends_up_with_one(town):
    imported(town)
    member = town.maker(report="3 ear savers")
    member.say(f"/start {town.code('Escola')}")
    assert stocks(town) == [{"face_shield": 12}, {"ear_saver": 3, "face_shield": 7}]


def test_two_sheets_that_both_number_from_one_do_not_overwrite_each_other(town):
    imported(town, data=b"id,name,lat,lon,visors\n1,North,41.42,2.16,5\n")
    other = b"id,name,lat,lon,visors\n1,South,41.38,2.15,9\n"
    imported(town, data=other)
    assert stocks(town) == [{"face_shield": 5}, {"face_shield": 9}]
    assert "changes nothing" in town.boss.upload("other.csv", other)


def test_an_unclear_column_is_asked_about(town):
    assert "Which column" in town.boss.upload("m.csv", b"aaa,bbb,lat,lon\nOne,Two,41.4,2.16\n")
    assert "Two: new" in town.boss.tap("bbb")


def test_a_file_that_is_no_sheet_says_what_to_do(town):
    assert "Save the table as .xlsx or CSV" in town.boss.upload("list.pdf", b"%PDF-1.7 ...")


def test_an_export_holds_no_formula_and_imports_again_unchanged(town):
    imported(town)
    town.maker("=HYPERLINK(1)", "4 shields")
    driver = town.driver(shift="tomorrow 9-13")
    town.cutoff()
    town.go_to("09:00", days=1)
    driver.say("/done")
    town.boss.say("/export")
    data = town.boss.phone.inbox[-1].document
    book = openpyxl.load_workbook(io.BytesIO(data))
    assert {tab.title: tab.max_row for tab in book} == {"makers": 4, "plans": 4, "collections": 2}
    cells = [cell for tab in book for row in tab for cell in row]
    assert {"=1+1", "=HYPERLINK(1)"} <= {cell.value for cell in cells}
    assert all(cell.data_type != "f" for cell in cells)
    assert "changes nothing. Already up to date: 3" in town.boss.upload("export.xlsx", data)
