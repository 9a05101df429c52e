"""Gap against time, from the rewards that the longest runs reported on their way."""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

from benchmarks.search.peers import PEERS
from benchmarks.search.results import Row, under
from benchmarks.search.summary import gap

_FLOOR = 0.001
"""A log scale has no zero."""


def draw(rows: dict[str, Row], path: Path) -> None:
    figure, axes = plt.subplots(figsize=(7.5, 4.2), layout="constrained")
    seconds = np.geomspace(0.12, 10.2, 60)
    for suite, label in {"chao-10": "hard Chao", "dang-10": "Dang"}.items():
        if runs := list(under(rows, suite).values()):
            gaps = np.mean([_gaps_at(seconds, run) for run in runs], axis=0)
            axes.plot(seconds, np.maximum(gaps, _FLOOR), label=f"{len(runs)} {label}, two threads")
    for name in ["Recull", *PEERS]:
        if runs := list(under(rows, f"peers/{name}").values()):
            point = np.mean([(run["seconds"], gap(run)) for run in runs], axis=0)
            label = "every eighth hard Chao, one thread" if name == "Recull" else None
            axes.plot(*point, "ko", label=label)
            axes.annotate(name, point, xytext=(0, 6), textcoords="offset points", ha="center")
    axes.set(xscale="log", yscale="log", xlabel="Seconds", ylabel="Mean gap to the best known (%)")
    axes.margins(0.08)
    axes.xaxis.set_major_formatter("{x:g}")
    axes.yaxis.set_major_formatter("{x:g}")
    axes.grid(alpha=0.3)
    figure.legend(loc="outside lower center", ncols=3, frameon=False, fontsize="small")
    figure.savefig(path, dpi=110)


def _gaps_at(seconds: np.ndarray, run: Row) -> np.ndarray:
    """Beating the best known counts as a gap of zero."""
    times, rewards = np.array([(0, 0), *run["trace"]]).T
    reached = rewards[np.searchsorted(times, seconds, side="right") - 1]
    return np.maximum(0, 100 * (1 - reached / run["best"]))
