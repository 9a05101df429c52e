"""An OpenStreetMap extract, known by its content."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from bot.roads.errors import MapError


@dataclass(frozen=True)
class MapFile:
    path: Path
    digest: str
    """Names what is built from it: a renamed map is not built again, and a changed one is."""
    format: str
    """The file extension that its content calls for."""

    @classmethod
    def at(cls, path: str | Path) -> "MapFile":
        path = Path(path).expanduser()
        try:
            with path.open("rb") as file:
                start = file.read(512)
                file.seek(0)
                kind = _format(start, path)
                digest = hashlib.file_digest(file, "sha256").hexdigest()[:16]
        except OSError as error:
            raise MapError(f"{path}: cannot read the map: {error.strerror or error}") from None
        return cls(path.absolute(), digest, kind)


def _format(start: bytes, path: Path) -> str:
    if b"OSMHeader" in start[:32]:
        return "osm.pbf"
    if b"<osm" in start:
        return "osm"
    if start.startswith(b"BZh"):
        return "osm.bz2"
    raise MapError(f"{path}: this is not an OpenStreetMap extract (.osm.pbf, .osm or .osm.bz2)")
