"""Measures the search and prints the figures as Markdown.

python -m benchmarks.search DATA_FOLDER RESULTS_FILE [SUITE ...] [--plot FILE]

Each measurement is added to RESULTS_FILE as a line of JSON, and those already there are skipped.
"""

import argparse
from pathlib import Path

from benchmarks.search import results, summary
from benchmarks.search.suites import SUITES


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "data", type=Path, help="the folder that holds chao/, dang/, toptw/, ctop/ and days/"
    )
    parser.add_argument("results", type=Path)
    parser.add_argument("suites", nargs="*", help=f"any of {', '.join(SUITES)}")
    parser.add_argument("--plot", type=Path, help="draw gap against time into this picture")
    given = parser.parse_args()
    if unknown := [name for name in given.suites if name not in SUITES]:
        parser.error(f"there is no suite {unknown[0]!r}; use {', '.join(SUITES)}")
    if given.suites and not (given.data / "days").is_dir():
        parser.error(f"{given.data} has no days/ folder")
    for suite in given.suites:
        done = results.read(given.results)
        for key, measure in SUITES[suite](given.data):
            if key not in done:
                results.add(given.results, key, measure())
    rows = results.read(given.results)
    print(summary.markdown(rows))
    if given.plot:
        from benchmarks.search.plot import draw

        draw(rows, given.plot)


main()
