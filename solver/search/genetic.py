"""For days with few routes: anneal many starts, then cross the best and anneal the children."""

from solver.problem import Solution
from solver.search.crossover import cross
from solver.search.elite import Elite
from solver.search.pool import Pool
from solver.search.running import AnnealingTask, Found
from solver.search.styles import Styles
from solver.search.tables import Tables

_HOT, _WARM, _MILD = 1.0, 0.45, 0.2
"""First temperatures: for a fresh start, for a child, and for a packing."""

_ELITE = 8
_IDLE_GENERATIONS = 4
_GROWTH = 1.2
"""An elite that stops gaining is replaced by one this much larger, with runs this much longer."""

_SWAP_EVERY = 4
_HARVEST_ROWS = 509
_STEPS_BETWEEN_PACKINGS = 30_000


class GeneticSearch:
    def __init__(self, tables: Tables, first: Found, styles: Styles) -> None:
        self._tables, self._styles, self._best = tables, styles, first
        self._elite, self._scale, self._starts = Elite(tables.size, _ELITE), 1.0, 0
        self._pool, self._unpacked_steps = Pool(tables), 0
        alike = all(kind == tables.kinds[0] for kind in tables.kinds)
        self._harvest = _HARVEST_ROWS if alike and len(tables.kinds) > 1 else 0
        self._may_swap = not alike and bool(tables.routes["impatience"].any())
        self._idle_steps = self._idle_tasks = 0

    @property
    def solution(self) -> Solution:
        return self._best.solution

    def propose(self, spent: float, steps_left: float) -> AnnealingTask | None:
        left = self._tables.share_left(self.solution)
        if self._idle_tasks >= _ELITE and self._idle_steps >= self._tables.patience(not left):
            return None
        if self._elite.idle > _IDLE_GENERATIONS * self._elite.room:
            self._scale *= _GROWTH
            self._elite, self._starts = Elite(self._tables.size, round(_ELITE * self._scale)), 0
        start, hot = self._next_start()
        size = self._tables.size
        steps = self._scale * size * min(max(size / 5, 20), 100) * (0.5 if any(start) else 1)
        task = self._styles.task(self._tables, start, min(max(steps, 200), steps_left), hot, left)
        return self._styles.stiffened(task, self.solution)._replace(harvest=self._harvest)

    def accept(self, task: AnnealingTask, found: Found) -> None:
        self._idle_steps += task.steps
        self._idle_tasks += 1
        if found.score > self._best.score:
            self._best, self._idle_steps, self._idle_tasks = found, 0, 0
        self._elite.offer(found)
        if self._harvest:
            self._pool.add(found.harvest)
            self._unpacked_steps += task.steps

    def _next_start(self) -> tuple[Solution, float]:
        elite, rng = self._elite, self._styles.rng
        if self._unpacked_steps >= _STEPS_BETWEEN_PACKINGS:
            self._unpacked_steps = 0
            if packed := self._pool.better_than(self._best.worth):
                return packed, _MILD
        self._starts += 1
        if self._may_swap and self._starts % _SWAP_EVERY == 0:
            return self._swapped(), _MILD
        if self._starts > elite.room and len(elite.members) > 1:
            return cross(self._tables, *elite.parents(rng), rng), _WARM * rng.uniform(0.3, 1.5)
        if self._starts == 1 and self._scale == 1:
            return self.solution, _WARM
        return [[] for _ in self.solution], _HOT

    def _swapped(self) -> Solution:
        """A whole route may suit another driver's hours, though no one stop of it does."""
        start, rng = list(self.solution), self._styles.rng
        order = rng.permutation(len(start)).tolist()
        one = next((route for route in order if start[route]), order[0])
        other = int(rng.choice([route for route in order if route != one]))
        start[one], start[other] = start[other], start[one]
        return start
