"""Which kind of file this is. Its content decides, since names are often wrong."""

from pathlib import PurePath

from bot.sheets.cells import Tab
from bot.sheets.decoding import decode
from bot.sheets.delimited import read_delimited, unfolded
from bot.sheets.errors import SheetError
from bot.sheets.limits import MAX_BYTES, MAX_LINES, MAX_ROWS, MEGABYTE
from bot.sheets.workbook import read_workbook

_OFFICE_97 = b"\xd0\xcf\x11\xe0"
_SIGNATURES = {
    b"%PDF-": ".pdf",
    b"\x89PNG": ".png",
    b"\xff\xd8\xff": ".jpg",
    b"\x1f\x8b": ".gz",
    b"{\\rtf": ".rtf",
}
_MARKUP = {"<?xml": ".xml", "<!doctype": ".html", "<html": ".html", "<table": ".html"}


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
