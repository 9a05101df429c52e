"""How long learning takes on a long history.

python -m benchmarks.learning_speed
"""

import statistics
import time
import timeit
from dataclasses import replace
from datetime import date, timedelta
from functools import partial

import numpy as np

from benchmarks.learning_ticks import any_habit, as_round, ticked
from bot.dispatch.learning import Pace, learn, learn_quotes

ROUTES, LEGS, DAYS = 4000, 15, 56
TODAY = date(2026, 6, 1)


def main() -> None:
    rng, truth, prior = np.random.default_rng(0), Pace(1.4, 9.8), Pace(1.0, 7.0)
    history = []
    for route in range(ROUTES):
        base = rng.lognormal(1.5, 0.6, LEGS)
        history += ticked(route, 1 + route % DAYS, base, truth, any_habit(0.3, rng), rng)
    for count in (1_200, 8_000, len(history)):
        timer = timeit.Timer(partial(learn, history[:count], prior), timer=time.process_time)
        print(f"{count:6,} intervals: {1000 * statistics.median(timer.repeat(9, 1)):.0f} ms of CPU")
    quote = learn_quotes([], truth, TODAY).newcomer
    quote = replace(quote, community=replace(truth, intervals=1))
    for drivers, days in ((6, DAYS), (120, 25)):
        routes = (history[LEGS * n : LEGS * (n + 1)] for n in range(drivers * days))
        rounds = [
            as_round(str(n % drivers), TODAY - timedelta(1 + n // drivers), route, quote)
            for n, route in enumerate(routes)
        ]
        began = time.process_time()
        learn_quotes(rounds, prior, TODAY)
        took = 1000 * (time.process_time() - began)
        print(f"Quotes for {drivers} drivers from {len(rounds):,} rounds: {took:.0f} ms of CPU")


if __name__ == "__main__":
    main()
