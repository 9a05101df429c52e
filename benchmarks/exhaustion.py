"""The search against trying everything, on random days of up to nine stops that mix every term.

python -m benchmarks.exhaustion [--days 1000] [--first SEED]
"""

import argparse
import sys
import time

from solver import Options, solve, warm_up
from tests.solver.mixed_days import mixed_day
from tests.solver.referee import Referee


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--days", type=int, default=1000)
    parser.add_argument("--first", type=int, default=0, help="the first day's seed")
    parser.add_argument("--iterations", type=int, default=1000)
    args = parser.parse_args()
    warm_up()
    short, slow, seconds = [], [], 0.0
    for seed in range(args.first, args.first + args.days):
        day, began = mixed_day(seed), time.process_time()
        plan = solve(day, Options(noise="none", iterations=args.iterations, threads=1))
        seconds += time.process_time() - began
        referee = Referee(day.model_dump(mode="json"))
        merit, minutes = referee.judge(plan.model_dump(mode="json"))
        best, least = referee.best()
        if merit != best:
            short.append(seed)
        elif minutes > 1.01 * least:
            slow.append(seed)
    print(f"{args.days} days, {1000 * seconds / args.days:.0f} ms of search each")
    print(f"short of the best reward: {len(short)} {short}")
    print(f"over 1% longer than needed: {len(slow)} {slow}")
    return int(bool(short) or len(slow) > args.days / 100)


if __name__ == "__main__":
    sys.exit(main())
