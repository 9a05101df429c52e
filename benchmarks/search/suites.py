"""What is measured, as named lists of (key, measurement)."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from pathlib import Path

from benchmarks.search import formats, measures, referee
from benchmarks.search.buffering import buffered_pyvrp
from benchmarks.search.peers import PEERS
from benchmarks.search.results import Row

Work = Iterator[tuple[str, Callable[[], Row]]]


def instances(family: str, seconds: int, data: Path, only: str = "") -> Work:
    """Those whose names begin with `only`. A run stops at the best known value."""
    suite = "-".join(filter(None, [family, only, str(seconds)]))
    for case in formats.instances(data / family):
        if case.name.startswith(only):
            measure = partial(measures.instance, case, seconds, 2, stop_at_best=True)
            yield f"{suite}/{case.name}", measure


def peers(data: Path) -> Work:
    for case in formats.instances(data / "chao")[::8]:
        yield f"peers/Recull/{case.name}", partial(measures.instance, case, 0.1, 1)
        for name in PEERS:
            yield f"peers/{name}/{case.name}", partial(measures.peer, case, name, 10)


def days(data: Path) -> Work:
    paths = [path for path in sorted(data.glob("days/*.json")) if path.stem != "province-5000"]
    for path, noise in product(paths, ["field", "paper"]):
        name = f"{path.stem}/{noise}"
        yield f"days/{name}", partial(measures.noisy_day, path, noise, 3, 1)
        yield f"published/{name}", partial(measures.published, path, noise, 6)
        yield f"buffered/{name}", partial(buffered_pyvrp, referee.day(path), noise)


def large(data: Path) -> Work:
    for seconds in (10, 60):
        measure = partial(measures.noisy_day, data / "days/province-1000.json", "field", seconds, 2)
        yield f"large/province-1000, {seconds} s", measure
    yield "large/province-300, repair", partial(measures.repair, data / "days/province-300.json")


def command(data: Path) -> Work:
    yield "start-up", partial(measures.start_up, data / "days/mar-25-like.json")
    yield (
        "large/province-5000, 60 s",
        partial(measures.command, data / "days/province-5000.json", 60),
    )


SUITES: dict[str, Callable[[Path], Work]] = {
    "toptw-pr-3": partial(instances, "toptw", 3, only="pr"),
    "toptw-10": partial(instances, "toptw", 10),
    "ctop-2": partial(instances, "ctop", 2),
    "chao-1": partial(instances, "chao", 1),
    "chao-2": partial(instances, "chao", 2),
    "chao-10": partial(instances, "chao", 10),
    "dang-10": partial(instances, "dang", 10),
    "peers": peers,
    "days": days,
    "large": large,
    "command": command,
}
