"""Do quoted bounds hold on real city trips? Walks forward, learning only from earlier days.

python -m benchmarks.learning_trips DATA
"""

import argparse
import csv
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np

from benchmarks.learning_ticks import noise_of
from bot.dispatch.learning import Interval, Pace, Round, learn, learn_quotes
from solver import moments
from solver.analytic_check import AnalyticCheck
from solver.matrix import Floats
from solver.noise import Noise

LEGS = 15
BANDS = {0.95: (0.93, 0.97), 0.80: (0.76, 0.84)}
LEARNED, BY_WEEKDAY = "field, learned", "field, learned by weekday"
QUOTED = "as the bot quotes"
HISTORY_DAYS = 56


def read_days(path: Path) -> dict[int, Floats]:
    """By day number, a row of base and actual minutes for each trip, in order of start."""
    days = defaultdict(list)
    with path.open(newline="", encoding="utf-8") as file:
        for row in sorted(csv.DictReader(file), key=lambda row: (row["date"], row["start_time"])):
            base = 0.2 + 3.0 * float(row["km"]) ** 0.75
            day = date.fromisoformat(row["date"]).toordinal()
            days[day].append((base, float(row["actual_minutes"])))
    return {day: np.array(trips) for day, trips in days.items()}


def routes_of(trips: Floats, in_order: bool, rng: np.random.Generator) -> Iterator[Floats]:
    """Deals a day's trips into routes. No trip is used twice."""
    spare = len(trips) % LEGS
    trips = trips[rng.integers(spare + 1) :] if in_order else rng.permutation(trips)
    for first in range(0, len(trips) - LEGS + 1, LEGS):
        yield trips[first : first + LEGS]


def models(intervals: list[Interval], prior: Pace) -> dict[str, tuple[Noise, Pace]]:
    paper, pace = Noise("paper"), learn(intervals, prior)
    by_weekday = learn(intervals, prior, days_ahead=0)
    return {
        "paper": (paper, prior),
        "field, unlearned": (noise_of(prior), prior),
        "paper, learned means": (paper, replace(pace, slowdown=pace.slowdown / paper.pace)),
        LEARNED: (noise_of(pace), pace),
        BY_WEEKDAY: (noise_of(by_weekday), by_weekday),
    }


def bounds(noise: Noise, pace: Pace, base: Floats, services: int) -> list[float]:
    """The limit that the planner would demand for each chance in BANDS."""
    legs = moments.add(*map(noise.leg, (pace.slowdown * base).tolist()))
    stops = moments.add(*[noise.service(pace.service_minutes)] * services)
    return [AnalyticCheck.reliable(noise, chance).need(legs, stops) for chance in BANDS]


def walk(
    days: dict[int, Floats], in_order: bool, service: float, seed: int
) -> dict[str, list[list[bool]]]:
    """For each model and route, whether each bound held."""
    rng, prior = np.random.default_rng(seed), Pace(1.0, 7.0)
    services = [int(service > 0)] * (LEGS - 1) + [0]
    history: list[tuple[int, list[list[float]]]] = []
    held, rounds = defaultdict(list), list[Round]()
    for today, trips in days.items():
        intervals = [
            Interval(number, today - day, base, count, minutes)
            for number, (day, legs) in enumerate(history)
            if today - day <= HISTORY_DAYS
            for (base, minutes), count in zip(legs, services, strict=True)
        ]
        quoting = models(intervals, prior)
        quotes = learn_quotes(rounds, prior, its_date := date.fromordinal(today))
        for driver, route in enumerate(routes_of(trips, in_order, rng)):
            base, minutes = route.T
            minutes = minutes + noise_of(prior).draw_services(service * np.array(services), 1, rng)
            for name, (noise, pace) in quoting.items():
                limits = bounds(noise, pace, base, sum(services))
                held[name].append([minutes.sum() <= limit for limit in limits])
            quote, stops = quotes.of(str(driver)), np.array(services, dtype=float)
            held[QUOTED].append([minutes.sum() <= quote.bound(base, stops.sum(), c) for c in BANDS])
            rounds.append(Round(str(driver), its_date, base, stops, minutes[0], quote))
            history.append((today, np.column_stack([base, minutes[0]]).tolist()))
    return held


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds trips.csv")
    parser.add_argument("--seeds", type=int, default=5, help="how many deals of trips into routes")
    parser.add_argument("--in-order", action="store_true", help="chain trips by start time")
    parser.add_argument("--service", type=float, default=0, help="add simulated stops, minutes")
    args = parser.parse_args()
    days = read_days(args.data / "trips.csv")
    walks = [walk(days, args.in_order, args.service, seed) for seed in range(args.seeds)]
    print(f"{len(days)} days, {len(walks[0][LEARNED])} routes, {args.seeds} deals: mean (range)")
    shares = {name: np.mean([one[name] for one in walks], axis=1) for name in walks[0]}
    for name, table in shares.items():
        cells = (
            f"{chance:.0%} held for {held.mean():6.1%} ({held.min():.1%}–{held.max():.1%})"
            for chance, held in zip(BANDS, table.T, strict=True)
        )
        print(f"{name:26}", *cells, sep="   ")
    low, high = np.array(list(BANDS.values())).T
    learned = np.concatenate([shares[LEARNED], shares[BY_WEEKDAY], shares[QUOTED]])
    met = bool(((low <= learned) & (learned <= high)).all())
    print("Target met in every deal." if met else "Target missed.")
    return 0 if met else 1


if __name__ == "__main__":
    raise SystemExit(main())
