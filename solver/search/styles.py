"""The settings of one annealing run. No one choice suits every day, so each run draws its own."""

from dataclasses import dataclass

import numpy as np

from solver.problem import Solution
from solver.search.running import AnnealingTask
from solver.search.tables import Tables

_COLD = 0.03
_TIME_PRICE = 0.12
_SPREAD = 3.0
"""The two above are multiplied or divided by up to this."""

_PENALTY = 2.5
_ON_TIME = (0.3, 0.75)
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
            seed=int(self.rng.integers(2**63)),
        )
