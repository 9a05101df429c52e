"""How long learning takes on a long history.

python -m benchmarks.learning_speed
"""

import statistics
import time
import timeit
from functools import partial

import numpy as np

from benchmarks.learning_ticks import any_habit, ticked
from bot.dispatch.learning import Pace, learn

ROUTES, LEGS, DAYS = 4000, 15, 56


def main() -> None:
    rng, truth, prior = np.random.default_rng(0), Pace(1.4, 9.8), Pace(1.0, 7.0)
    history = []
    for route in range(ROUTES):
        base = rng.lognormal(1.5, 0.6, LEGS)
        history += ticked(route, 1 + route % DAYS, base, truth, any_habit(0.3, rng), rng)
    for count in (1_200, 8_000, len(history)):
        timer = timeit.Timer(partial(learn, history[:count], prior), timer=time.process_time)
        print(f"{count:6,} intervals: {1000 * statistics.median(timer.repeat(9, 1)):.0f} ms of CPU")


if __name__ == "__main__":
    main()
