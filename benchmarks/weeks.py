"""Simulated weeks in which people do anything at any moment, checked after every step.

python -m benchmarks.weeks [--weeks 300] [--seed S] [--jobs 2]
python -m benchmarks.weeks --replay SEED [--whole]
"""

import argparse
import gc
import secrets
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from tests.simulation import search
from tests.simulation.town import BOT


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--weeks", type=int, default=300)
    parser.add_argument("--seed", type=int, help="of the first week; fresh unless given")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--replay", type=int, metavar="SEED", help="one week, with its chats")
    parser.add_argument("--whole", action="store_true", help="do not shorten failures")
    args = parser.parse_args()
    if args.replay is not None:
        result = search.play(args.replay)
        result = search.shorten(result) if result.check and not args.whole else result
        print(f"{result.chats}\n\n{result}")
        raise SystemExit(bool(result.check))
    first = secrets.randbelow(10**9) if args.seed is None else args.seed
    raise SystemExit(bool(run(range(first, first + args.weeks), args.jobs, args.whole)))


def run(seeds: range, jobs: int, whole: bool) -> int:
    """Returns how many weeks broke an invariant."""
    started, steps, failures = time.monotonic(), 0, {}
    with ProcessPoolExecutor(jobs, get_context("spawn"), _collect_less_often) as pool:
        for seed, result in zip(seeds, pool.map(search.play, seeds), strict=True):
            steps += sum(s.who != BOT or s.gesture != "wait" for s in result.story.steps)
            if result.check:
                print(f"Seed {seed}: {result.detail}", flush=True)
                failures.setdefault((result.check, result.last), {})[seed] = result
        broken = sum(map(len, failures.values()))
        print(
            f"{len(seeds)} weeks from seed {seeds[0]}, {steps} steps, "
            f"{time.monotonic() - started:.0f} s: {broken} broke an invariant.",
            flush=True,
        )
        shortest = dict(
            min(alike.items(), key=lambda found: len(found[1].story.steps))
            for alike in failures.values()
        )
        stories = shortest.values() if whole else pool.map(search.shorten, shortest.values())
        for seed, result in zip(shortest, stories, strict=True):
            print(f"\nSeed {seed}\n{result}", flush=True)
    return broken


def _collect_less_often() -> None:
    """The usual threshold spends a tenth of a week's time on garbage."""
    gc.set_threshold(50_000)


if __name__ == "__main__":
    main()
