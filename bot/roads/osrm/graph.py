"""Building OSRM's routing graph from a map, once per map content."""

import re
import signal
from collections import deque
from pathlib import Path
from typing import NamedTuple

from bot.roads.cache import default_cache, once
from bot.roads.errors import MapError, RoadError
from bot.roads.mapfile import MapFile
from bot.roads.osrm import child_process
from bot.roads.osrm.engine import VERSION
from bot.roads.progress import Progress, silent
from solver.day import Mode

GRAPH_NAME = "map.osrm"

# A stock profile, less its extra graphs that avoid tolls, motorways or ferries.
# Recull never asks for those, and they take most of the build.
_PROFILE = """
package.path = "profiles/?.lua;" .. package.path
local stock = require("{mode}")
local stock_setup = stock.setup
stock.setup = function()
  local profile = stock_setup()
  profile.excludable = nil
  return profile
end
return stock
"""
_USERS = {"car": "cars", "bicycle": "bicycles", "foot": "walkers"}


class _Step(NamedTuple):
    name: str
    program: str
    milestones: dict[str, float]
    """Words in the program's log, and about how much is done when they appear."""


_EXTRACT = _Step(
    "Reading the map's roads",
    "osrm-extract",
    {
        "Parse ways and nodes": 0.05,
        "Parsing finished": 0.5,
        "Generating edge-expanded graph": 0.6,
        "Generating guidance turns": 0.8,
        "Building r-tree": 0.95,
    },
)
_CONTRACT = _Step(
    "Preparing routes",
    "osrm-contract",
    {"initializing node priorities": 0.05, "Converting contracted graph": 0.9},
)


def build_graph(
    extract: MapFile,
    engine: Path,
    cache: Path | None = None,
    progress: Progress = silent,
    *,
    mode: Mode = "car",
) -> Path:
    """The folder that holds the graph. A graph loads only in the version that built it."""

    def build(folder: Path) -> None:
        # OSRM rejects paths with spaces, so it is given relative links to everything.
        source, profiles = folder / f"map.{extract.format}", folder / "profiles"
        source.symlink_to(extract.path)
        profiles.symlink_to(engine / "share" / "profiles")
        (folder / "recull.lua").write_text(_PROFILE.format(mode=mode))
        arguments = ["-p", "recull.lua", "--driving-side-index", "auto", source.name]
        try:
            _run(_EXTRACT, arguments, engine, folder, progress)
            _run(_CONTRACT, [GRAPH_NAME], engine, folder, progress)
        except MapError as error:
            raise MapError(f"{extract.path}: {str(error).replace('cars', _USERS[mode])}") from None
        source.unlink()
        profiles.unlink()

    name = f"graph-{extract.digest}-{VERSION}" + ("" if mode == "car" else f"-{mode}")
    return once((cache or default_cache()) / name, build)


def _run(step: _Step, arguments: list[str], engine: Path, folder: Path, progress: Progress) -> None:
    last_lines: deque[str] = deque(maxlen=6)
    share = 0.0
    progress(step.name, share)
    with child_process.start([engine / "bin" / step.program, *arguments], folder) as process:
        try:
            for line in process.stdout or ():
                last_lines.append(line.strip())
                for words, reached in step.milestones.items():
                    if words in line and reached > share:
                        progress(step.name, share := reached)
            process.wait()
        finally:
            process.kill()
    if process.returncode:
        raise _failure(step, process.returncode, [line for line in last_lines if line])
    progress(step.name, 1)


def _failure(step: _Step, status: int, lines: list[str]) -> RoadError:
    log = " ".join(lines)
    if status == -signal.SIGKILL or "bad_alloc" in log:
        return RoadError(f"{step.program} ran out of memory or was killed; try a smaller map")
    if "no edges" in log.lower():
        return MapError("the map has no roads for cars")
    if re.search("osmium|PBF|XML|bzip", log):
        return MapError("the map is damaged or cut short; download it again")
    return RoadError(f"{step.program} failed with status {status}: {''.join(lines[-1:])}")
