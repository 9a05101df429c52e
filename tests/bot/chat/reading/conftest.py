import tomllib
from importlib.resources import files

import pytest


@pytest.fixture(scope="session")
def starter_names():
    """The starter items' names in every language, as the bot seeds them."""
    names = {}
    for language in ("en", "es", "ca"):
        text = (files("bot.locales") / language / "items.toml").read_text("utf-8")
        for key, item in tomllib.loads(text).items():
            names.setdefault(key, []).extend([item["one"], item["other"], *item["synonyms"]])
    return names
