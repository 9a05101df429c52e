"""What ageing buys in waiting and costs in reward, over 30 short-handed days.

python -m benchmarks.ageing DATA
"""

import argparse
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from bot.dispatch.ageing import PATIENCE, aged_rewards
from solver import Day, Options, read_day, solve
from solver.analytic_check import AnalyticCheck
from solver.problem import Problem

DAYS = 30
BATCH_CHANCE = 0.5  # a maker finishes a batch every other day, on average
BATCH_SPREAD = 0.3  # on the log scale, around the maker's reward in the day file
MOST_WAIT, MOST_COST = 0.5, 0.03

Ageing = Callable[[Sequence[float], Sequence[int]], list[float]]


class Month(NamedTuple):
    reward: float
    longest_wait: float
    mean_wait: float


def no_ageing(rewards: Sequence[float], days_skipped: Sequence[int]) -> list[float]:
    return list(rewards)


def reachable(town: Day, options: Options) -> list[bool]:
    """Whether a trip to each maker alone would be reliable enough."""
    problem = Problem.of(town, options.noise)
    check = AnalyticCheck.reliable(problem.noise, options.reliability)
    return [check.need_of(problem, [node]) <= max(problem.limits) for node in range(1, problem.end)]


def collected(town: Day, rewards: dict[int, float], options: Options) -> list[int]:
    """Plans for the makers in `rewards`, and gives those who are visited."""
    stops = [
        town.stops[maker].model_copy(update={"id": str(maker), "reward": reward})
        for maker, reward in rewards.items()
    ]
    nodes = [0, *(maker + 1 for maker in rewards), len(town.stops) + 1]
    travel = None if town.travel_minutes is None else town.travel_minutes[np.ix_(nodes, nodes)]
    plan = solve(town.replace(stops=stops, travel_minutes=travel), options)
    return [int(stop) for route in plan.routes for stop in route.stops]


def live(town: Day, ageing: Ageing, options: Options, pausing: bool) -> Month:
    """One month. A seed's batches are the same under every rule."""
    rng, usual = np.random.default_rng(options.seed), np.array([s.reward for s in town.stops])
    stock, skipped = np.zeros(len(usual)), np.zeros(len(usual), dtype=int)
    counts, reward, waits = np.array(reachable(town, options)), 0.0, []
    for day in range(DAYS):
        batch = usual * rng.lognormal(0, BATCH_SPREAD, len(usual))
        batch *= rng.random(len(usual)) < BATCH_CHANCE
        stock += np.where(pausing & (stock > 0), 0, batch.round())
        queue = np.flatnonzero(stock).tolist()
        rewards = ageing(stock[queue].tolist(), skipped[queue].tolist())
        today = options.model_copy(update={"seed": options.seed * DAYS + day})
        visited = collected(town, dict(zip(queue, rewards, strict=True)), today)
        reward += stock[visited].sum()
        waits += skipped[visited].tolist()
        stock[visited] = 0
        skipped = np.where(stock > 0, skipped + 1, 0)
    waits += skipped[counts & (stock > 0)].tolist()
    return Month(reward, max(waits), float(np.mean(waits)))


def compare(name: str, months: list[Month], plain: list[Month]) -> bool:
    """Prints a row, and tells whether every month met the target."""
    (reward, longest, mean), (plain_reward, plain_longest, _) = (
        np.array(months).T,
        np.array(plain).T,
    )
    cost = 1 - reward / plain_reward
    met = (longest <= MOST_WAIT * plain_longest) & (cost <= MOST_COST)
    print(
        f"{name:14} longest wait {longest.mean():4.1f} ({longest.min():.0f}–{longest.max():.0f}),"
        f" mean wait {mean.mean():.2f}, reward {reward.mean():,.0f},"
        f" cost {cost.mean():.1%} ({cost.min():.1%} to {cost.max():.1%}),"
        f" target met in {met.sum()} of {len(met)}",
        flush=True,
    )
    return bool(met.all())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds days/")
    parser.add_argument("--day", default="short-handed-150", help="whose homes and drivers to use")
    parser.add_argument("--drivers", type=int, help="in place of the day's")
    parser.add_argument("--pausing", action="store_true", help="makers stop until collected from")
    parser.add_argument("--patience", type=float, nargs="*", default=[], help="others to compare")
    parser.add_argument("--seeds", type=int, default=4, help="how many months")
    parser.add_argument("--first-seed", type=int, default=1)
    parser.add_argument("--iterations", type=int, default=30, help="of each search")
    args = parser.parse_args()
    town = read_day(args.data / "days" / f"{args.day}.json")
    town = town.replace(drivers=args.drivers or town.drivers)
    seeds = range(args.first_seed, args.first_seed + args.seeds)
    runs = [Options(iterations=args.iterations, seed=seed, threads=1) for seed in seeds]

    def months(ageing: Ageing) -> list[Month]:
        return [live(town, ageing, options, args.pausing) for options in runs]

    plain = months(no_ageing)
    compare("no ageing", plain, plain)
    met = {
        patience: compare(
            f"patience {patience:g}", months(partial(aged_rewards, patience=patience)), plain
        )
        for patience in sorted({PATIENCE, *args.patience}, reverse=True)
    }
    print(f"At the bot's patience of {PATIENCE:g}, target {'met' if met[PATIENCE] else 'missed'}.")
    return 0 if met[PATIENCE] else 1


if __name__ == "__main__":
    raise SystemExit(main())
