"""What becomes of a text or caption: parsed, trimmed and held to the limits."""

import re

from bot.rehearsal.standin.errors import Json, bad_request
from bot.rehearsal.standin.markup import parse_html
from bot.rehearsal.standin.messages import Entity, utf16_length

MAX_TEXT = 4096
MAX_CAPTION = 1024
MAX_ENTITIES = 100
MAX_WITH_LINKS = 9500

_DETECTED = re.compile(
    r"(?P<url>https?://[^\s<>]*[^\s<>.,;:!?)])"
    r"|(?<![\w/<>])(?P<bot_command>/[A-Za-z0-9_]{1,64}(?:@\w{3,32})?)(?![\w/<>])"
)


def detect_entities(text: str) -> list[Entity]:
    """The commands and web addresses that Telegram marks by itself."""
    return [
        Entity(str(match.lastgroup), utf16_length(text[: match.start()]), utf16_length(match[0]))
        for match in _DETECTED.finditer(text)
    ]


def shown_text(fields: Json) -> Json:
    """The text attributes of the message that a call's fields describe."""
    is_text = "text" in fields
    source = fields["text"] if is_text else fields.get("caption", "")
    given = fields.get("entities" if is_text else "caption_entities", [])
    mode = fields.get("parse_mode", "").upper()
    if mode not in ("", "HTML"):
        raise bad_request("unsupported parse_mode: the stand-in reads only HTML")
    text, entities = _trim(*(parse_html(source) if mode else (source, _explicit(source, given))))
    if is_text and not text:
        raise bad_request("message text is empty")
    if utf16_length(text) > (MAX_TEXT if is_text else MAX_CAPTION):
        raise bad_request("message is too long" if is_text else "message caption is too long")
    link_source = sum(len(f'<a href="{e.url}"></a>'.encode()) for e in entities if e.url)
    if utf16_length(text) + link_source > MAX_WITH_LINKS:
        raise bad_request("ENTITIES_TOO_LONG")
    entities += [found for found in detect_entities(text) if not _covered(found, entities)]
    entities.sort(key=lambda entity: (entity.offset, -entity.length))
    return {
        "text": text,
        "html": source if mode else None,
        "entities": tuple(entities[:MAX_ENTITIES]),
        "dropped_entities": len(entities[MAX_ENTITIES:]),
    }


def _explicit(text: str, given: list[Json]) -> list[Entity]:
    entities = [Entity(e["type"], e["offset"], e["length"], e.get("url")) for e in given]
    size = utf16_length(text)
    if not all(0 <= e.offset <= e.offset + e.length <= size for e in entities):
        raise bad_request("can't parse entities: an entity lies outside the text")
    return entities


def _trim(text: str, entities: list[Entity]) -> tuple[str, list[Entity]]:
    lead = len(text) - len(text.lstrip())
    text = text.strip()
    size = utf16_length(text)
    kept = []
    for entity in entities:
        start, end = max(entity.offset - lead, 0), min(entity.offset + entity.length - lead, size)
        if start < end:
            kept.append(entity._replace(offset=start, length=end - start))
    return text, kept


def _covered(found: Entity, entities: list[Entity]) -> bool:
    return any(
        e.type in ("text_link", "code", "pre", found.type)
        and e.offset < found.offset + found.length
        and found.offset < e.offset + e.length
        for e in entities
    )
