"""When a search stops, and whom it tells on the way."""

import time
from collections.abc import Callable

from solver.options import Options

Progress = Callable[[float, float], None]
"""Called now and then with the share of the budget spent (0 to 1) and the best reward so far."""

Cancel = Callable[[], bool]
"""Asked often. Once it says yes, the best plan so far is returned."""

_REPORT_SECONDS = 0.1


class Budget:
    """The clock starts when this is made."""

    def __init__(
        self, options: Options, progress: Progress | None = None, cancel: Cancel | None = None
    ) -> None:
        self._options, self._progress, self._cancel = options, progress, cancel
        self._started = time.monotonic()
        self._next_report = self._started

    def allows(self, iterations_done: int, reward: float) -> bool:
        """Whether to go on. Reports progress too."""
        now = time.monotonic()
        spent = _share(now - self._started, self._options.time_limit)
        if self._options.iterations is not None:
            spent = max(spent, _share(iterations_done, self._options.iterations))
        if self._progress and now >= self._next_report:
            self._next_report = now + _REPORT_SECONDS
            self._progress(spent, reward)
        return spent < 1 and not (self._cancel and self._cancel())


def _share(used: float, allowed: float) -> float:
    return 1.0 if used >= allowed else used / allowed
