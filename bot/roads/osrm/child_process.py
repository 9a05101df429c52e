"""Running a program that dies with its owner, even when the owner is killed outright.

`start` runs this file as a script, which ties itself to the owner and then becomes the program.
"""

import ctypes
import os
import select
import signal
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

_PR_SET_PDEATHSIG = 1


def start(
    command: Sequence[str | Path], folder: Path, *, kernel: bool = sys.platform == "linux"
) -> subprocess.Popen[str]:
    """Start `command` in `folder`, with all its output on `stdout`.

    The calling thread must outlast the program: Linux ties it to the thread, not the process.
    """
    how = "kernel" if kernel else "watcher"
    return subprocess.Popen(
        [sys.executable, "-I", "-S", __file__, how, str(os.getpid()), *command],
        cwd=folder,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
        start_new_session=True,  # Ctrl-C is for the owner to act on
    )


def _ask_the_kernel(owner: int) -> None:
    ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL), 0, 0, 0)
    if os.getppid() != owner:  # it died before the request
        sys.exit(1)


def _leave_a_watcher() -> None:
    """Standard input is a pipe that only the owner holds, so it closes when the owner dies."""
    program = os.getpid()
    if os.fork():
        return
    os.closerange(1, 3)
    while os.getppid() == program:
        closed, _, _ = select.select([0], [], [], 0.5)
        if closed and os.getppid() == program:
            os.kill(program, signal.SIGKILL)
            break
    os._exit(0)


def _main(how: str, owner: str, *command: str) -> None:
    if how == "kernel":
        _ask_the_kernel(int(owner))
    else:
        _leave_a_watcher()
    os.execv(command[0], command)


if __name__ == "__main__":
    _main(*sys.argv[1:])
