"""Solving at the terminal. Standard output holds the plan and nothing else."""

import json
import sys
from contextlib import ExitStack
from dataclasses import dataclass, replace
from io import TextIOWrapper
from pathlib import Path

from rich.console import Console

from bot.cli.solve.input import Loaded
from bot.cli.solve.progress import interrupt, notice, progress_bar
from bot.cli.solve.tables import show
from bot.roads.service import Roads, open_roads
from bot.roads.travel import RoadDay, with_road_times
from solver import Day, InputError, Options, Plan, needs_compiling, solve, warm_up
from solver.parts import in_parts

Start = dict[str, list[str]]


@dataclass(frozen=True)
class RoadSource:
    map_file: Path | None
    osrm_url: str | None

    @property
    def is_given(self) -> bool:
        return bool(self.map_file or self.osrm_url)


@dataclass(frozen=True)
class Output:
    as_json: bool
    plot: Path | None

    def __post_init__(self) -> None:
        # Checked now, not after a minute of search.
        if self.plot and self.plot.suffix.lower() != ".png":
            raise InputError(f"--plot {self.plot}: the name should end in .png")
        if self.plot and not self.plot.parent.is_dir():
            raise InputError(f"--plot {self.plot}: there is no folder {self.plot.parent}")


def run(loaded: Loaded, options: Options, source: RoadSource, output: Output, start: Start) -> None:
    for text in loaded.notices:
        notice(text)
    with ExitStack() as stack:
        with progress_bar(log_steps=True) as advance:
            modes = {driver.mode for driver in loaded.day.roster()}
            opening = open_roads(source.map_file, source.osrm_url, progress=advance, modes=modes)
            roads = stack.enter_context(opening)
        routed = _route(loaded, roads)
        plan = routed.complete(_solve(routed.day, options, _still_there(start, routed.day)))
        _print(routed, plan, as_json=output.as_json)
        if output.plot:
            _plot(output.plot, loaded, plan, roads)


def _route(loaded: Loaded, roads: Roads) -> RoadDay:
    routed = with_road_times(loaded.day, roads.client)
    if routed.fallback:
        times = "estimates" if loaded.day.travel_minutes is None else "the file's own times"
        notice(f"Planning on {times}, not on roads: {routed.cause}.")
    if routed.estimated_modes:
        notice(f"No road times, so on estimates: {', '.join(routed.estimated_modes)}.")
    if routed.far_from_road:
        notice(f"Over 100 m from a road, but planned: {', '.join(routed.far_from_road)}.")
    if routed.ends_off_road:
        notice(f"Centres or drivers' ends off the map, on estimates: {routed.ends_off_road}.")
    return replace(routed, skipped=[*loaded.skipped, *routed.skipped])


def _still_there(start: Start, day: Day) -> Start:
    drivers, stops = (
        {driver.id for driver in day.roster()},
        {stop.id for stop in in_parts(day).stops},
    )
    gone = [f"driver {driver}" for driver in start if driver not in drivers]
    gone += [stop for route in start.values() for stop in route if stop not in stops]
    if gone:
        notice(f"In the earlier plan, but not in this day: {', '.join(gone)}.")
    return {
        driver: [stop for stop in route if stop in stops]
        for driver, route in start.items()
        if driver in drivers
    }


def _solve(day: Day, options: Options, start: Start) -> Plan:
    if options.method == "search" and day.stops and needs_compiling():
        notice("Compiling the search. This happens once, and takes under a minute.")
        warm_up()
    with progress_bar() as advance, interrupt() as interrupted:
        advance("Searching", 0)
        plan = solve(
            day,
            options,
            start=start,
            progress=lambda share, reward: advance(f"Searching: reward {reward:,.0f}", share),
            cancel=interrupted.is_set,
        )
    if interrupted.is_set():
        notice("Stopped early: this is the best plan so far.")
    return plan


def _print(routed: RoadDay, plan: Plan, *, as_json: bool) -> None:
    if as_json:
        flag = {"roads_fallback": routed.fallback} if routed.fallback else {}
        print(json.dumps(plan.model_dump(mode="json", exclude_none=True) | flag))
    else:
        if isinstance(sys.stdout, TextIOWrapper):  # a name may not fit the terminal's encoding
            sys.stdout.reconfigure(errors="replace")
        show(routed.day, plan, Console(markup=False, emoji=False, highlight=False))


def _plot(path: Path, loaded: Loaded, plan: Plan, roads: Roads) -> None:
    from bot.roads.pictures import plans_picture

    plans = {"BDS: reward": plan.bds, "BSS: reward": plan} if plan.bds else {"Reward": plan}
    titled = {
        f"{name} {each.reward:,.0f}, all on time {each.reliability:.0%}": each
        for name, each in plans.items()
    }
    names = {route.driver: route.driver for each in plans.values() for route in each.routes}
    names |= {name: f"Driver {name}" for name in names if name.isdigit()}
    scale = loaded.kind != "instance"  # whose units are not metres
    try:
        path.write_bytes(plans_picture(loaded.day, titled, roads=roads, names=names, scale=scale))
    except OSError as error:
        raise InputError(f"--plot {path}: cannot write it: {error.strerror}") from None
