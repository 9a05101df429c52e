"""Describes what the code offers to users and to other programs.

To record a release: `PYTHONPATH=CHECKOUT python tests/release/surface.py`.
"""

import ast
import dataclasses
import dis
import enum
import inspect
import json
import tempfile
from importlib import import_module
from pathlib import Path

import typer
from pydantic import BaseModel

HERE = Path(__file__).parent
PACKAGES = ("bot", "solver", "storage")
# Promised like the names in an `__all__`: the docs name them, or rehearsals are built on them.
DOCUMENTED = [
    "bot.dispatch.ageing:aged_rewards",
    "bot.dispatch.refusal:Refusal",
    "bot.rehearsal.stage:Stage",
    "bot.roads.errors:MapError",
    "bot.roads.errors:RoadError",
    "bot.roads.service:Roads",
    "bot.roads.service:open_roads",
    "bot.roads.travel:with_road_times",
    "bot.tasks.worker:Worker",
]


def find(path):
    module, name = path.split(":")
    return getattr(import_module(module), name)


def arguments(function):
    """In order, as [name, kind, default]. No default is None, and one that is not plain is "…"."""

    def default(value):
        if value is inspect.Parameter.empty:
            return None
        return repr(value) if isinstance(value, str | int | float | tuple | None) else "…"

    found = inspect.signature(function).parameters.values()
    return [[p.name, p.kind.name.lower(), default(p.default)] for p in found]


def describe(thing):
    if inspect.isclass(thing):
        return _describe_class(thing)
    return {"calls": {"": arguments(thing)}} if inspect.isfunction(thing) else {}


def _describe_class(cls):
    ours = [base for base in cls.__mro__ if base.__module__.split(".")[0] in PACKAGES]
    members = {name for base in ours for name in vars(base) if not name.startswith("_")}
    members -= {"model_config", "model_post_init"}
    calls = {n: arguments(getattr(cls, n)) for n in members if inspect.isroutine(getattr(cls, n))}
    members |= {"__enter__", "__exit__"} & set(dir(cls))
    if issubclass(cls, BaseModel):
        members |= set(cls.model_fields)
        calls[""] = [
            [name, "keyword_only", None if field.is_required() else "…"]
            for name, field in cls.model_fields.items()
        ]
    elif not issubclass(cls, enum.Enum) and any(
        {"__init__", "__new__"} & vars(base).keys() for base in ours
    ):
        calls[""] = arguments(cls)
    if dataclasses.is_dataclass(cls):
        members |= {field.name for field in dataclasses.fields(cls)}
    for base in ours:
        if inspect.isfunction(init := vars(base).get("__init__")):
            members |= _set_on_self(init)
    return {"members": sorted(members), "calls": dict(sorted(calls.items()))}


def _set_on_self(function):
    stores = (op.argval for op in dis.get_instructions(function) if op.opname == "STORE_ATTR")
    return {name for name in stores if not name.startswith("_")}


def command_line():
    """Each command's flags, and its arguments by position."""
    from bot.cli import app

    found = {}
    for name, command in typer.main.get_command(app).commands.items():
        options = [p for p in command.params if p.param_type_name == "option"]
        found[name] = [flag for p in options for flag in p.opts + p.secondary_opts]
        found[name] += [f"argument {n + 1}" for n in range(len(command.params) - len(options))]
    return found


def words():
    """What operators and volunteers type."""
    from bot.chat.commands import ALL
    from bot.config import Config
    from bot.dispatch.settings import Adjustable

    choices = {"--method": "bot.cli.solve:Method", "--noise": "bot.cli.solve:Noise"}
    prefix = Config.model_config["env_prefix"]
    return {
        "command line": [
            f"{name} {part}".strip()
            for name, parts in command_line().items()
            for part in ["", *parts]
        ],
        "choices": [f"{flag} {word}" for flag, kind in choices.items() for word in find(kind)],
        "variables": [prefix + name.upper() for name in Config.model_fields],
        "chat commands": list(ALL),
        "settings": list(Adjustable.model_fields),
    }


def keys(value, path=""):
    """Every key of a JSON value, as "routes.stage"."""
    if isinstance(value, list):
        return {key for item in value for key in keys(item, path)}
    if not isinstance(value, dict):
        return set()
    return {k for name, item in value.items() for k in {path + name} | keys(item, f"{path}{name}.")}


def plan_keys(folder):
    from typer.testing import CliRunner

    from bot.cli import app

    place = {"lat": 41.4, "lon": 2.17}
    stops = [
        {"id": "near", "lat": 41.41, "lon": 2.17, "reward": 5},
        {"id": "far", "lat": 42.4, "lon": 2.17, "reward": 5, "must_visit": True},
    ]
    day = {"origin": place, "destination": place, "drivers": 1, "max_minutes": 60, "stops": stops}
    path = Path(folder, "day.json")
    path.write_text(json.dumps(day))
    flags = ["--json", "--method", "paper", "--iterations", "1"]
    result = CliRunner().invoke(app, ["solve", str(path), *flags])
    assert result.exit_code == 0, result.output
    return keys(json.loads(result.stdout))


def _modules():
    """Each module's public classes and functions. Migrations are run, not imported."""
    root = Path(import_module("bot").__file__).parent.parent
    found = {}
    for path in sorted(path for package in PACKAGES for path in (root / package).rglob("*.py")):
        parts = path.relative_to(root).with_suffix("").parts
        if "migrations" not in parts:
            body = ast.parse(path.read_text(encoding="utf-8")).body
            kinds = ast.ClassDef | ast.FunctionDef | ast.AsyncFunctionDef
            names = [node.name for node in body if isinstance(node, kinds)]
            found[".".join(parts).removesuffix(".__init__")] = [n for n in names if n[0] != "_"]
    return found


def _record(folder):
    modules = _modules()
    exported = [f"{m}:{n}" for m in modules for n in vars(import_module(m)).get("__all__", ())]
    record = {
        "modules": modules,
        "promised": {path: describe(find(path)) for path in sorted(exported + DOCUMENTED)},
        "words": words(),
        "json": {"plan": sorted(plan_keys(folder))},
    }
    sections = (
        f'"{title}": {{\n'
        + ",\n".join(f' "{k}": {json.dumps(v, ensure_ascii=False)}' for k, v in rows.items())
        + "\n}"
        for title, rows in record.items()
    )
    (HERE / "surface.json").write_text("{\n" + ",\n".join(sections) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        _record(scratch)
