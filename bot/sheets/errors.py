"""How large a spreadsheet may be, and what can be wrong with one.

A fault is a code and its values, which the chat translates. The values quote the file, so they
are personal data and must not be logged.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

MEGABYTE = 1024 * 1024
MAX_BYTES = 10 * MEGABYTE
MAX_UNPACKED_BYTES = 50 * MEGABYTE
MAX_TABS = 50
MAX_ROWS = 10_000
MAX_COLUMNS = 100
# Formatting makes a workbook list cells that hold nothing, and they take time too.
MAX_SCANNED_CELLS = 2_000_000
# In a CSV file, counting empty lines between rows and line breaks inside cells.
MAX_LINES = 100_000
MAX_TEXT = 4096
MAX_QUANTITY = 1_000_000
# Rows with something in them that may come before the header.
MAX_TITLE_ROWS = 30

Details = Mapping[str, str | int]

ERRORS = {
    "empty": "The file has no rows of makers.",
    "too_big": "The file is larger than {limit} MB.",
    "too_big_unpacked": "The workbook unpacks to more than {limit} MB. Send only the makers' tab.",
    "too_many_tabs": "The workbook has more than {limit} tabs.",
    "too_many_rows": "The file has more than {limit} rows.",
    "too_many_columns": "The file has more than {limit} columns.",
    "too_many_cells": "The file has more than {limit} cells, counting empty ones.",
    "unsupported": "This is a {format} file. Save the table as .xlsx or CSV.",
    "encrypted": "The workbook has a password. Save it without one.",
    "damaged": "The file is damaged or is not a spreadsheet. Save it again as .xlsx or CSV.",
    "encoding": "The file's characters cannot be read. Save it as .xlsx or as CSV UTF-8.",
    "no_header": "No row names the columns. Add one, such as: name, latitude, longitude.",
    "no_place_column": "No column holds coordinates, map links or addresses. Found: {headers}.",
    "projected": "{headers} do not hold degrees. Use latitude and longitude, such as 41.39, 2.16.",
    "unknown_field": '"{field}" is not something a column can hold. Use one of: {fields}.',
    "unknown_column": 'There is no "{header}" in the file. Found: {headers}.',
    "column_reused": 'The column "{header}" was chosen for two things.',
}
# The row, or for "unclear_tab" the whole tab, is left out.
PROBLEMS = {
    "no_name": "the name is missing",
    "no_place": "there are no coordinates and no address",
    "half_place": '"{column}" is empty',
    "bad_place": '"{value}" is not a place; use coordinates such as 41.39, 2.16',
    "bad_quantity": '"{value}" under "{column}" is not a whole number from 0 to {limit}',
    "bad_reward": '"{value}" under "{column}" is not a number of 0 or more',
    "ambiguous_number": '"{value}" under "{column}" can be read two ways; '
    "write it with no thousands separator and at most two decimals",
    "bad_id": 'the id "{value}" is an error or has lost digits; format the column as text',
    "too_long": 'the text under "{column}" is longer than {limit} characters',
    "extra_cells": "it has more cells than the header; look for a separator inside a value",
    "open_quote": "a quotation mark is never closed",
    "conflict": "it is the same maker as row {other_row}, with different details",
    "unclear_tab": "this tab's columns differ from the others'; send it on its own",
}
# The row goes in.
WARNINGS = {
    "swapped": "latitude and longitude were swapped and have been put right",
    "unplaced": "there are no coordinates and no address, so only the rest is taken",
    "bad_telegram_id": '"{value}" is not a numeric Telegram id and was left out',
}
_FIELD_NAMES = {"lat": "the latitude", "lon": "the longitude", "location": "the coordinates"}


class SheetError(ValueError):
    """Nothing can be read from the file."""

    def __init__(self, code: str, details: Details | None = None) -> None:
        super().__init__(code, details)
        self.code = code
        self.details = details or {}

    def __str__(self) -> str:
        return ERRORS[self.code].format(**self.details)


class SheetQuestion(Exception):
    """Read again with `columns[field]` set to a candidate, or to "" for none of them."""

    def __init__(self, field: str, candidates: Sequence[str]) -> None:
        super().__init__(field, candidates)
        self.field = field
        self.candidates = tuple(candidates)

    def __str__(self) -> str:
        choices = ", ".join(f'"{candidate}"' for candidate in self.candidates)
        if self.field == "tab":
            return f"Which tab holds the makers: {choices}?"
        what = _FIELD_NAMES.get(self.field, f"the {self.field.replace(':', ' of ')}")
        return f"Which column holds {what}: {choices}?"


@dataclass(frozen=True)
class RowProblem:
    row: int
    tab: str | None  # None in a CSV file
    code: str
    details: Details = field(default_factory=dict)

    def __str__(self) -> str:
        where = f'Tab "{self.tab}", row {self.row}' if self.tab else f"Row {self.row}"
        return f"{where}: {(PROBLEMS | WARNINGS)[self.code].format(**self.details)}."


class BadRow(Exception):
    """Becomes a RowProblem where the row's number is known."""

    def __init__(self, code: str, **details: str | int) -> None:
        super().__init__(code)
        self.code = code
        self.details = {k: excerpt(v) if isinstance(v, str) else v for k, v in details.items()}


def excerpt(text: str, length: int = 60) -> str:
    text = " ".join(text.split())
    return text if len(text) <= length else text[: length - 1] + "…"
