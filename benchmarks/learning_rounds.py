"""Do quoted bounds hold on real door-to-door rounds? The backtest, a district at a time.

python -m benchmarks.learning_rounds DATA
"""

import argparse
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.learning_ticks import evaluated
from bot.dispatch import trails
from bot.dispatch.learning import Pace
from bot.dispatch.learning.backtest import Replayed, held, replay, rounds_in
from bot.sheets.stops import read_stops

TUNED_ON = "ab"
WARM_UP = 20  # rounds of each district
JUDGED_FROM = 50  # rounds of one driver
BANDS = {0.95: (0.94, 0.96), 0.8: (0.77, 0.83)}
WORST_DRIVER = 0.9
PINBALL = {45: 5.0, 90: 9.3}  # by longest gap
RANGES = 0.9
ROUNDING = 10  # minutes, as makers are told


class Judged(NamedTuple):
    round: Replayed
    chance: float  # what the simulation quotes for a shift as long as the 95% bound
    in_range: list[bool]  # for each stop
    in_told_range: list[bool]


def judge(each: Replayed) -> Judged:
    """A row marks the end of a stop, so each arrival is compared with its stop's time added."""
    trail = each.trail
    route = evaluated(each.quote, np.append(0, trail.base_minutes), each.bounds[0.95])
    start = trail.times[0].hour * 60 + trail.times[0].minute
    early, late = start + np.array([(a.early, a.late) for a in route.arrivals[1:]]).T
    came = start + trail.minutes.cumsum()[:-1]
    told = (early - early % ROUNDING <= came) & (came <= late - late % ROUNDING + ROUNDING)
    return Judged(each, route.reliability, list((early <= came) & (came <= late)), list(told))


def district(path: Path, longest_gap: float) -> list[Judged]:
    stops = read_stops(path.read_bytes(), path.name)
    replayed = replay(rounds_in(trails.of_stops(stops), longest_gap), Pace(1.3, 7))
    return [judge(each) for each in list(replayed)[WARM_UP:]]


def report(name: str, judged: Sequence[Judged], longest_gap: int) -> bool:
    rounds, by_driver = [each.round for each in judged], defaultdict(list)
    for each in rounds:
        by_driver[each.trail.driver].append(each)
    own = [held(some, 0.95) or 0 for some in by_driver.values() if len(some) >= JUDGED_FROM]
    shares = {chance: held(rounds, chance) or 0 for chance in BANDS}
    over = np.array([each.minutes - each.bounds[0.95] for each in rounds])
    pinball = np.maximum(0.95 * over, -0.05 * over).mean()
    exact = np.mean([hit for each in judged for hit in each.in_range])
    told = np.mean([hit for each in judged for hit in each.in_told_range])
    print(
        f"{longest_gap:3} {name:10}{len(rounds):7}{shares[0.95]:10.1%}{shares[0.8]:10.1%}"
        f"{min(own, default=np.nan):8.1%}{pinball:9.2f}{exact:8.1%}{told:9.1%}"
        f"{np.mean([each.chance for each in judged]):11.1%}"
    )
    within = all(low <= shares[chance] <= high for chance, (low, high) in BANDS.items())
    fair = min(own, default=1) >= WORST_DRIVER
    return bool(within and fair and pinball <= PINBALL[longest_gap] and told >= RANGES)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds rounds/")
    parser.add_argument("--districts", default="abcd", help=f"{TUNED_ON} for any tuning")
    args = parser.parse_args()
    print("Gap Districts  Rounds  95% held  80% held   Worst  Pinball  Ranges  As told  Simulated")
    met = True
    for gap in PINBALL:
        paths = {name: args.data / "rounds" / f"district-{name}.csv" for name in args.districts}
        found = {name: district(path, gap) for name, path in paths.items()}
        unseen = "".join(name for name in found if name not in TUNED_ON)
        for names in dict.fromkeys(["".join(n for n in found if n in TUNED_ON), *unseen, unseen]):
            if 0 < len(names) < len(found):
                report(", ".join(names), [each for name in names for each in found[name]], gap)
        met &= report("all", [each for some in found.values() for each in some], gap)
    print("Targets met." if met else "A target was missed.")
    return 0 if met else 1


if __name__ == "__main__":
    raise SystemExit(main())
