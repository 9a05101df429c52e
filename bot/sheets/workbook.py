"""Rows of an .xlsx workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import repeat
from typing import Any

from openpyxl import load_workbook
from openpyxl.utils.escape import unescape

from bot.sheets.cells import Number, Row, Tab, clean, filled
from bot.sheets.errors import SheetError
from bot.sheets.limits import MAX_SCANNED_CELLS, MAX_TABS, MAX_UNPACKED_BYTES, MEGABYTE

_OTHER_FORMATS = {
    "content.xml": ".ods",
    "xl/workbook.bin": ".xlsb",
    "word/document.xml": ".docx",
    "Index/Document.iwa": ".numbers",
}
_UNCALCULATED = re.compile(rb"(?:</f>|<f [^<>]*/>)(?:<v ?/>|<v></v>)?</c>")


def read_workbook(data: bytes) -> list[Tab]:
    with _reading():
        has_uncalculated = _inspect(data)
        sheets = _sheets(data, values=True)
        if len(sheets) > MAX_TABS:
            raise SheetError("too_many_tabs", {"limit": MAX_TABS})
        sources = _sheets(data, values=False) if has_uncalculated else [None] * len(sheets)
        budget = _Budget()
        return [
            Tab(clean(s.title), filled(_rows(s, source, budget)), s.sheet_state != "visible")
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


def _rows(sheet: Any, source: Any, budget: _Budget) -> Iterator[Row]:
    with _reading():
        formulas = source.iter_rows(values_only=True) if source else repeat(())
        for number, (cells, written) in enumerate(zip(sheet.rows, formulas, strict=False), 1):
            budget.spend(len(cells) or 1)
            if cells:
                texts = [_text(cell.value) for cell in cells]
                # A formula that was never calculated must not pass for an empty cell.
                for column, formula in enumerate(written):
                    if formula and not texts[column] and cells[column].data_type == "n":
                        texts[column] = _text(formula)
                yield Row(number, texts)


def _text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Number(repr(value).removesuffix(".0"))
    return clean(unescape(str(value)))
