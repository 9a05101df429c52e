"""Cuts long HTML messages to fit Telegram. No tag may span lines."""

import html
import re
from collections.abc import Iterator

# Below Telegram's 4,096 characters and 100 entities, and its reported limit on links.
MAX_CHARACTERS = 4000
MAX_ENTITIES = 90
MAX_URL_BYTES = 6000
MAX_SOURCE = 9000

_TAG = re.compile(r"<[^>]*>")
_URL = re.compile(r'href="([^"]*)"')


def plain(source: str) -> str:
    return html.unescape(_TAG.sub("", source))


def split(source: str) -> list[str]:
    """Breaks between paragraphs where it can, then between lines, then between a line's parts."""
    return [part for part in _split(source, ("\n\n", "\n", " · ")) if plain(part).strip()]


def fits(source: str) -> bool:
    return (
        len(source) <= MAX_SOURCE
        and len(plain(source).encode("utf-16-le")) // 2 <= MAX_CHARACTERS
        and source.count("</") <= MAX_ENTITIES
        and sum(len(url.encode()) for url in _URL.findall(source)) <= MAX_URL_BYTES
    )


def _split(source: str, separators: tuple[str, ...]) -> Iterator[str]:
    if fits(source):
        yield source
        return
    pieces = source.split(separators[0]) if separators else []
    if not pieces or not all(map(_balanced, pieces)):
        yield from _chop(plain(source))
        return
    held: list[str] = []
    for piece in pieces:
        if held and not fits(separators[0].join([*held, piece])):
            yield from _split(separators[0].join(held), separators[1:])
            held = []
        held.append(piece)
    yield from _split(separators[0].join(held), separators[1:])


def _balanced(piece: str) -> bool:
    return piece.count("<") == 2 * piece.count("</")


def _chop(text: str) -> Iterator[str]:
    size = MAX_SOURCE // len("&amp;")
    for start in range(0, len(text), size):
        yield html.escape(text[start : start + size], quote=False)
