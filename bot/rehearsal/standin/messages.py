"""A message as a phone shows it. Each is a snapshot: an edit makes a new one."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from bot.rehearsal.standin.errors import Json


def utf16_length(text: str) -> int:
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


class Entity(NamedTuple):
    """A formatted stretch of text, measured in UTF-16 units."""

    type: str
    offset: int
    length: int
    url: str | None = None

    def cut(self, text: str) -> str:
        units = text.encode("utf-16-le", "surrogatepass")
        return units[2 * self.offset : 2 * (self.offset + self.length)].decode(
            "utf-16-le", "replace"
        )


class Button(NamedTuple):
    text: str
    data: str | None = None
    url: str | None = None


class Key(NamedTuple):
    """A button of the keyboard under the input field."""

    text: str
    request_location: bool = False


@dataclass(frozen=True, slots=True)
class Message:
    id: int
    chat_id: int
    from_bot: bool
    date: datetime
    text: str = ""  # as shown; the caption of a photo or document
    html: str | None = None  # the source, if it was sent as HTML
    entities: tuple[Entity, ...] = ()
    dropped_entities: int = 0
    buttons: list[list[Button]] = field(default_factory=list)
    reply_keyboard: list[list[Key]] | None = None  # an empty list removes the keyboard
    photo: bytes | None = field(default=None, repr=False)
    document: bytes | None = field(default=None, repr=False)
    file_name: str | None = None
    location: tuple[float, float] | None = None
    reply_to: int | None = None
    silent: bool = False
    edit_date: datetime | None = None
    media: Json = field(default_factory=dict, repr=False)  # Bot API fields of the attachment
    forwarded: bool = False
    album: str | None = None  # shared by the photos that were sent together

    @property
    def edited(self) -> bool:
        return self.edit_date is not None

    @property
    def links(self) -> list[str]:
        """Where each link in the text leads, in order."""
        return [e.url or e.cut(self.text) for e in self.entities if e.type in ("text_link", "url")]

    def button(self, label: str) -> Button | None:
        """The button with this label, or else the first whose label contains it."""
        matches = [button for row in self.buttons for button in row if label in button.text]
        return min(matches, key=lambda button: button.text != label, default=None)

    def __str__(self) -> str:
        attachments = [f"<{kind}>" for kind in self.media]
        line = " ".join(["bot:" if self.from_bot else "user:", *attachments, self.text])
        rows = ["  " + " ".join(f"[{button.text}]" for button in row) for row in self.buttons]
        return "\n".join([line.rstrip(), *rows])
