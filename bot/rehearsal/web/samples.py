"""Places, a sheet and a photo, for someone who has none to hand."""

import csv
import io

from PIL import Image, ImageDraw

from bot.rehearsal import town
from bot.rehearsal.web.cast import Cast
from bot.rehearsal.web.words import words
from storage.people import Role

# Their names are under [place].
PLACES = {
    "origin": (41.4066, 2.1945),
    "destination": (41.42805, 2.14345),
    "gracia": (41.4021, 2.1561),
    "sants": (41.3755, 2.1352),
    "badalona": (41.4502, 2.2371),
    "sant_cugat": (41.4722, 2.0851),
    "madrid": (40.4169, -3.7035),
}
SHEET_MAKERS = range(51, 57)


def sheet(cast: Cast) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(words(cast.language)["sample.columns"].split(","))
    for number, maker in zip(SHEET_MAKERS, town.makers(len(SHEET_MAKERS), seed=7), strict=True):
        writer.writerow([cast.name(Role.MAKER, number), *maker.home, number - 40, number % 3 * 10])
    return text.getvalue().encode("utf-8-sig")  # the mark tells Excel the encoding


def photo() -> bytes:
    """A box on a doorstep."""
    image = Image.new("RGB", (640, 480), "#e9dfcf")
    draw = ImageDraw.Draw(image)
    draw.rectangle((0, 380, 640, 480), "#a9a39a")
    draw.rectangle((130, 0, 370, 380), "#2f6f62")
    draw.ellipse((330, 170, 352, 192), "#e6c15a")
    draw.rectangle((320, 290, 530, 430), "#c8955a")
    draw.rectangle((410, 290, 440, 350), "#ecd9b0")
    saved = io.BytesIO()
    image.save(saved, "PNG")
    return saved.getvalue()
