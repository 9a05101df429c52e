"""Ending a search as soon as it has every stop, so that the time goes to what comes next."""

import math

from solver.problem import Solution
from solver.search.runner import Strategy
from solver.search.running import AnnealingTask, Found
from solver.search.tables import Tables


class UntilFull:
    def __init__(self, strategy: Strategy, tables: Tables, *, patient: bool) -> None:
        """Unless `patient`, it also ends once it has long gone without a gain."""
        self._strategy, self._tables = strategy, tables
        self._patience = math.inf if patient else tables.patience(full=True)
        self._least_left, self._idle_steps = math.inf, 0

    @property
    def solution(self) -> Solution:
        return self._strategy.solution

    def propose(self, spent: float, steps_left: float) -> AnnealingTask | None:
        if (left := self._tables.share_left(self.solution)) < self._least_left:
            self._least_left, self._idle_steps = left, 0
        if not left or self._idle_steps > self._patience:
            return None
        return self._strategy.propose(spent, steps_left)

    def accept(self, task: AnnealingTask, found: Found) -> None:
        self._idle_steps += task.steps
        self._strategy.accept(task, found)
