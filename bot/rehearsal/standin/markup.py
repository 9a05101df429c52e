"""Telegram's HTML subset, read into plain text and entities."""

import re

from bot.rehearsal.standin.errors import ApiError, bad_request
from bot.rehearsal.standin.links import is_link
from bot.rehearsal.standin.messages import Entity, utf16_length

_ENTITY_TYPES = {
    **dict.fromkeys(("b", "strong"), "bold"),
    **dict.fromkeys(("i", "em"), "italic"),
    **dict.fromkeys(("u", "ins"), "underline"),
    **dict.fromkeys(("s", "strike", "del"), "strikethrough"),
    **dict.fromkeys(("span", "tg-spoiler"), "spoiler"),
    "a": "text_link",
    "code": "code",
    "pre": "pre",
    "blockquote": "blockquote",
}
_NAMED = {"lt": "<", "gt": ">", "amp": "&", "quot": '"'}
_ATTRIBUTE = r"""([\w-]+)(?:\s*=\s*("[^"]*"|'[^']*'|[\w.-]+))?"""
_TOKEN = re.compile(
    rf"(?P<text>[^<]+)|</(?P<end>[\w-]*)\s*>|<(?P<start>[\w-]+)(?P<rest>(?:\s+{_ATTRIBUTE})*)\s*>|<"
)
_RESERVED = re.compile(r"&(lt|gt|amp|quot);|&#([0-9]{1,7});|&#x([0-9a-fA-F]{1,6});|[&<>]")


def parse_html(source: str) -> tuple[str, list[Entity]]:
    pieces: list[str] = []
    entities: list[Entity] = []
    opened: list[tuple[str, Entity]] = []
    offset = 0
    for token in _TOKEN.finditer(source):
        if token["text"]:
            pieces.append(_unescape(token["text"]))
            offset += utf16_length(pieces[-1])
        elif token["start"]:
            tag = token["start"].lower()
            opened.append((tag, _open(tag, token["rest"], offset)))
        elif token["end"] is not None:
            if not opened or token["end"].lower() not in ("", opened[-1][0]):
                raise _refusal(f'unmatched end tag "{token[0]}"')
            entity = opened.pop()[1]
            entities.append(entity._replace(length=offset - entity.offset))
        else:
            raise _refusal(f'unescaped "<" at character {token.start()}')
    if opened:
        raise _refusal(f'can\'t find end tag corresponding to start tag "{opened[-1][0]}"')
    # A link that leads nowhere is shown as plain text, without complaint.
    return "".join(pieces), [e for e in entities if e.type != "text_link" or is_link(e.url or "")]


def _open(tag: str, rest: str, offset: int) -> Entity:
    if tag not in _ENTITY_TYPES:
        raise _refusal(f'unsupported start tag "{tag}"')
    attributes = {
        name.lower(): _unescape(value[1:-1] if value.startswith(("'", '"')) else value)
        for name, value in re.findall(_ATTRIBUTE, rest)
    }
    if tag == "span" and attributes.get("class") != "tg-spoiler":
        raise _refusal('tag "span" must have class "tg-spoiler"')
    if tag == "blockquote" and "expandable" in attributes:
        return Entity("expandable_blockquote", offset, 0)
    return Entity(_ENTITY_TYPES[tag], offset, 0, attributes.get("href") if tag == "a" else None)


def _unescape(text: str) -> str:
    return _RESERVED.sub(_character, text)


def _character(match: re.Match[str]) -> str:
    name, decimal, hexadecimal = match.groups()
    if name:
        return _NAMED[name]
    if not (decimal or hexadecimal):
        raise _refusal(f'unescaped "{match[0]}"')
    code = int(decimal) if decimal else int(hexadecimal, 16)
    if not 0 < code <= 0x10FFFF or 0xD800 <= code <= 0xDFFF:
        raise _refusal(f'"{match[0]}" is not a character')
    return chr(code)


def _refusal(cause: str) -> ApiError:
    return bad_request(f"can't parse entities: {cause}")
