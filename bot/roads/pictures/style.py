"""Colours, type and sizes. A picture is 1,280 pixels wide, and a phone shows it at about 400."""

import colorsys
import unicodedata
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from PIL import ImageFont

WIDTH = 1280  # Telegram shrinks anything larger

INK = "#1f2933"
FAINT_INK = "#616e7c"
PAPER = "#ffffff"
LAND = "#f4f3ef"
SKIPPED = "#9aa0a6"

# Dark enough for white numbers, and ordered so that the first few differ most.
_DRIVERS = [
    *("#1565c0", "#d84315", "#1b873b", "#8e24aa", "#00919c", "#b58100"),
    *("#e0218a", "#6d4c41", "#283080", "#72820e", "#a3122a", "#6c6ce5"),
]


@dataclass(frozen=True)
class Labels:
    """Every word on a picture, for the caller to translate."""

    title: str = ""
    origin: str = "Start"
    destination: str = "End"
    skipped: str = "Left out"
    attribution: str = "© OpenStreetMap contributors"
    miles: bool = False  # on the scale bar


def driver_colour(number: int) -> str:
    if number < len(_DRIVERS):
        return _DRIVERS[number]
    # Steps of the golden ratio keep neighbours far apart in hue.
    shades = colorsys.hsv_to_rgb(number * 0.618 % 1, 0.85, 0.5 + 0.1 * (number % 3))
    return "#" + "".join(f"{round(255 * shade):02x}" for shade in shades)


@cache
def font(size: int) -> ImageFont.FreeTypeFont:
    path = files("font_source_sans_pro") / "files" / "SourceSansPro-Semibold.ttf"
    return ImageFont.truetype(str(path), size)


def legible(text: str) -> str:
    """One line, without what the font would draw as an empty box, such as emoji."""
    words = unicodedata.normalize("NFC", text[:200]).split()
    return " ".join("".join(filter(_has_glyph, " ".join(words))).split())


@cache
def _has_glyph(letter: str) -> bool:
    return letter.isprintable() and _shape(letter) != _shape("\U0010ffff")


def _shape(letter: str) -> bytes:
    return bytes(font(20).getmask(letter))
