"""A plan as tables for the terminal."""

from collections.abc import Callable, Iterable, Iterator

from rich import box
from rich.console import Console
from rich.table import Table

from solver import Day, Plan, Route, WhatIf

_SKIPS_SHOWN = 15


def show(day: Day, plan: Plan, console: Console) -> None:
    if plan.greedy and plan.bds:
        console.print(_side_by_side({"Greedy": plan.greedy, "BDS": plan.bds, "BSS": plan}))
        console.print("Best stochastic solution (BSS):")
    if plan.routes:
        console.print(
            f"Reward {_amount(plan.reward)} from {_visits(plan):,} of "
            f"{_visits(plan) + len(plan.skipped):,} stops, with {len(plan.routes)} of "
            f"{len(day.roster())} drivers. Chance that all end in time: {plan.reliability:.1%}."
        )
        console.print(_routes(day, plan))
    else:
        console.print(f"No routes. {plan.explanation}")
    if plan.unmet:
        console.print(f"Must be visited, but cannot: {', '.join(map(printable, plan.unmet))}.")
    _show_skipped(plan, console)
    if plan.what_if:
        console.print(_what_if(plan.what_if))


def _routes(day: Day, plan: Plan) -> Table:
    limits = {driver.id: day.limit_of(driver) for driver in day.roster()}
    table = _table("Driver", ["Stops", "Minutes", "Expected", "Limit", "On time"])
    table.add_column("Order", overflow="fold")
    for route in plan.routes:
        table.add_row(
            printable(route.driver),
            str(len(route.stops)),
            f"{route.minutes:.1f}",
            f"{route.expected_minutes:.1f}",
            _amount(limits[route.driver]),
            f"{route.reliability:.1%}",
            ", ".join(_order(route)),
        )
    return table


def _order(route: Route) -> Iterator[str]:
    if route.start_minutes is not None:
        yield f"leave at {route.start_minutes:.0f}"
    for stop in route.stops:
        if any(unload.before == stop for unload in route.unloads or ()):
            yield "unload"
        yield printable(stop) + " (second window)" * (stop in (route.second_windows or ()))


def _side_by_side(plans: dict[str, Plan]) -> Table:
    rows: dict[str, Callable[[Plan], str]] = {
        "Deterministic total time": lambda plan: f"{sum(_base(plan)):.2f}",
        "Stochastic total time": lambda plan: f"{sum(_expected(plan)):.2f}",
        "Deterministic longest route": lambda plan: f"{max(_base(plan), default=0):.2f}",
        "Stochastic longest route": lambda plan: f"{max(_expected(plan), default=0):.2f}",
        "Visited": lambda plan: str(_visits(plan)),
        "Reward": lambda plan: _amount(plan.reward),
        "Reliability": lambda plan: f"{plan.reliability:.1%}",
    }
    table = _table("", plans)
    for name, cell in rows.items():
        table.add_row(name, *map(cell, plans.values()))
    return table


def _what_if(gains: WhatIf) -> Table:
    table = _table("What if", ["Added reward"])
    table.add_row("One more driver", _amount(gains.extra_driver))
    table.add_row("30 more minutes each", _amount(gains.extra_30_minutes))
    table.add_row(f"A target of {gains.lower_reliability:.0%}", _amount(gains.lower_target))
    return table


def _show_skipped(plan: Plan, console: Console) -> None:
    if plan.skipped:
        console.print(f"Left out ({len(plan.skipped):,}):")
    # Those who merely lack time are many, and would hide the ones that need someone to act.
    for skipped in sorted(plan.skipped, key=lambda each: each.code == "no_time")[:_SKIPS_SHOWN]:
        console.print(f"  {printable(skipped.id)}: {skipped.reason}")
    if len(plan.skipped) > _SKIPS_SHOWN:
        console.print(f"  and {len(plan.skipped) - _SKIPS_SHOWN:,} more; --json lists them all.")


def _table(first: str, numbers: Iterable[str]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    table.add_column(first, overflow="fold")
    for name in numbers:
        table.add_column(name, justify="right", no_wrap=True)
    return table


def _base(plan: Plan) -> list[float]:
    return [route.minutes for route in plan.routes]


def _expected(plan: Plan) -> list[float]:
    return [route.expected_minutes for route in plan.routes]


def _visits(plan: Plan) -> int:
    return sum(len(route.stops) for route in plan.routes)


def _amount(number: float) -> str:
    return f"{number:,.2f}".rstrip("0").rstrip(".")


def printable(text: str) -> str:
    """An id is the user's text, and must not steer the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)
