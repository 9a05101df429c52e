import ast
import re
from pathlib import Path
from string import Formatter
from typing import get_args

import pytest

import bot
from bot import locales
from bot.chat import commands
from bot.dispatch.settings import Adjustable
from bot.sheets import errors
from solver.plan import SkipCode

ENGLISH = locales.messages("en")


def forms(text):
    return list(text.values()) if isinstance(text, dict) else [text]


def fields(text):
    return {name for form in forms(text) for _, name, _, _ in Formatter().parse(form) if name}


def commands_in(text):
    return set(re.findall(r"(?<![<\w])/([a-z]+)", " ".join(forms(text))))


@pytest.mark.parametrize("language", locales.LANGUAGES)
def test_each_language_has_every_text_with_the_same_fields_and_commands(language):
    texts = locales.messages(language)
    assert texts.keys() == ENGLISH.keys()
    for key, text in texts.items():
        assert isinstance(text, dict) == isinstance(ENGLISH[key], dict), key
        assert fields(text) == fields(ENGLISH[key]), key
        assert commands_in(text) == commands_in(ENGLISH[key]), key
        assert commands_in(text) <= set(commands.ALL), key
        for line in "\n".join(forms(text)).splitlines():
            assert re.findall(r"<(\w+)>", line) == re.findall(r"</(\w+)>", line), key


@pytest.mark.parametrize("language", ["es", "ca"])
def test_no_sentence_is_left_in_english(language):
    for key, text in locales.messages(language).items():
        words = re.findall(r"[a-z]{3,}", re.sub(r"{\w+}|</?\w+>", "", forms(text)[-1]))
        assert text != ENGLISH[key] or len(words) <= 2, key


def test_every_text_that_the_code_names_exists():
    sections = {key.partition(".")[0] for key in ENGLISH}
    named = set()
    for path in Path(bot.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Constant) and re.fullmatch(r"\w+\.\w+", str(node.value)):
                named.add(str(node.value))
            elif (
                isinstance(node, ast.Call) and node.args and isinstance(node.args[0], ast.Constant)
            ):
                called = ast.unparse(node.func).rpartition(".")[2]
                if section := {"Refusal": "refusal", "button": "button"}.get(called):
                    named.add(f"{section}.{node.args[0].value}")
    named = {key for key in named if key.partition(".")[0] in sections and not key.endswith("_")}
    named |= {
        f"{s}.{name}"
        for s in ("setting", "setting_name", "setting_short")
        for name in Adjustable.model_fields
    }
    named |= {f"reason.{code}" for code in get_args(SkipCode) if code != "unassigned"}
    named |= {f"sheet_error.{code}" for code in errors.ERRORS}
    named |= {f"sheet_problem.{code}" for code in errors.PROBLEMS | errors.WARNINGS}
    assert len(named) > 300
    assert named - set(ENGLISH) == set()
