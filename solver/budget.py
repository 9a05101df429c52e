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
        self.options, self._progress, self._cancel = options, progress, cancel
        self._started = time.monotonic()
        self._next_report = self._started
        self._cancelled = False

    def allows(self, iterations_done: float, reward: float) -> bool:
        """Whether to go on. Reports progress too."""
        now, spent = time.monotonic(), self.spent(iterations_done)
        if self._progress and now >= self._next_report:
            self._next_report = now + _REPORT_SECONDS
            self._progress(spent, reward)
        return spent < 1 and not self.cancelled()

    def cancelled(self) -> bool:
        self._cancelled = self._cancelled or bool(self._cancel and self._cancel())
        return self._cancelled

    def spent(self, iterations_done: float) -> float:
        """The share of the time or of the iterations, whichever is greater."""
        spent = _share(self.seconds_used(), self.options.time_limit)
        if self.options.iterations is None:
            return spent
        return max(spent, _share(iterations_done, self.options.iterations))

    def seconds_used(self) -> float:
        return time.monotonic() - self._started


def _share(used: float, allowed: float) -> float:
    return 1.0 if used >= allowed else used / allowed
