"""OSRM's executables, taken from the `osrm-bindings` wheel."""

import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from bot.roads.cache import default_cache, once
from bot.roads.errors import RoadError
from bot.roads.progress import Progress, silent

VERSION = "26.10.0"
_STEP = "Installing the road engine"
_TIMEOUT_SECONDS = 600


def obtain_engine(cache: Path | None = None, progress: Progress = silent) -> Path:
    """The folder with OSRM's `bin` and `share`, downloaded the first time."""

    def install(folder: Path) -> None:
        progress(_STEP, 0)
        _install(folder)
        progress(_STEP, 1)

    return once((cache or default_cache()) / f"osrm-{VERSION}", install) / "osrm"


def _install(folder: Path) -> None:
    # The wheel is made for Python 3.12 and later, but its executables need no Python at all.
    options = ["--quiet", "--no-deps", "--only-binary=:all:", "--python-version", "3.12"]
    command = [*_installer(), *options, "--target", str(folder), f"osrm-bindings=={VERSION}"]
    try:
        done = subprocess.run(
            command,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=_TIMEOUT_SECONDS,
        )
    except subprocess.TimeoutExpired:
        raise RoadError("cannot install osrm-bindings: the download timed out") from None
    if done.returncode:
        cause = done.stderr.strip().rpartition("\n")[2]
        raise RoadError(f"cannot install osrm-bindings (is the package index in reach?): {cause}")


def _installer() -> list[str]:
    if find_spec("pip"):
        return [sys.executable, "-m", "pip", "install", "--disable-pip-version-check", "--no-user"]
    if uv := shutil.which("uv"):  # its environments have no pip
        return [uv, "pip", "install", "--python", sys.executable]
    raise RoadError("cannot install osrm-bindings without pip or uv: run `python -m ensurepip`")
