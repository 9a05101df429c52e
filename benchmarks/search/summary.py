"""Measurements as Markdown tables."""

from collections.abc import Iterable, Iterator
from statistics import mean

from benchmarks.search.results import Row, under


def gap(row: Row) -> float:
    """In percent of the best known. It is negative above it."""
    return 100 * (1 - row["reward"] / row["best"])


def markdown(rows: dict[str, Row]) -> str:
    suites = dict.fromkeys(key.rpartition("/")[0] for key, row in rows.items() if "best" in row)
    gaps = [_gaps(*part) for suite in suites for part in _parts(suite, under(rows, suite))]
    days = [_day(name, row, rows) for name, row in under(rows, "days").items()]
    large = [_large(name, row) for name, row in under(rows, "large").items()]
    times = (
        [[f"{rows['start-up'][run]:.1f}" for run in ("first", "later")]]
        if "start-up" in rows
        else []
    )
    tables = [
        _table("Suite, Mean gap, Counting records as 0, Worst, Reached, Above, Mean seconds", gaps),
        _table(
            "Day, Recull, PyVRP, Its buffer, Published, Lowest route, Largest quote error", days
        ),
        _table("Run, Reward, Seconds in all, Peak MB, Lowest route, Largest quote error", large),
        _table("Seconds for the first run, For later runs", times),
    ]
    return "\n\n".join(filter(None, tables))


def _parts(suite: str, rows: dict[str, Row]) -> Iterator[tuple[str, dict[str, Row]]]:
    yield suite, rows
    held_out = {name: row for name, row in rows.items() if row.get("held_out")}
    if 0 < len(held_out) < len(rows):
        yield f"{suite}, tuned on", {name: rows[name] for name in rows if name not in held_out}
        yield f"{suite}, held out", held_out


def _gaps(suite: str, rows: dict[str, Row]) -> list[str]:
    gaps = [gap(row) for row in rows.values()]
    return [
        suite,
        f"{mean(gaps):.3f}%",
        f"{mean(max(each, 0) for each in gaps):.3f}%",
        f"{max(gaps):.2f}%",
        f"{sum(each <= 0 for each in gaps)} of {len(gaps)}",
        str(sum(each < 0 for each in gaps)),
        f"{mean(row['seconds'] for row in rows.values()):.2f}",
    ]


def _day(name: str, row: Row, rows: dict[str, Row]) -> list[str]:
    buffered, published = rows.get(f"buffered/{name}"), rows.get(f"published/{name}")
    pyvrp = [f"{buffered['reward']:,.0f}", f"{buffered['buffer']:.1%}"] if buffered else ["", ""]
    savings = f"{published['reward']:,.0f}" if published else ""
    return [name, f"{row['reward']:,.0f}", *pyvrp, savings, *_reliability(row)]


def _large(name: str, row: Row) -> list[str]:
    memory = f"{row['megabytes']:.0f}" if "megabytes" in row else ""
    return [name, f"{row['reward']:,.0f}", f"{row['seconds']:.1f}", memory, *_reliability(row)]


def _reliability(row: Row) -> list[str]:
    return [f"{row['lowest']:.1%}", f"{100 * row['quote_error']:.2f}"]


def _table(header: str, lines: list[list[str]]) -> str:
    names = header.split(", ")
    rule = ["---", *["--:"] * (len(names) - 1)]
    return "\n".join(map(_line, [names, rule, *lines])) if lines else ""


def _line(cells: Iterable[str]) -> str:
    return "| " + " | ".join(cells) + " |"
