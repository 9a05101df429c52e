"""The paper's results table, recomputed on the three days of the same sizes, as Markdown.

python benchmarks/paper_table.py DATA_FOLDER [--seconds 60]
"""

import argparse
from collections.abc import Callable
from pathlib import Path

from solver import InputError, Options, Plan, read_day, solve

DAYS = ["mar-25-like", "mar-26-like", "apr-04-like"]


def minutes(combine: Callable[[list[float]], float], field: str) -> Callable[[Plan], str]:
    return lambda plan: f"{combine([getattr(route, field) for route in plan.routes] or [0]):.2f}"


COLUMNS: dict[str, Callable[[Plan], str]] = {
    "Total time, deterministic": minutes(sum, "minutes"),
    "Total time, stochastic": minutes(sum, "expected_minutes"),
    "Longest route, deterministic": minutes(max, "minutes"),
    "Longest route, stochastic": minutes(max, "expected_minutes"),
    "Visited": lambda plan: str(sum(len(route.stops) for route in plan.routes)),
    "Reward": lambda plan: f"{plan.reward:.0f}",
    "Reliability": lambda plan: f"{plan.reliability:.0%}",
}


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_table(data: Path, options: Options) -> None:
    days = {name: read_day(data / "days" / f"{name}.json") for name in DAYS}
    print_row("Day (makers / drivers / limit / service)", "Solution", *COLUMNS)
    print("|---|---|" + "--:|" * len(COLUMNS))
    for name, day in days.items():
        bss = solve(day, options)
        sizes = len(day.stops), len(day.roster()), day.max_minutes, day.service_minutes
        title = f"{name} ({' / '.join(f'{size:g}' for size in sizes)})"
        for label, plan in {"Greedy": bss.greedy, "BDS": bss.bds, "BSS": bss}.items():
            assert plan is not None
            print_row(title, label, *(cell(plan) for cell in COLUMNS.values()))
            title = ""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds days/")
    parser.add_argument("--seconds", type=float, default=60, help="per day; the paper used 60")
    parser.add_argument("--seed", type=int, default=0)
    given = parser.parse_args()
    try:
        options = Options(method="paper", noise="paper", seconds=given.seconds, seed=given.seed)
        print_table(given.data, options)
    except InputError as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
