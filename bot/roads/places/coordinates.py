"""Typed coordinates: decimal points or commas, degrees and minutes, hemispheres and labels."""

import re
from dataclasses import dataclass

from bot.roads.places.point import Place, PlaceDoubt, checked

_SWAPS = str.maketrans(
    dict.fromkeys("º˚", "°")
    | dict.fromkeys("′’‘´`", "'")
    | dict.fromkeys("″”“", '"')
    | dict.fromkeys("−–—", "-")
    | {"，": ","}
)
_SIDE = "(?:[NSEWO]|north|south|east|west|norte|sur|este|oeste|nord|sud|est|oest)"
_LABEL = r"(?:lat(?:itude?)?|lo?ng(?:itude?)?|lon)\.? ?[:=]? ?"
_SIXTIETHS = r"\d{1,2}(?:[.,]\d{1,12})?"


def _half(name: str, body: str, side_first: bool) -> str:
    side = rf"(?P<{name}_side>{_SIDE}(?![a-z]))"
    angle = rf"(?P<{name}_sign>[-+]|(?<=[,;] )- )?(?P<{name}>{body})"
    sided = rf"{side} ?{angle}" if side_first else rf"{angle}(?: ?{side})?"
    return rf"(?P<{name}_label>{_LABEL})?{sided}"


_DEGREES_MINUTES = rf"""\d{{1,3}} ?° ?{_SIXTIETHS}(?: ?'(?: ?{_SIXTIETHS}(?: ?")?)?)?"""
_SPACED = rf"\d{{1,3}} \d{{1,2}}(?: {_SIXTIETHS}|[.,]\d{{1,12}})"
_BODIES = (
    _DEGREES_MINUTES,
    _SPACED,
    r"\d{1,3}[.,']\d{1,20}(?: ?°)?",
    r"\d{1,3}(?:\.\d{1,20})?(?: ?°)?",
)
_PAIRS = [
    re.compile(
        r"(?<![\w°'])(?<!\d[.,])(?<![-+])"
        + _half("a", body, side_first)
        + r"""(?: ?[,;/|] ?| (?:and |y |i |- )?|(?<=[a-z"°]))"""
        + _half("b", body, side_first)
        + r"(?![\w°'])(?![.,]\d)",
        re.IGNORECASE,
    )
    for body in _BODIES
    for side_first in (True, False)
]


@dataclass(frozen=True)
class _Angle:
    degrees: float
    axis: str
    """Either "lat" or "lon", or empty if nothing says which."""
    decimals: int
    in_minutes: bool


def read_coordinates(text: str, expected: bool) -> Place | PlaceDoubt | None:
    text = " ".join(text.translate(_SWAPS).replace("''", '"').split())
    for pattern in _PAIRS:
        for found in pattern.finditer(text):
            first, second = _angle(found, "a"), _angle(found, "b")
            alone = not re.search(r"\w", text[: found.start()] + text[found.end() :])
            if _is_meant(found, first, second, alone, expected):
                return _place(first, second)
    return None


def _angle(found: re.Match[str], name: str) -> _Angle:
    body, side = found[name], found[f"{name}_side"] or ""
    # A lone small letter is a word, as in "41.38, 2.16 o por ahí".
    side = side.upper() if side.isupper() or (found["a_side"] and found["b_side"]) else ""
    in_minutes = bool(re.match(r"\d+(?: ?° ?| )\d", body))
    numbers = re.findall(r"\d+(?:[.,]\d+)?", body if in_minutes else body.replace("'", "."))
    whole, *parts = (float(number.replace(",", ".")) for number in numbers)
    degrees = whole + sum(part / 60 ** (place + 1) for place, part in enumerate(parts))
    if any(part >= 60 for part in parts):
        degrees = float("inf")
    if (found[f"{name}_sign"] or "").startswith("-") or side.startswith(("S", "W", "O")):
        degrees = -degrees
    label = (found[f"{name}_label"] or "").lower()
    axis = "lat" if side.startswith(("N", "S")) or label.startswith("lat") else ""
    decimals = len(re.sub(r"^\d+\D?", "", numbers[-1]))
    return _Angle(degrees, axis or ("lon" if side or label else ""), decimals, in_minutes)


def _is_meant(found: re.Match[str], a: _Angle, b: _Angle, alone: bool, expected: bool) -> bool:
    """Whether two numbers are coordinates, and not counts, times or a floor and door."""
    named = {a.axis, b.axis} == {"lat", "lon"}
    if a.axis and a.axis == b.axis:
        return False
    if a.in_minutes:
        return named or ("'" in found["a"] and "'" in found["b"])
    fewest, most = sorted((a.decimals, b.decimals))
    if named:
        return fewest > 0 or alone
    if expected and alone:
        return "°" not in found.group() or fewest > 0
    # Small pairs may be times ("9.30, 13.00") or thousands ("1.200, 1.500").
    small = max(abs(a.degrees), abs(b.degrees)) <= 24 and not found["b_sign"]
    if alone and not small and fewest >= (3 if "," in found["a"] else 2):
        return True
    return (most >= 4 and fewest >= 2) or (expected and fewest >= 2)


def _place(first: _Angle, second: _Angle) -> Place | PlaceDoubt:
    if first.axis == "lon" or second.axis == "lat":
        first, second = second, first
    return checked(round(first.degrees, 8), round(second.degrees, 8))
