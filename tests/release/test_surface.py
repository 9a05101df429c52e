"""Nothing that the release offered may go. `surface.json` lists it."""

import json
import subprocess
import sys
from importlib import import_module

import pytest

import recull_renamed
from tests.release import surface

RELEASED = json.loads((surface.HERE / "surface.json").read_text(encoding="utf-8"))
# As "module:name", or "module" for a whole one. Only what nothing has taken the place of.
DELETED = {
    # The reconciler works these consequences out.
    "bot.dispatch.changes",
    "bot.dispatch.planning.seats:hours",
    "bot.dispatch.planning.seats:version_now",
    "bot.dispatch.shifts:offered_in",
    "bot.dispatch.standings:leave_out",
    "bot.dispatch.standings:touch_quietly",
    # These did long work in one transaction.
    "bot.chat.nudges:send_due",
    "bot.dispatch.forecast:refresh",
    "bot.dispatch.upkeep:close_past_routes",
}


def breaks(old, new):
    """How calls written for the `old` arguments would fail, or change, with the `new`."""
    now = {name: (place, kind, default) for place, (name, kind, default) in enumerate(new)}
    for place, (name, kind, default) in enumerate(old):
        if name not in now:
            yield f"{name} is gone"
            continue
        new_place, new_kind, new_default = now.pop(name)
        if new_kind not in (kind, "positional_or_keyword"):
            yield f"{name} is now {new_kind}"
        elif kind.startswith("positional") and new_place != place:
            yield f"{name} has moved"
        elif default is not None and new_default != default:
            yield f"{name} has another default"
    for name, (_, kind, default) in now.items():
        if default is None and not kind.startswith("var"):
            yield f"{name} is new and required"


def test_every_module_class_and_function_is_importable_under_its_released_name():
    gone = set()
    for path, names in RELEASED["modules"].items():
        try:
            module = import_module(path)
        except ModuleNotFoundError:
            gone.add(path)
        else:
            gone |= {f"{path}:{name}" for name in names if not hasattr(module, name)}
    assert gone == DELETED


def test_nothing_promised_counts_as_deleted():
    for path in RELEASED["promised"]:
        assert not {path, path.split(":")[0]} & DELETED


@pytest.mark.parametrize("path", RELEASED["promised"])
def test_a_promised_name_keeps_its_members_and_arguments(path):
    old, new = RELEASED["promised"][path], surface.describe(surface.find(path))
    assert set(old.get("members", ())) <= set(new.get("members", ()))
    for name, arguments in old.get("calls", {}).items():
        assert list(breaks(arguments, new["calls"][name])) == [], name


@pytest.mark.parametrize(
    ("changed", "fault"),
    [
        (lambda a, b=1, c=2: 0, None),
        (lambda a: 0, "b is gone"),
        (lambda a, c=2, b=1: 0, "b has moved"),
        (lambda a, *, b=1: 0, "b is now keyword_only"),
        (lambda a, b=2: 0, "b has another default"),
        (lambda a, b=1, *, c: 0, "c is new and required"),
    ],
)
def test_only_an_optional_argument_at_the_end_is_a_harmless_change(changed, fault):
    found = breaks(surface.arguments(lambda a, b=1: 0), surface.arguments(changed))
    assert next(found, None) == fault


@pytest.mark.parametrize("kind", RELEASED["words"])
def test_what_people_type_is_still_known(kind):
    assert set(RELEASED["words"][kind]) <= set(surface.words()[kind])


def test_a_plan_keeps_its_json_keys(tmp_path):
    assert set(RELEASED["json"]["plan"]) <= surface.plan_keys(tmp_path)


def test_every_row_of_the_table_of_old_names_leads_somewhere():
    for old, new in recull_renamed.RENAMED.items():
        if ":" in old:
            surface.find(old)
        else:
            assert all(map(import_module, [old, *new.split()]))


def test_old_names_work_in_each_form_of_import_and_load_nothing_until_used():
    script = """
import sys, bot, storage
assert not {"sqlmodel", "pydantic", "numpy"} & set(sys.modules)
import bot.dispatch.desk
from bot.dispatch import standings, notices, unit_of_work
from bot.chat.voice import *
from bot.chat import translator
from storage.queues import Letter, OutboxMessage
assert bot.dispatch.desk.Desk is unit_of_work.UnitOfWork
assert standings.touch is notices.flag and not hasattr(standings, "never_there")
assert Voice is translator.Translator and lines is translator.lines
assert Letter is OutboxMessage
"""
    subprocess.run([sys.executable, "-c", script], cwd=surface.HERE.parent.parent, check=True)
