"""Labelled messages for benchmarks/talk.py, from tab-separated files of three shapes.

With the columns `context, language, kind, text, expected`, the context is one of
talk_scenes.py, and `expected` holds outcomes of talk_outcomes.py: " + " joins those that must all
happen, and " | " alternatives. The other two shapes are put into those terms.
"""

import csv
import json
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

_WHO = {
    "maker with 10 face shields": ("maker", "report"),
    "food donor": ("donor", "report"),
    "driver": ("driver", "offer"),
    "driver on the road": ("road", "talk"),
    "maker with a visit planned": ("visit", "talk"),
}
_INTENTS = {
    "nobody": "nobody_home",
    "collected_n": "collected other",
    "start": "set_off",
    "abort": "cannot_go_on",
    "supply": "to_coordinators",
    "note": "notes",
    "away": "away | to_driver",
}


@dataclass(frozen=True)
class Case:
    context: str
    language: str
    kind: str
    text: str
    expected: str
    at: datetime | None = None
    unlabelled: tuple[str, ...] = ()
    """Kinds of change of which its label says nothing."""


def load(path: Path) -> list[Case]:
    with path.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    for row in rows:
        row["text"] = row["text"].replace("\\n", "\n")
    if "context" in rows[0]:
        return [Case(**row) for row in rows]
    return list(_by_role(rows) if "who" in rows[0] else map(_from_corpus, rows))


def _by_role(rows: list[dict[str, str]]) -> Iterator[Case]:
    """`who, text, meaning`, in a block for each role. Traps begin where the roles start over."""
    blocks: list[str] = []
    for row in rows:
        blocks += [row["who"]] * (blocks[-1:] != [row["who"]])
        context, kind = _WHO[row["who"]]
        expected = _outcomes(row["meaning"])
        if context == "visit" and expected == "collected":
            expected = "stock"
        kind = "trap" if len(set(blocks)) < len(blocks) else kind
        yield Case(context, "en", kind, row["text"], expected, unlabelled=("hours", "withdraw"))


def _from_corpus(row: dict[str, str]) -> Case:
    """`text, expected, reference_time`: an amount, or a shift offered at that time."""
    at = datetime.fromisoformat(row["reference_time"]) if row["reference_time"] else None
    context = "driver" if at else "newcomer"
    return Case(context, "en", "corpus", row["text"], _outcomes(row["expected"]), at)


def _outcomes(label: str) -> str:
    meaning = None if label == "nochange" else json.loads(label)
    if meaning is None:
        return "nothing"
    if isinstance(meaning, list):
        return " + ".join(_shift(*shift) for shift in meaning)
    if "intent" in meaning:
        return _INTENTS.get(meaning["intent"], meaning["intent"])
    return " ".join(["stock", *(f"{item}={count}" for item, count in meaning.items())])


def _shift(day: str, start: str | None, minutes: int | None) -> str:
    if not (start and minutes):
        return f"shift {day} {start or ''}"
    end = int(start[:2]) * 60 + int(start[3:]) + minutes
    return f"shift {day} {start}-{end // 60 % 24:02}:{end % 60:02}"
