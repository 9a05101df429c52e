"""Where compiled code is kept, and whether it is there yet. Does not import numba."""

import hashlib
import os
import platform
import sys
import tempfile
from collections.abc import Iterator
from functools import cache
from importlib.metadata import version
from pathlib import Path

_HERE = Path(__file__).parent
_ENTRIES = 3
"""The kernel's functions that Python calls. Numba keeps a file for each."""


def needs_compiling() -> bool:
    """Whether the next search must first compile its kernel, which takes some seconds."""
    return len(list(folder().glob("*/*.nbc"))) < _ENTRIES


@cache
def folder() -> Path:
    """A writable folder for this very build of the kernel, outside the installation."""
    for root in _roots():
        path = root / f"kernel-{_fingerprint()}"
        try:
            root.mkdir(mode=0o700, parents=True, exist_ok=True)
            if _is_ours(root):
                path.mkdir(exist_ok=True)
                tempfile.TemporaryFile(dir=path).close()
                return path
        except OSError:
            continue
    return Path(tempfile.mkdtemp(prefix="recull-"))


def _roots() -> Iterator[Path]:
    for variable in ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "LOCALAPPDATA"):
        if os.environ.get(variable):
            yield Path(os.environ[variable], "recull")
    home = Path(os.path.expanduser("~"))  # noqa: PTH111 (Path.home raises when there is none)
    if home.is_absolute():
        yield home / ".cache" / "recull"
    yield Path(tempfile.gettempdir(), f"recull-{os.getuid() if hasattr(os, 'getuid') else 0}")


def _is_ours(path: Path) -> bool:
    """The folder holds code that will run, so another user must not have made it."""
    return not hasattr(os, "getuid") or path.stat().st_uid == os.getuid()


def _fingerprint() -> str:
    """Numba watches only the file of the function it caches, not those of the ones it calls."""
    digest = hashlib.sha256(f"{_HERE}{sys.version}{platform.machine()}{version('numba')}".encode())
    for source in sorted(
        [_HERE / "layout.py", _HERE.parent / "choices.py", *_HERE.glob("kernel/*.py")]
    ):
        digest.update(source.read_bytes() + str(source.stat().st_mtime).encode())
    return digest.hexdigest()[:16]
