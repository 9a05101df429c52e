"""Running a strategy's tasks on several threads, within a share of the budget."""

import math
import os
import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import Protocol

import numpy as np

from solver.budget import Budget
from solver.problem import Solution
from solver.search.running import AnnealingTask, Found, run

STEPS_PER_ITERATION = 100

_REPEATABLE_WIDTH = 4
"""Tasks under way when iterations are counted. It is fixed, so that threads change no plan."""

_POLL_SECONDS = 0.02


class Strategy(Protocol):
    def propose(self, spent: float, steps_left: float) -> AnnealingTask | None:
        """The next task, or None if there is none until another has ended.

        `spent` is the share of this strategy's budget. `steps_left` is what a task could still do.
        """

    def accept(self, task: AnnealingTask, found: Found) -> None: ...

    @property
    def solution(self) -> Solution:
        """The best so far. It keeps every route's terms, and is no worse than a start that does."""


class SearchRunner:
    def __init__(self, budget: Budget) -> None:
        self.budget, self._options = budget, budget.options
        self._threads = self._options.threads or _cores()
        self._repeatable = self._options.iterations is not None
        self._steps = 0
        self._timed_steps, self._timed_seconds = 1_000.0, 0.01
        self._reward = 0.0

    def run_strategy(self, strategy: Strategy, share: float, reward: Callable[[], float]) -> None:
        """Spend at most this share of what is left. `reward` is for reporting progress."""
        begun = self._spent()
        until = begun + share * (1 - begun)
        halt, pending = (
            np.zeros(1, dtype=np.int64),
            dict[Future[Found], tuple[AnnealingTask, float]](),
        )
        width = _REPEATABLE_WIDTH if self._repeatable else self._threads
        with ThreadPoolExecutor(self._threads) as pool:
            try:
                while True:
                    while len(pending) < width and not halt[0] and self._is_open(until):
                        # The clock may have run out since the test above.
                        spent = min((self._spent() - begun) / (until - begun), 0.999)
                        if not (task := strategy.propose(spent, self._steps_left(until))):
                            break
                        self._steps += task.steps
                        pending[pool.submit(run, task, halt)] = task, time.monotonic()
                    if not pending:
                        return
                    self._collect(strategy, pending, until)
                    self._reward = max(self._reward, reward())
                    self.budget.allows(self._steps / STEPS_PER_ITERATION, self._reward)
                    halt[0] |= self.budget.cancelled() or self._seconds_left(until) <= 0
            finally:
                halt[0] = 1

    def _collect(
        self,
        strategy: Strategy,
        pending: dict[Future[Found], tuple[AnnealingTask, float]],
        until: float,
    ) -> None:
        """To be repeatable, results are taken in the order in which they were asked for."""
        awaited = list(pending)[: 1 if self._repeatable else None]
        patience = min(_POLL_SECONDS, max(0.001, self._seconds_left(until)))
        for future in wait(awaited, patience, FIRST_COMPLETED).done:
            task, began = pending.pop(future)
            self._timed_steps = 0.9 * self._timed_steps + task.steps
            self._timed_seconds = 0.9 * self._timed_seconds + time.monotonic() - began
            strategy.accept(task, future.result())

    def _spent(self) -> float:
        if self._options.iterations:  # the clock must not steer a run that is to repeat
            return min(1.0, self._steps / (self._options.iterations * STEPS_PER_ITERATION))
        return self.budget.spent(0)

    def _is_open(self, until: float) -> bool:
        in_time = self._seconds_left(until) > 0 and not self.budget.cancelled()
        return in_time and self._spent() < until

    def _seconds_left(self, until: float) -> float:
        return until * self._options.time_limit - self.budget.seconds_used()

    def _steps_left(self, until: float) -> float:
        if self._options.iterations is None:
            return self._seconds_left(until) * self._timed_steps / self._timed_seconds
        return math.ceil(until * self._options.iterations * STEPS_PER_ITERATION) - self._steps


def _cores() -> int:
    """Those this process may use, which in a container can be fewer than the machine's."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
