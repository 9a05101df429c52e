"""Are quotes right after two weeks in a community that is 40% slower than assumed?

python -m benchmarks.learning_community DATA
"""

import argparse
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.learning_ticks import any_habit, noise_of, ticked
from bot.dispatch.learning import Interval, Pace, learn
from solver import Day, Options, Route, read_day, simulation, solve
from solver.problem import Problem, Tour

DAYS = 14
SLOWER = 1.4
SLOPPY_SHARE = 0.3
READY_SHARE = 0.85
TARGETS = (0.95, 0.80)
TOLERANCE = 0.03
TRUE_RUNS = 10_000


def paced(day: Day, pace: Pace) -> Day:
    spreads = noise_of(pace).spreads
    return day.replace(
        slowdown=pace.slowdown, service_minutes=pace.service_minutes, spreads=spreads
    )


def morning(town: Day, rng: np.random.Generator) -> Day:
    return town.replace(stops=[stop for stop in town.stops if rng.random() < READY_SHARE])


def tour_of(day: Day, route: Route) -> Tour:
    nodes = {stop.id: node for node, stop in enumerate(day.stops, start=1)}
    return [nodes[stop] for stop in route.stops]


def quoted_and_true(day: Day, pace: Pace, truth: Pace, options: Options) -> list[float]:
    """Plans by `pace`. Gives the routes' mean quoted chance, and their mean chance by `truth`."""
    real, rng = Problem.of(paced(day, truth), "field"), np.random.default_rng(options.seed)
    routes = solve(paced(day, pace), options).routes
    true = [
        simulation.reliability(real, tour_of(day, route), day.max_minutes, TRUE_RUNS, rng)
        for route in routes
    ]
    return [float(np.mean([route.reliability for route in routes])), float(np.mean(true))]


def live(town: Day, prior: Pace, truth: Pace, options: Options) -> list[Interval]:
    """Two weeks of mornings, each planned with what the ones before it taught."""
    rng = np.random.default_rng([options.seed, 1])
    history: list[Interval] = []
    for _ in range(DAYS):
        day = morning(town, rng)
        base = Problem.of(day.replace(slowdown=1.0), "none")
        for route in solve(paced(day, learn(history, prior, days_ahead=0)), options).routes:
            legs, habit = base.legs(tour_of(day, route)), any_habit(SLOPPY_SHARE, rng)
            history += ticked(len(history), 0, legs, truth, habit, rng)
        history = [replace(interval, age_days=interval.age_days + 1) for interval in history]
    return history


def trial(town: Day, options: Options) -> dict[tuple[str, float], list[float]]:
    prior = Pace(town.slowdown, town.service_minutes)
    truth = Pace(SLOWER * prior.slowdown, SLOWER * prior.service_minutes)
    history, day = (
        live(town, prior, truth, options),
        morning(town, np.random.default_rng(options.seed)),
    )
    paces = {
        "unlearned": prior,
        "learned": learn(history, prior),
        "learned by weekday": learn(history, prior, days_ahead=0),
    }
    return {
        (name, target): quoted_and_true(
            day, pace, truth, options.model_copy(update={"reliability": target})
        )
        for name, pace in paces.items()
        for target in TARGETS
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds days/")
    parser.add_argument("--day", default="mar-25-like", help="whose homes and drivers to use")
    parser.add_argument("--seeds", type=int, default=15, help="how many communities")
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--iterations", type=int, default=5, help="of each search")
    args = parser.parse_args()
    town = read_day(args.data / "days" / f"{args.day}.json")
    seeds = range(args.first_seed, args.first_seed + args.seeds)
    trials = [trial(town, Options(iterations=args.iterations, seed=s, threads=1)) for s in seeds]
    print(f"{args.day}, day {DAYS + 1}, {args.seeds} communities")
    met = True
    for name, target in trials[0]:
        quoted, true = np.array([one[name, target] for one in trials]).T
        error = true - quoted
        print(
            f"{name:18} target {target:.0%}: quoted {quoted.mean():.1%}, true {true.mean():5.1%};"
            f" mean absolute error {100 * abs(error).mean():.1f} points"
            f" ({100 * error.min():+.1f} to {100 * error.max():+.1f}),"
            f" within 3 in {(abs(error) <= TOLERANCE).sum()}"
        )
        met &= name == "unlearned" or abs(error.mean()) <= TOLERANCE
    print("Target met on average." if met else "Target missed.")
    return 0 if met else 1


if __name__ == "__main__":
    raise SystemExit(main())
