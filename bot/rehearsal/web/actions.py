"""What the page may ask a phone to do, and the checks that Telegram's app would make."""

import io
from typing import Annotated, Literal

from PIL import Image
from pydantic import BaseModel, ConfigDict, Field, StringConstraints, TypeAdapter
from werkzeug.exceptions import BadRequest, NotFound

from bot.rehearsal.standin import Message, Phone
from bot.rehearsal.standin.texts import MAX_TEXT

_Text = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=MAX_TEXT)]
_PHOTO_FORMATS = ("JPEG", "PNG", "WEBP", "GIF")


class Request(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class Say(Request):
    do: Literal["say"]
    text: _Text

    def on(self, phone: Phone) -> None:
        phone.say(self.text)


class Edit(Request):
    do: Literal["edit"]
    message: int
    text: _Text

    def on(self, phone: Phone) -> None:
        old = find(phone, self.message)
        if old.from_bot or old.media:
            raise BadRequest("Only your own text messages can be edited.")
        if self.text != old.text:
            phone.edit(old.id, self.text)


class Tap(Request):
    do: Literal["tap"]
    message: int
    data: str

    def on(self, phone: Phone) -> None:
        shown = find(phone, self.message)
        if self.data not in [button.data for row in shown.buttons for button in row]:
            raise BadRequest("That message has no such button.")
        phone.tap_data(self.data, shown)


class Pin(Request):
    do: Literal["pin"]
    lat: float = Field(ge=-90, le=90)
    lon: float = Field(ge=-180, le=180)
    name: str = Field("", max_length=100)

    def on(self, phone: Phone) -> None:
        if self.name:
            phone.venue(self.lat, self.lon, self.name, "")
        else:
            phone.pin(self.lat, self.lon)


ACTION: TypeAdapter[Say | Edit | Tap | Pin] = TypeAdapter(
    Annotated[Say | Edit | Tap | Pin, Field(discriminator="do")]
)


def find(phone: Phone, message_id: int) -> Message:
    for message in phone.chat:
        if message.id == message_id:
            return message
    raise NotFound(f"That chat has no message {message_id}.")


def picture_type(data: bytes) -> str | None:
    """The media type, if a browser can show it."""
    try:
        with Image.open(io.BytesIO(data), formats=_PHOTO_FORMATS) as image:
            return "image/jpeg" if image.format == "MPO" else image.get_format_mimetype()
    except (OSError, ValueError, Image.DecompressionBombError):
        return None
