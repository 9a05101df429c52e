"""Texts in each language. Every folder here with a messages.toml is a language."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

_FOLDER = Path(__file__).parent

DEFAULT = "en"
LANGUAGES = sorted(path.parent.name for path in _FOLDER.glob("*/messages.toml"))


def closest(tag: str | None) -> str:
    """The language for one of Telegram's tags, such as "es-419"."""
    language = (tag or "").lower().replace("_", "-").partition("-")[0]
    return language if language in LANGUAGES else DEFAULT


@cache
def messages(language: str) -> dict[str, str | dict[str, str]]:
    """Texts by "section.name". One that depends on a count is a table of plural forms."""
    sections = _load(language, "messages")
    return {f"{s}.{name}": text for s, texts in sections.items() for name, text in texts.items()}


def starter_items() -> dict[str, tuple[dict[str, list[str]], list[str]]]:
    """For each item a new community begins with: its names by language, and its synonyms."""
    tables = {language: _load(language, "items") for language in LANGUAGES}
    return {
        key: (
            {language: [t[key]["one"], t[key]["other"]] for language, t in tables.items()},
            [synonym for t in tables.values() for synonym in t[key]["synonyms"]],
        )
        for key in tables[DEFAULT]
    }


def _load(language: str, name: str) -> dict[str, Any]:
    return tomllib.loads((_FOLDER / language / f"{name}.toml").read_text(encoding="utf-8"))
