"""A column of dates with times, as programs and spreadsheets write them."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime

_EXAMPLE = "2022-05-14 09:12"
_HAS_CLOCK = re.compile(r"\d[T ]+\d\d?:\d\d|\dT\d{4}")
_LOCAL = re.compile(
    r"(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4}),? +(\d\d?):(\d\d)(?::(\d\d))? ?(?:([ap])\.? ?m\.?)?",
    re.IGNORECASE,
)


class BadMoment(ValueError):
    def __init__(self, index: int, why: str) -> None:
        super().__init__(index, why)
        self.index, self.why = index, why


def read_moments(cells: Sequence[str]) -> list[datetime]:
    """Whether 01/02 has its day first is settled by the other rows, and never guessed."""
    both = [(_moment(cell, day_first=True), _moment(cell, day_first=False)) for cell in cells]
    if (None, None) in both:
        raise BadMoment(both.index((None, None)), f"is not a date and time such as {_EXAMPLE}")
    readings = [[each for each in column if each] for column in zip(*both, strict=True)]
    whole = [reading for reading in readings if len(reading) == len(cells)]
    if not whole or whole[0] != whole[-1]:
        index = next(i for i, (one, other) in enumerate(both) if one != other)
        raise BadMoment(index, f"may have its day or its month first. Write times as {_EXAMPLE}")
    zoned = [moment.tzinfo is not None for moment in whole[0]]
    if len(set(zoned)) > 1:
        raise BadMoment(zoned.index(not zoned[0]), "mixes times with and without a zone")
    return whole[0]


def _moment(cell: str, *, day_first: bool) -> datetime | None:
    with suppress(ValueError):
        return datetime.fromisoformat(cell) if _HAS_CLOCK.search(cell.replace(",", "")) else None
    if not (match := _LOCAL.fullmatch(cell)):
        return None
    first, second, third, hour, minute, seconds = (int(part or 0) for part in match.groups()[:6])
    if len(match[1]) == 4:
        year, month, day = first, second, third
    else:
        year = third + 2000 * (len(match[3]) == 2)
        day, month = (first, second) if day_first else (second, first)
    if match[7] and hour <= 12:
        hour = hour % 12 + 12 * (match[7].lower() == "p")
    with suppress(ValueError):
        return datetime(year, month, day, hour, minute, seconds)  # noqa: DTZ001 (wall time)
    return None
