"""Which addresses Telegram takes as links."""

import re
from urllib.parse import urlsplit


def is_link(url: str) -> bool:
    """Only web and tg:// addresses count: no geo:, no waze://, no host without a dot."""
    try:
        parts = urlsplit(url)
    except ValueError:
        return False
    if parts.scheme == "tg":
        return bool(parts.netloc)
    has_host = re.fullmatch(r"[\w-]+(\.[\w-]+)+", parts.hostname or "")
    return parts.scheme in ("http", "https") and bool(has_host)
