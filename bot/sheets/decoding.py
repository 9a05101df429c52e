"""From the bytes of a text file to its characters."""

import codecs
import re
from collections import Counter
from contextlib import suppress

from bot.sheets.errors import SheetError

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
_SAMPLE = 100_000


def decode(data: bytes) -> str:
    if wide := _wide_encoding(data):
        try:
            text = data.decode(wide)
        except UnicodeError:
            raise SheetError("damaged") from None
    else:
        text = _narrow(data.replace(codecs.BOM_UTF8, b""))
    text = text.rstrip("\0\x1a")
    head = text[:_SAMPLE]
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
    code_page = _code_page(b"".join(line for line in lines if line in legacy)[:_SAMPLE])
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
