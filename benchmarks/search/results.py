"""Measurements on disk, a line of JSON each, so that a long run can be resumed."""

import json
from pathlib import Path
from typing import Any

Row = dict[str, Any]


def read(path: Path) -> dict[str, Row]:
    lines = path.read_text().splitlines() if path.exists() else []
    return {row["key"]: row for row in map(json.loads, lines)}


def add(path: Path, key: str, row: Row) -> None:
    with path.open("a") as file:
        file.write(json.dumps({"key": key, **row}) + "\n")


def under(rows: dict[str, Row], prefix: str) -> dict[str, Row]:
    """The rows whose keys begin with `prefix/`, by the rest of the key."""
    return {k.removeprefix(f"{prefix}/"): v for k, v in rows.items() if k.startswith(f"{prefix}/")}
