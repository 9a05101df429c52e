"""From a file to text, however it was saved."""

import json
from pathlib import Path

from solver.errors import InputError

MAX_BYTES = 256 * 2**20
_INVISIBLE = "\ufeff\u200b\x1a \t\r\n"


def read_bytes(path: Path) -> bytes:
    too_large = InputError(f"the file is larger than {MAX_BYTES // 2**20} MB")
    try:
        if path.stat().st_size > MAX_BYTES:
            raise too_large
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)  # a pipe has no size to ask for
    except OSError as error:
        raise InputError(f"cannot read it: {(error.strerror or 'unknown cause').lower()}") from None
    if len(data) > MAX_BYTES:
        raise too_large
    return data


def decode(data: bytes) -> str:
    """UTF-8, -16 or -32, with or without byte-order marks, and any line ends."""
    encoding = json.detect_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = error.object[: error.start].count(b"\n") + 1
        name = encoding.removesuffix("-sig").upper()
        raise InputError(f"line {line}: this is not {name} text; save the file as UTF-8") from None
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\n\ufeff", "\n").lstrip("\ufeff").rstrip(_INVISIBLE)
