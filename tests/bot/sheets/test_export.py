import io
import zipfile
from dataclasses import fields
from datetime import datetime
from zoneinfo import ZoneInfo

from hypothesis import example, given
from hypothesis import strategies as st
from openpyxl import load_workbook

from bot.sheets import Maker, maker_table, write_workbook
from bot.sheets.cells import clean

ITEMS = {"face_shield": ["visera"], "box": [], "boxes": [], "notes": []}
HISTORY = [["name", "lat", "lon", "face_shield"], ["Somebody", 41.0, 2.0, 5]]

texts = st.text(max_size=12).map(clean)
makers = st.builds(
    lambda place, **rest: Maker(lat=place[0], lon=place[1], **rest),
    key=st.integers(1, 10**13).map(str),
    name=texts.map(lambda text: " ".join(text.split())).filter(bool),
    place=st.just((None, None)) | st.tuples(*(st.floats(low, low + 1) for low in (41, -0.5))),
    notes=texts,
    phone=texts,
    telegram_id=st.none() | st.integers(1, 2**52 - 1),
    stock=st.dictionaries(st.sampled_from(list(ITEMS)), st.integers(0, 10**6)),
)


@given(st.lists(makers, max_size=4, unique_by=(lambda m: m.key, lambda m: m.telegram_id)))
@example([Maker(key="1", name="=1+1", notes="a\nb", phone="+34 600")])
@example([Maker(key="1", name="Total", notes="_x0041_"), Maker(key="2", name="Nan", phone="-")])
def test_an_export_imports_again_unchanged(read, given):
    tabs = {"makers": maker_table(given, ITEMS), "plans": HISTORY, "collections": HISTORY}
    sheet = read(write_workbook(tabs), "export.xlsx", items=ITEMS)
    again = [Maker(**{f.name: getattr(row, f.name) for f in fields(Maker)}) for row in sheet.rows]
    assert (again, sheet.problems, sheet.ignored_columns) == (given, [], [])


def test_text_never_becomes_a_formula():
    typed = ["=1+1", "+34 600", "-2+3", "@SUM(A1)", "\t=1", "#REF!", "\x00=1\x1b\ud800\uffff"]
    data = write_workbook({"a/b": [["=head"], *([text] for text in typed)]})
    cells = [cell for [cell] in load_workbook(io.BytesIO(data))["a b"]]
    assert [cell.value for cell in cells] == ["=head", *typed[:-1], "=1"]
    assert {cell.data_type for cell in cells} == {"s"}
    assert b"<f>" not in zipfile.ZipFile(io.BytesIO(data)).read("xl/worksheets/sheet1.xml")


def test_numbers_and_times_keep_their_type_and_columns_fit():
    noon = datetime(2026, 12, 20, 12, tzinfo=ZoneInfo("Europe/Madrid"))
    data = write_workbook({"a": [["n", "at", "notes"], [5, noon, "x" * 500]]})
    sheet = load_workbook(io.BytesIO(data))["a"]
    assert (sheet["A2"].value, sheet["B2"].value) == (5, noon.replace(tzinfo=None))
    assert [sheet.column_dimensions[letter].width for letter in "ABC"] == [8, 21, 50]
