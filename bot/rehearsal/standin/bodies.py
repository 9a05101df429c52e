"""The fields of a request: query string, form, JSON or multipart."""

import json
from dataclasses import dataclass, field
from email.message import Message
from email.parser import HeaderParser
from urllib.parse import parse_qsl

from bot.rehearsal.standin.errors import Json, bad_request


@dataclass(frozen=True)
class Upload:
    name: str
    data: bytes = field(repr=False)


def read_fields(query: str, content_type: str, body: bytes) -> Json:
    try:
        return _form(query) | (_body(content_type, body) if body else {})
    except (ValueError, RecursionError) as error:
        raise bad_request(f"can't read the request: {error}") from None


def _form(text: str) -> Json:
    return dict(parse_qsl(text, keep_blank_values=True, errors="strict"))


def _body(content_type: str, body: bytes) -> Json:
    header = Message()
    header["Content-Type"] = content_type
    match header.get_content_type():
        case "application/x-www-form-urlencoded":
            return _form(body.decode())
        case "application/json":
            if isinstance(fields := json.loads(body), dict):
                return fields
            raise ValueError("the JSON is not an object")
        case "multipart/form-data" if boundary := header.get_boundary():
            parts = (b"\r\n" + body).split(b"\r\n--" + boundary.encode())
            return dict(_part(part) for part in parts[1:-1])
    raise ValueError(f"unsupported content type {content_type!r}")


def _part(part: bytes) -> tuple[str, str | Upload]:
    head, _, data = part.partition(b"\r\n\r\n")
    headers = HeaderParser().parsestr(head.decode().lstrip())
    name = str(headers.get_param("name", header="Content-Disposition"))
    filename = headers.get_filename()
    return name, data.decode() if filename is None else Upload(filename, data)
