"""For days with few routes: anneal many starts, then cross the best and anneal the children."""

import numpy as np

from solver.problem import Solution
from solver.search.crossing import cross
from solver.search.elite import Elite
from solver.search.knobs import K
from solver.search.running import Found, Job
from solver.search.tables import Tables


class Breeding:
    def __init__(self, tables: Tables, first: Found, rate: float, rng: np.random.Generator) -> None:
        self.best = first
        self._tables, self._rate, self._rng = tables, rate, rng
        self._elite = Elite(tables.size, K.pop)
        self._scale, self._starts, self._idle_steps, self._idle_jobs = 1.0, 0, 0, 0
        self._jobs = 0

    def propose(self, spent: float, steps_left: float) -> Job | None:
        if self._is_done():
            return None
        if self._elite.idle > K.stall * self._elite.room:
            self._scale *= K.grow
            self._elite, self._starts = Elite(self._tables.size, round(K.pop * self._scale)), 0
        self._starts += 1
        self._jobs += 1
        size = self._tables.size
        start: Solution = [[] for _ in self.best.solution]
        hot, steps = K.hot, K.first * size * self._scale
        if self._jobs == 1:
            start, hot = self.best.solution, K.warm
        elif self._starts > self._elite.room and len(self._elite.members) > 1:
            start = cross(self._tables, *self._elite.parents(self._rng), self._rng)
            hot, steps = K.warm * self._rng.uniform(0.5, 1.5), K.child * size * self._scale
        steps = int(max(1, min(steps, steps_left)))
        seed = int(self._rng.integers(2**63))
        price = K.time * self._rate * (5 if self._has_everything() else 1)
        return Job(self._tables, start, steps, hot, K.cold, price, self._rate, seed, K.tuning)

    def accept(self, job: Job, found: Found) -> None:
        self._idle_steps += job.steps
        self._idle_jobs += 1
        if found.score > self.best.score:
            self.best, self._idle_steps, self._idle_jobs = found, 0, 0
        self._elite.offer(found)

    def reward(self) -> float:
        return self._tables.reward_of(self.best.solution)

    def _has_everything(self) -> bool:
        return sum(map(len, self.best.solution)) == self._tables.size

    def _is_done(self) -> bool:
        """More time cannot add reward to a plan with every stop, and a small day runs dry."""
        size = self._tables.size
        patience = min(15 * size**2, 400 * size) if self._has_everything() else 40 * size**3
        return self._idle_jobs >= 6 and self._idle_steps >= patience
