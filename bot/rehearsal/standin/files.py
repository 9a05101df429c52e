"""Photos, documents and other media, kept by file id."""

import io
import mimetypes
from dataclasses import dataclass

from PIL import Image

from bot.rehearsal.standin.errors import ApiError, Json, bad_request

MEGABYTE = 1024 * 1024
MAX_DOWNLOAD = 20 * MEGABYTE
MAX_PHOTO = 10 * MEGABYTE
MAX_DOCUMENT = 50 * MEGABYTE
# Kinds whose bytes no bot of ours reads, with the fields that Telegram always gives for each.
_CLIP = {"width": 640, "height": 360, "duration": 5, "mime_type": "video/mp4"}
_STILL = {"type": "regular", "is_animated": False, "is_video": False}
MEDIA: dict[str, Json] = {
    "voice": {"duration": 5, "mime_type": "audio/ogg"},
    "audio": {"duration": 5, "mime_type": "audio/mpeg"},
    "video": _CLIP,
    "animation": _CLIP,
    "video_note": {"length": 240, "duration": 5},
    "sticker": {"width": 512, "height": 512, "emoji": "👍", **_STILL},
}


@dataclass(frozen=True)
class File:
    id: str
    kind: str
    name: str
    data: bytes

    def reference(self) -> Json:
        return {"file_id": self.id, "file_unique_id": f"u{self.id}", "file_size": len(self.data)}

    def shown(self) -> Json:
        """The attributes of a message that carries this file."""
        if self.kind in MEDIA:
            also = {"document": self.reference()} if self.kind == "animation" else {}
            return {"media": {self.kind: self.reference() | MEDIA[self.kind], **also}}
        if self.kind == "photo":
            width, height = _dimensions(self.data) or (1, 1)
            sizes = [self.reference() | {"width": width, "height": height}]
            return {"photo": self.data, "file_name": self.name, "media": {"photo": sizes}}
        mime_type = mimetypes.guess_type(self.name)[0] or "application/octet-stream"
        document = self.reference() | {"file_name": self.name, "mime_type": mime_type}
        return {"document": self.data, "file_name": self.name, "media": {"document": document}}


class Files:
    def __init__(self) -> None:
        self._by_id: dict[str, File] = {}
        self._by_path: dict[str, File] = {}

    def add(self, kind: str, name: str, data: bytes) -> File:
        file = File(f"file-{len(self._by_id) + 1}", kind, name, data)
        self._by_id[file.id] = file
        return file

    def find(self, file_id: str, kind: str | None = None) -> File:
        file = self._by_id.get(file_id)
        if file is None or kind not in (None, file.kind):
            raise bad_request("wrong file identifier specified")
        return file

    def prepare_download(self, file_id: str) -> Json:
        file = self.find(file_id)
        if len(file.data) > MAX_DOWNLOAD:
            raise bad_request("file is too big")
        path = f"{file.kind}s/{file.id}"
        self._by_path[path] = file
        return file.reference() | {"file_path": path}

    def download(self, path: str) -> bytes:
        if path not in self._by_path:
            raise ApiError(404, "Not Found")
        return self._by_path[path].data


def check_upload(kind: str, data: bytes) -> None:
    if not data:
        raise bad_request("file must be non-empty")
    if len(data) > (MAX_PHOTO if kind == "photo" else MAX_DOCUMENT):
        raise bad_request("file is too big")
    if kind == "photo":
        size = _dimensions(data)
        if size is None:
            raise bad_request("IMAGE_PROCESS_FAILED")
        if sum(size) > 10_000 or max(size) > 20 * min(size):
            raise bad_request("PHOTO_INVALID_DIMENSIONS")


def _dimensions(data: bytes) -> tuple[int, int] | None:
    try:
        with Image.open(io.BytesIO(data)) as image:
            return image.size
    except (OSError, ValueError, Image.DecompressionBombError):
        return None
