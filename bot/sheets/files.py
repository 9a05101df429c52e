"""From the bytes of a CSV file or an .xlsx workbook to rows of cells.

The content decides which kind of file it is, since names are often wrong.
"""

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import chain, islice, repeat
from pathlib import PurePath
from typing import Any

from openpyxl import load_workbook
from openpyxl.utils.escape import unescape

from bot.sheets.cells import Number, Row, Tab, clean, filled
from bot.sheets.errors import (
    MAX_BYTES,
    MAX_COLUMNS,
    MAX_LINES,
    MAX_ROWS,
    MAX_SCANNED_CELLS,
    MAX_TABS,
    MAX_TITLE_ROWS,
    MAX_UNPACKED_BYTES,
    MEGABYTE,
    SheetError,
)
from bot.sheets.headers import field_of

_OFFICE_97 = b"\xd0\xcf\x11\xe0"
_SIGNATURES = {
    b"%PDF-": ".pdf",
    b"\x89PNG": ".png",
    b"\xff\xd8\xff": ".jpg",
    b"\x1f\x8b": ".gz",
    b"{\\rtf": ".rtf",
}
_MARKUP = {"<?xml": ".xml", "<!doctype": ".html", "<html": ".html", "<table": ".html"}

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Excel's "CSV", "CSV (Macintosh)" and "CSV (MS-DOS)" in western Europe. General-purpose
# detectors confuse these on a short list of names, so the expected letters decide.
_CODE_PAGES = ("cp1252", "mac_roman", "cp850")
_LIKELIHOOD = {
    **dict.fromkeys("äâãåæëêîìöôõøùûßœÄÅÆÖØÜ¿¡«»“”‘–—…´", 1),
    **dict.fromkeys("ÁÀÉÈÍÏÓÒÚÑÇ€’°\xa0", 2),
    **dict.fromkeys("áàéèíïóòúüñçºª·", 3),
}
_STRAY_BYTES = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(0x80, 0x100)}
_ENCODING_SAMPLE = 100_000

_SEPARATORS = ",;\t|"
_DECLARATION = re.compile(r'\s*"?sep=(.)"?[,;\t ]*(?:\r\n?|\n)', re.IGNORECASE)
_LINE_END = re.compile(r"[\r\n]")
_MAX_LINES_IN_ROW = 50
_SEPARATOR_SAMPLE = 64_000

_OTHER_FORMATS = {
    "content.xml": ".ods",
    "xl/workbook.bin": ".xlsb",
    "word/document.xml": ".docx",
    "Index/Document.iwa": ".numbers",
}
_UNCALCULATED = re.compile(rb"(?:</f>|<f [^<>]*/>)(?:<v ?/>|<v></v>)?</c>")


def read_tabs(data: bytes, filename: str) -> list[Tab]:
    if len(data) > MAX_BYTES:
        raise SheetError("too_big", {"limit": MAX_BYTES // MEGABYTE})
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return [tab if tab.hidden else unfolded(tab) for tab in read_workbook(data)]
    suffix = PurePath(filename).suffix.lower()
    if data.startswith(_OFFICE_97):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise SheetError("encrypted")
        raise SheetError("unsupported", {"format": ".doc" if suffix == ".doc" else ".xls"})
    for signature, kind in _SIGNATURES.items():
        if data.startswith(signature):
            raise SheetError("unsupported", {"format": kind})
    return [_read_text(data)]


def _read_text(data: bytes) -> Tab:
    # Excel can pad a file with a million empty rows, and those do not count.
    body = data.rstrip(b",;\t\r\n \0")
    if max(body.count(b"\n"), body.count(b"\r")) > MAX_LINES:
        raise SheetError("too_many_rows", {"limit": MAX_ROWS})
    text = decode(data)
    for opening, kind in _MARKUP.items():
        if text[:100].lstrip().lower().startswith(opening):
            raise SheetError("unsupported", {"format": kind})
    return unfolded(read_delimited(text))


# From the bytes of a text file to its characters.


def decode(data: bytes) -> str:
    if wide := _wide_encoding(data):
        try:
            text = data.decode(wide)
        except UnicodeError:
            raise SheetError("damaged") from None
    else:
        text = _narrow(data.replace(codecs.BOM_UTF8, b""))
    text = text.rstrip("\0\x1a")
    head = text[:_ENCODING_SAMPLE]
    if len(re.findall("[\x00-\x08\x0e-\x1f]", head)) > 2 + len(head) / 50:
        raise SheetError("damaged")
    # UTF-8 that was opened as Windows-1252 and saved again: "AdreÃ§a".
    with suppress(UnicodeError):
        text = text.replace("\ufeff", "").encode("cp1252").decode()
    return text.replace("\ufeff", "")


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:200]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if abs(even - odd) > len(head) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _narrow(data: bytes) -> str:
    with suppress(UnicodeError):
        return data.decode()
    # Files pasted together mix encodings, so each line is judged by itself.
    lines = data.splitlines(keepends=True)
    legacy = {line for line in set(lines) if not _is_mostly_utf8(line)}
    code_page = _code_page(b"".join(line for line in lines if line in legacy)[:_ENCODING_SAMPLE])
    text = "".join(
        line.decode(code_page if line in legacy else "utf-8", "surrogateescape") for line in lines
    )
    return text.translate(_STRAY_BYTES)


def _is_mostly_utf8(line: bytes) -> bool:
    valid = line.decode(errors="ignore")
    size = len(valid.encode())
    stray_bytes, continuation_bytes = len(line) - size, size - len(valid)
    return stray_bytes <= continuation_bytes


def _code_page(sample: bytes) -> str:
    # Western text has its accents one by one; a run of them is another alphabet.
    in_runs = sum(map(len, re.findall(rb"[\xa1-\xff]{3,}", sample)))
    if in_runs > len(re.findall(rb"[\x80-\xff]", sample)) / 2:
        raise SheetError("encoding")
    return max(_CODE_PAGES, key=lambda page: _likelihood(sample.decode(page, "replace")))


def _likelihood(text: str) -> int:
    letters = sum(_LIKELIHOOD.get(c, -3) * n for c, n in Counter(text).items() if not c.isascii())
    capitals_inside_words = len(re.findall("[a-z][À-Ý]", text))
    return letters - 3 * capitals_inside_words


# Rows of a CSV file, with whichever separator it uses.


def read_delimited(text: str) -> Tab:
    if declared := _DECLARATION.match(text):
        text = text[declared.end() :]
    if padding := _LINE_END.search(text, len(text.rstrip(_SEPARATORS + "\r\n "))):
        text = text[: padding.start()]
    if declared and declared[1] not in '"\r\n':
        separator = declared[1]
    else:
        separator = max(
            _SEPARATORS, key=lambda candidate: _fit(text[:_SEPARATOR_SAMPLE], candidate)
        )
    return Tab(None, filled(_csv_rows(text, separator)))


def unfolded(tab: Tab) -> Tab:
    """Split a table that sits whole in column A, as after opening a CSV in the wrong locale."""
    top = list(islice(tab.rows, MAX_TITLE_ROWS + 1))
    rows: Iterator[Row] = chain(top, tab.rows)
    if not any(any(row.cells[1:]) for row in top):
        sample = "\n".join(row.cells[0] for row in top)[:_SEPARATOR_SAMPLE]
        known, separator = max((_fit(sample, candidate)[0], candidate) for candidate in _SEPARATORS)
        if known > 1:
            rows = filled(_split(row, separator) for row in rows)
    return tab._replace(rows=rows)


def _split(row: Row, separator: str) -> Row:
    line = ";".join(row.cells).rstrip(";").replace("\n", " ")
    return next(_csv_rows(line, separator), row)._replace(number=row.number)


def _fit(sample: str, separator: str) -> tuple[int, int, int]:
    """Known headers count most: decimal commas make a comma look regular too."""
    rows = (row.cells for row in _csv_rows(sample, separator) if any(row.cells))
    split = [cells for cells in islice(rows, MAX_TITLE_ROWS + 1) if len(cells) > 1]
    known = (len({field_of(cell) for cell in cells[:MAX_COLUMNS]} - {None}) for cells in split)
    widths = Counter(map(len, split))
    return max(known, default=0), max(widths.values(), default=0), max(widths, default=0)


def _csv_rows(text: str, separator: str) -> Iterator[Row]:
    if text.count(separator) > MAX_SCANNED_CELLS:
        raise SheetError("too_many_cells", {"limit": MAX_SCANNED_CELLS})
    lines = io.StringIO(text, newline="").readlines()
    start = number = 0
    while start < len(lines):
        number += 1
        if '"' in lines[start]:
            cells, used, open_quote = _quoted(lines[start : start + _MAX_LINES_IN_ROW], separator)
        else:
            cells, used, open_quote = lines[start].split(separator), 1, False
        yield Row(number, [_unguarded(clean(cell)) for cell in cells], open_quote)
        start += used


def _quoted(lines: list[str], separator: str) -> tuple[list[str], int, bool]:
    """The first row's cells, the lines it takes, and whether a quote stays open."""
    strict = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    try:
        return next(strict), strict.line_num, False
    except csv.Error:
        pass
    # A stray quote must spoil its own line only, and not swallow the rows below.
    lenient = csv.reader([lines[0], ""], delimiter=separator, skipinitialspace=True)
    try:
        return next(lenient), 1, lenient.line_num > 1
    except csv.Error:
        raise SheetError("damaged") from None


def _unguarded(cell: str) -> str:
    """Undo the tricks that keep a spreadsheet from reading a cell as a number or formula."""
    if cell.startswith('="') and cell.endswith('"') and cell.count('"') == 2:
        return cell[2:-1]
    return cell[1:] if re.match(r"'[-+=@\d]", cell) else cell


# Rows of an .xlsx workbook.


def read_workbook(data: bytes) -> list[Tab]:
    with _reading():
        has_uncalculated = _inspect(data)
        sheets = _sheets(data, values=True)
        if len(sheets) > MAX_TABS:
            raise SheetError("too_many_tabs", {"limit": MAX_TABS})
        sources = _sheets(data, values=False) if has_uncalculated else [None] * len(sheets)
        budget = _Budget()
        return [
            Tab(clean(s.title), filled(_sheet_rows(s, source, budget)), s.sheet_state != "visible")
            for s, source in zip(sheets, sources, strict=True)
        ]


class _Budget:
    cells = MAX_SCANNED_CELLS

    def spend(self, cells: int) -> None:
        self.cells -= cells
        if self.cells < 0:
            raise SheetError("too_many_cells", {"limit": MAX_SCANNED_CELLS})


@contextmanager
def _reading() -> Iterator[None]:
    """On a broken file, zipfile and openpyxl raise exceptions of every kind."""
    try:
        yield
    except SheetError:
        raise
    except Exception:
        raise SheetError("damaged") from None


def _inspect(data: bytes) -> bool:
    """Refuse what is not a workbook of a fair size. True if a formula has no stored result."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        for name, kind in _OTHER_FORMATS.items():
            if name in names:
                raise SheetError("unsupported", {"format": kind})
        if "[Content_Types].xml" not in names:
            raise SheetError("unsupported", {"format": ".zip"})
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise SheetError("too_big_unpacked", {"limit": MAX_UNPACKED_BYTES // MEGABYTE})
        return any(_UNCALCULATED.search(archive.read(n)) for n in names if "worksheets/" in n)


def _sheets(data: bytes, *, values: bool) -> list[Any]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which are not read
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some programs state a wrong size, which would cut rows off
    return list(book.worksheets)


def _sheet_rows(sheet: Any, source: Any, budget: _Budget) -> Iterator[Row]:
    with _reading():
        formulas = source.iter_rows(values_only=True) if source else repeat(())
        for number, (cells, written) in enumerate(zip(sheet.rows, formulas, strict=False), 1):
            budget.spend(len(cells) or 1)
            if cells:
                texts = [_cell_text(cell.value) for cell in cells]
                # A formula that was never calculated must not pass for an empty cell.
                for column, formula in enumerate(written):
                    if formula and not texts[column] and cells[column].data_type == "n":
                        texts[column] = _cell_text(formula)
                yield Row(number, texts)


def _cell_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Number(repr(value).removesuffix(".0"))
    return clean(unescape(str(value)))
