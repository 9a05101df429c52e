"""Text as it is compared, however it was typed."""

import re
import unicodedata


def without_accents(text: str) -> str:
    """Ligatures and full-width forms become plain letters too."""
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))


def words(text: str) -> list[str]:
    """The words of a text, without case, accents or punctuation."""
    return re.findall(r"[^\W_]+", without_accents(text).casefold())
