"""Reading a day file or a benchmark instance, told apart by what they hold."""

from pathlib import Path

from solver.day import Day
from solver.errors import InputError
from solver.files.day_json import looks_like_json, parse_day
from solver.files.instance import looks_like_instance, parse_instance
from solver.files.text import decode, read_bytes


def read_day(path: str | Path) -> Day:
    """Raises `InputError`, naming the file, the place in it and the cause."""
    try:
        return parse(decode(read_bytes(Path(path))))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def parse(text: str) -> Day:
    if not text.strip():
        raise InputError("the file is empty")
    if looks_like_json(text):
        return parse_day(text)
    if looks_like_instance(text):
        return parse_instance(text)
    raise InputError(
        "this is neither a day (JSON that starts with {, with no comment or fence before it) "
        "nor a benchmark instance (lines n, m and tmax)"
    )
