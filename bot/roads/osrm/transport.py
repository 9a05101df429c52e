"""One question to an OSRM server, with retries.

This uses `http.client` because it logs nothing, follows no redirect and heeds no proxy
variable. Every URL here is a list of homes, and httpx would log each one.
"""

import json
import time
from base64 import b64encode
from contextlib import closing
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from typing import Any
from urllib.parse import SplitResult, unquote, urlsplit

from bot.roads.errors import RoadError

_FIRST_PAUSE_SECONDS = 0.3


class _PassingError(RoadError):
    """Worth another try."""


def parse_url(url: str) -> SplitResult:
    try:
        parts = urlsplit(url.strip())
        usable = parts.scheme in {"http", "https"} and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    if not usable or parts.query or not parts.path.isascii() or " " in url.strip():
        raise RoadError("the OSRM server's URL should look like http://localhost:5000")
    return parts


def ask(url: str, path: str, timeout: float, attempts: int) -> dict[str, Any]:
    for attempt in range(attempts - 1):
        try:
            return _ask_once(url, path, timeout)
        except _PassingError:
            time.sleep(_FIRST_PAUSE_SECONDS * 3**attempt)
    return _ask_once(url, path, timeout)


def _ask_once(url: str, path: str, timeout: float) -> dict[str, Any]:
    status, body = _get(parse_url(url), path, timeout)
    if status == 429 or status >= 500:
        raise _PassingError(f"the road server answered HTTP {status}")
    try:
        reply = json.loads(body)
    except ValueError:
        reply = None
    if not isinstance(reply, dict) or "code" not in reply:
        raise RoadError(f"the road server's answer (HTTP {status}) is not OSRM's; check its URL")
    if reply["code"] != "Ok":
        # Its message can quote the request, so only the code is passed on.
        code = "".join(filter(str.isalpha, str(reply["code"])))[:30]
        raise RoadError(f"the road server refused the request: {code}")
    return reply


def _get(server: SplitResult, path: str, timeout: float) -> tuple[int, bytes]:
    headers = {"User-Agent": "Recull"}
    if server.username:
        login = unquote(f"{server.username}:{server.password or ''}")
        headers["Authorization"] = f"Basic {b64encode(login.encode()).decode()}"
    connect = HTTPSConnection if server.scheme == "https" else HTTPConnection
    try:
        with closing(connect(server.netloc.rpartition("@")[2], timeout=timeout)) as connection:
            connection.request("GET", server.path.rstrip("/") + path, headers=headers)
            response = connection.getresponse()
            return response.status, response.read()
    except TimeoutError:
        raise _PassingError(f"the road server did not answer in {timeout:g} s") from None
    except (OSError, HTTPException, UnicodeError) as error:
        cause = getattr(error, "strerror", None) or type(error).__name__
        raise _PassingError(f"cannot reach the road server: {cause}") from None
