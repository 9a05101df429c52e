"""However a table was saved, it reads the same."""

import io
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from bot.sheets import SheetError, SheetQuestion, errors, write_workbook

CLEAN = (
    "name,lat,lon,address,face shields\n"
    "Núria Martí,41.39,2.16,Plaça del Sol 3,1200\n"
    "Òscar Ibáñez,41.4,2.175,Aragó 12 3º 2ª,0\n"
)
SPANISH = CLEAN.replace(",", ";").replace(".", ",")
TABLE = [
    ["name", "lat", "lon", "address", "face shields"],
    ["Núria Martí", 41.39, 2.16, "Plaça del Sol 3", 1200],
    ["Òscar Ibáñez", 41.4, 2.175, "Aragó 12 3º 2ª", 0],
]
HEADER, FIRST, SECOND = CLEAN.splitlines(keepends=True)
ENCODINGS = [
    "utf-8-sig",
    "utf-16",
    "utf-16-le",
    "utf-16-be",
    "utf-32",
    "cp1252",
    "mac_roman",
    "cp850",
]
SAVED = {
    **{encoding: CLEAN.encode(encoding) for encoding in ENCODINGS},
    "mixed encodings": (HEADER + FIRST).encode() + SECOND.encode("cp1252"),
    "one legacy byte": CLEAN.encode().replace("ú".encode(), b"\xfa"),
    "encoded twice": CLEAN.encode().decode("cp1252").encode(),
    "decomposed accents": CLEAN.replace("ú", "u\u0301"),
    "marks everywhere": "\ufeff" + CLEAN.replace("\n", "\n\ufeff").replace(",", ",\ufeff"),
    "semicolons and decimal commas": SPANISH,
    "quoted decimal commas": '"' + SPANISH.strip().replace(";", '","').replace("\n", '"\n"') + '"',
    "tabs": CLEAN.replace(",", "\t"),
    "pipes": CLEAN.replace(",", " | "),
    "declared separator": "sep=~\r\n" + CLEAN.replace(",", "~"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "trailing separators": CLEAN.replace("\n", ",,\r\n"),
    "thousands with a point": SPANISH.replace("1200", "1.200"),
    "thousands with a comma": CLEAN.replace("1200", '"1,200"'),
    "thousands with a space": SPANISH.replace("1200", "1\u202f200,00"),
    "units": CLEAN.replace("1200", "1200 uds."),
    "title": "Makers, Gràcia\nUpdated 3/4/2020\n\n" + SPANISH,
    "empty rows and column": ",,,\n\n," + CLEAN.replace("\n", "\n,,,,,\n,"),
    "totals": CLEAN + "TOTAL,,,,1200\nTotal Gràcia:,,,,1200\nSuma,82.79,4.335,,1200\n",
    "padded with empty rows": CLEAN + ",,,,\r\n" * 200_000,
    "pasted twice": CLEAN + CLEAN,
    "Spanish": "NOMBRE Y APELLIDOS,Latitud,Longitud,Dirección,Nº de viseras\n" + FIRST + SECOND,
    "Catalan": "El teu nom *,Lat.,Long (°),ADREÇA,Nombre de viseres\n" + FIRST + SECOND,
    "programmer's": "fullName,geo_lat,geo_lng,street_address,face_shield\n" + FIRST + SECOND,
    "two-row header": "name,Where,,,face shields\n,lat,lon,address,\n" + FIRST + SECOND,
    "workbook": write_workbook({"Hoja1": TABLE}),
    "workbook with a title": write_workbook({"a": [["Makers"], [], *([None, *r] for r in TABLE)]}),
    "all in column A": write_workbook({"a": [[line] for line in CLEAN.splitlines()]}),
    "every line quoted": "".join(f'"{line}"\n' for line in CLEAN.splitlines()),
    "full-width digits": CLEAN.replace("41.39", "４１．３９"),
    "wrapped name": CLEAN.replace("Núria Martí", '"Núria\r\nMartí"'),
    "cover tab": write_workbook({"Read me": [["Fill in the next tab"]], "b": TABLE, "c": []}),
    "tab per district": write_workbook({"Sants": TABLE[:2], "Gràcia": TABLE[::2]}),
    "drivers' tab": write_workbook({"Conductors": [TABLE[0], ["Pau", 41.5, 2.2]], "b": TABLE}),
}


def zipped(parts):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return out.getvalue()


def saved(book):
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def test_a_clean_file(read):
    assert [(r.row, r.name, r.lat, r.lon, r.address, r.stock) for r in read(CLEAN).rows] == [
        (2, "Núria Martí", 41.39, 2.16, "Plaça del Sol 3", {"face_shield": 1200}),
        (3, "Òscar Ibáñez", 41.4, 2.175, "Aragó 12 3º 2ª", {"face_shield": 0}),
    ]


@pytest.mark.parametrize("way", SAVED)
def test_it_reads_the_same_however_it_was_saved(read, way):
    sheet = read(SAVED[way])
    assert (sheet.rows, sheet.problems, sheet.warnings) == (read(CLEAN).rows, [], [])


def test_rows_and_tabs_are_named_as_the_person_sees_them(read):
    text = 'sep=,\nMakers\n\nname,lat,lon,notes\nAna,41.39,2.16,"two\nlines"\nPau,,,\n'
    assert str(read(text).problems[0]) == "Row 5: there are no coordinates and no address."
    sheet = read(write_workbook({"Notes": [["hi"]], "Sants": [*TABLE, [], ["Pau"]]}))
    assert str(sheet.problems[0]).startswith('Tab "Sants", row 5:')
    assert sheet.ignored_tabs == ["Notes"]


def test_hidden_tabs_are_skipped_and_uncalculated_formulas_are_not_empty_cells(read):
    book = Workbook()
    old = book.create_sheet("Old")
    old.sheet_state = "hidden"
    for row in TABLE:
        old.append(row)
    for row in [TABLE[0], ["Ana", 41.39, 2.16, None, "=2+3"]]:
        book.active.append(row)
    sheet = read(saved(book))
    assert (sheet.rows, sheet.ignored_tabs) == ([], ["Old"])
    assert [problem.details["value"] for problem in sheet.problems] == ["=2+3"]


def test_unlike_tabs_are_asked_about(read):
    data = write_workbook({"a": [r[:3] for r in TABLE], "b": [["nom", "adreça"], ["Pau", "Sol 3"]]})
    with pytest.raises(SheetQuestion, match='Which tab holds the makers: "a", "b"'):
        read(data)
    assert [row.name for row in read(data, columns={"tab": "b"}).rows] == ["Pau"]


UNUSABLE = {
    "no rows": lambda: HEADER,
    "no rows of": lambda: b"",
    "a .xls file": lambda: b"\xd0\xcf\x11\xe0" + bytes(600),
    "a .ods file": lambda: zipped({"content.xml": ""}),
    "a .pdf file": lambda: b"%PDF-1.7",
    "a .html file": lambda: "<html><table>",
    "password": lambda: b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"),
    "damaged": lambda: SAVED["workbook"][:-40],
    "not a spreadsheet": lambda: bytes(range(32)) * 9,
    "CSV UTF-8": lambda: "name,lat,lon\nНаталья,41.39,2.16".encode("cp1251"),
    "No row names the columns": lambda: FIRST + SECOND,
    "Found: name, face shields": lambda: "name,face shields\nAna,3",
    "x and y do not hold degrees": lambda: "name,x,y\nAna,427629,4584456",
    "larger than 10 MB": lambda: bytes(errors.MAX_BYTES + 1),
    "unpacks": lambda: zipped({"[Content_Types].xml": bytes(errors.MAX_UNPACKED_BYTES + 1)}),
    "10000 rows": lambda: HEADER + "a,1,2\n" * (errors.MAX_ROWS + 1),
    "100 columns": lambda: "a," * errors.MAX_COLUMNS + "a",
    "50 tabs": lambda: write_workbook({str(n): [] for n in range(errors.MAX_TABS + 1)}),
}


@pytest.mark.parametrize("cause", UNUSABLE)
def test_an_unusable_file_is_refused_with_its_cause(read, cause):
    with pytest.raises(SheetError, match=cause):
        read(UNUSABLE[cause]())


@given(st.sampled_from(sorted(SAVED)), st.integers(0, 10_000), st.integers(0, 9), st.binary())
def test_a_mangled_file_gives_valid_rows_or_a_message(read, way, at, cut, junk):
    data = SAVED[way] if isinstance(SAVED[way], bytes) else SAVED[way].encode()
    at %= len(data)
    try:
        sheet = read(data[:at] + junk + data[at + cut :])
    except (SheetError, SheetQuestion) as refusal:
        assert str(refusal).endswith((".", "?"))
    else:
        assert sheet.rows or sheet.problems
        assert all(row.name and abs(row.lat or 0) <= 90 for row in sheet.rows)
        assert all(str(problem).startswith(("Row", "Tab")) for problem in sheet.problems)
