"""Folders that are slow to make, kept in the user's cache."""

import os
import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from bot.roads.errors import RoadError


def default_cache() -> Path:
    try:
        return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "recull"
    except RuntimeError:
        raise RoadError("this user has no home folder for the cache: set XDG_CACHE_HOME") from None


def once(folder: Path, fill: Callable[[Path], None]) -> Path:
    """Make `folder` with `fill`, unless it exists. It appears whole or not at all."""
    folder = folder.absolute()
    if folder.is_dir():
        return folder
    draft = folder.with_name(f"{folder.name}.partial")
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        with _locked(folder.with_name(f"{folder.name}.lock")):
            if not folder.is_dir():  # another process may have made it while this one waited
                _fill_draft(draft, fill)
                draft.rename(folder)
    except OSError as error:
        raise RoadError(
            f"cannot prepare {folder}: {error.strerror or error}; "
            "XDG_CACHE_HOME chooses another place for the cache"
        ) from None
    return folder


def _fill_draft(draft: Path, fill: Callable[[Path], None]) -> None:
    shutil.rmtree(draft, ignore_errors=True)  # left by a process that was killed
    draft.mkdir()
    try:
        fill(draft)
    except BaseException:
        shutil.rmtree(draft, ignore_errors=True)
        raise


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    if sys.platform == "win32":
        raise RoadError("a map file needs Linux or macOS; on Windows, use an OSRM server's URL")
    import fcntl

    with path.open("w") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        yield
