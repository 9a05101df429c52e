"""The published instances as the referee's cases. Uses no code of the solver's."""

import csv
import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.search.referee import Case

Listing = dict[str, str]


def instances(folder: Path) -> list[Case]:
    """Those with a best-known value, and only the hard ones where the table marks them."""
    with (folder / "best_known.csv").open() as table:
        rows = [row for row in csv.DictReader(table) if row.get("hard", "1") == "1"]
    if folder.name not in _READERS:
        return [_plain(folder, row) for row in rows]
    # Every third case with windows or loads, in the listed order, is never used for tuning.
    return [
        replace(_READERS[folder.name](folder, row), held_out=place % 3 == 2)
        for place, row in enumerate(rows)
    ]


def _plain(folder: Path, listing: Listing) -> Case:
    path = folder / f"{listing['instance']}.txt"
    rows = _cells(path)
    x, y, rewards = np.array(rows[3:], dtype=float).T
    fleet, limit, best = int(rows[1][1]), float(rows[2][1]), float(listing["best_known"])
    return Case(path, _ids(x), _distances(x, y), rewards, fleet, limit, best_known=best)


def _with_windows(folder: Path, listing: Listing) -> Case:
    """Vertex 0 is both ends. Distances are cut to one decimal, or to two for `pr*`."""
    path = folder / f"{listing['instance']}.txt"
    rows = [[*row[1:5], *row[-2:]] for row in _cells(path)[2:]]
    x, y, service, rewards, opens, closes = np.array([*rows, rows[0]], dtype=float).T
    scale = 100 if path.stem.startswith("pr") else 10
    return Case(
        path,
        _ids(x),
        np.floor(scale * _distances(x, y) + 1e-9) / scale,
        rewards,
        int(listing["drivers"]),
        float(closes[0]),
        best_known=float(listing["best_known"]),
        variant=f"-m{listing['drivers']}",
        visits=np.column_stack([opens, closes, service]),
    )


def _with_capacity(folder: Path, listing: Listing) -> Case:
    """The listing gives the fleet, and the file's service times do not count."""
    path = folder / listing["file"]
    rows = _cells(path)
    depot = [*next(row[1:] for row in rows if row[0] == "DEPOT"), 0, 0, 0]
    customers = rows[rows.index(["CUSTOMERDATA"]) + 1 :]
    x, y, loads, _, rewards = np.array([depot, *customers, depot], dtype=float).T
    return Case(
        path,
        _ids(x),
        _distances(x, y),
        rewards,
        int(listing["drivers"]),
        float(listing["max_time"]),
        best_known=float(listing["best_known"]),
        variant=f"-m{listing['drivers']}-q{listing['capacity']}-t{listing['max_time']}",
        loads=loads,
        capacity=float(listing["capacity"]),
    )


_READERS: dict[str, Callable[[Path, Listing], Case]] = {
    "toptw": _with_windows,
    "ctop": _with_capacity,
}


def _cells(path: Path) -> list[list[str]]:
    lines = filter(None, map(str.strip, path.read_text().splitlines()))
    return [re.split(r"[;\s]+", line) for line in lines]


def _ids(nodes: np.ndarray) -> list[str]:
    return [str(node) for node in range(1, len(nodes) - 1)]


def _distances(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    return np.sqrt((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2)
