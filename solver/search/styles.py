"""The settings of one annealing run. No one choice suits every day, so each run draws its own."""

from dataclasses import dataclass

import numpy as np

from solver.problem import Solution
from solver.search.running import AnnealingTask
from solver.search.tables import Tables

_COLD = 0.06
_TIME_PRICE = 0.15
_SPREAD = 2.0
"""The two above are multiplied or divided by up to this."""

_PENALTY = 5.0
_ON_TIME = (0.3, 0.75)
_LOAD_PENALTY = 2.0
_WITHIN_LOAD = (0.2, 0.6)
_GIANT, _STIFF_SHARE = 5.0, 0.5
"""While a stop of this many usual worths is left out, this share of runs has stiffer penalties."""
_HASTE = 4.0
"""How much more time counts once there is no reward left to gain."""

_NEARLY_FULL, _FINEST = 0.1, 0.12
"""With under this share of stops left, only the poorest are in play, so heat and prices shrink."""


@dataclass(frozen=True)
class Styles:
    rate: float
    """The worth that a minute usually earns, which sets the scale of prices."""
    rng: np.random.Generator
    firmness: float = 1.0
    """What worths have been multiplied by. Excess must cost that much more to drive a stop out."""

    def task(
        self, tables: Tables, start: Solution, steps: float, hot: float, left: float
    ) -> AnnealingTask:
        """`left` is the share of stops that the best solution lacks."""
        fine = min(max(left / _NEARLY_FULL, _FINEST), 1) if left else 1
        colder, dearer = fine * _SPREAD ** self.rng.uniform(-1, 1, 2)
        return AnnealingTask(
            tables,
            start,
            steps=max(1, int(steps)),
            hot=hot,
            cold=min(_COLD * colder, hot / 2),
            time_price=_TIME_PRICE * dearer * self.rate * (1 if left else _HASTE),
            penalty=_PENALTY * self.firmness * self.rate * fine**0.5,
            on_time_share=self.rng.uniform(*_ON_TIME),
            load_penalty=_LOAD_PENALTY * self.firmness * tables.worth_per_load,
            within_load_share=self.rng.uniform(*_WITHIN_LOAD),
            seed=int(self.rng.integers(2**63)),
        )

    def stiffened(self, task: AnnealingTask, best: Solution) -> AnnealingTask:
        """A giant that does not fit would keep a route over its terms for all of a short run."""
        worth = task.tables.stops["worth"].copy()
        worth[[stop for tour in best for stop in tour]] = 0
        size = worth.max() / (self.firmness * task.tables.usual_worth)
        if size < _GIANT or self.rng.random() > _STIFF_SHARE:
            return task
        factor = float(size * 1000 ** self.rng.random())  # it may miss by only seconds
        return task._replace(penalty=task.penalty * factor, load_penalty=task.load_penalty * factor)
