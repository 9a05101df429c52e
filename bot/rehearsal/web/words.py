"""The page's own texts, from rehearsal.toml in each language's folder."""

import tomllib
from functools import cache
from pathlib import Path

from bot import locales

_FILES = {p.parent.name: p for p in Path(locales.__file__).parent.glob("*/rehearsal.toml")}
LANGUAGES = sorted(_FILES)


@cache
def words(language: str) -> dict[str, str]:
    """By "section.name". A {name} in a text is the label of that button of the bot's."""
    labels = {
        key.removeprefix("button."): text
        for key, text in locales.messages(locales.closest(language)).items()
        if key.startswith("button.")
    }
    sections = tomllib.loads(_FILES[language].read_text(encoding="utf-8"))
    return {
        f"{section}.{name}": text.format_map(labels)
        for section, texts in sections.items()
        for name, text in texts.items()
    }
