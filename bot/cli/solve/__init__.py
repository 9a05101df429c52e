"""`recull solve`: its options. The work is in `run.py`, imported only when needed."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option


class Method(StrEnum):
    search = "search"
    paper = "paper"


class Noise(StrEnum):
    field = "field"
    paper = "paper"
    none = "none"


def _day(text: str, *names: str, metavar: str | None = None) -> Any:
    panel = "The day (for a spreadsheet, or to change a day file's values)"
    return Option(*names, help=text, metavar=metavar, rich_help_panel=panel)


def _roads(text: str, *names: str, metavar: str | None = None) -> Any:
    return Option(*names, help=text, metavar=metavar, rich_help_panel="Roads")


def solve(
    file: Annotated[Path, Argument(help="A day, a CSV or .xlsx of makers, or a Chao/Dang file.")],
    method: Annotated[Method, Option(help="paper is the published baseline.")] = Method.search,
    noise: Annotated[Noise, Option(help="How real times stray from the plan.")] = Noise.field,
    reliability: Annotated[float, Option(help="Each route's chance of ending in time.")] = 0.95,
    seconds: Annotated[float | None, Option(help="Search time.", show_default="5")] = None,
    iterations: Annotated[int | None, Option(help="With a seed, gives a repeatable plan.")] = None,
    seed: int = 0,
    threads: Annotated[int | None, Option(show_default="every core")] = None,
    even: Annotated[bool, Option("--even", help="Share work evenly, at no loss.")] = False,
    fewest_drivers: Annotated[
        bool, Option("--fewest-drivers", help="If every stop fits, share it among the fewest.")
    ] = False,
    what_if: Annotated[bool, Option("--what-if", help="Show what more help would add.")] = False,
    start: Annotated[
        Path | None, Option(help="A --json plan whose assignments are kept.", metavar="PLAN.json")
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print the plan as one JSON object.")] = False,
    plot: Annotated[Path | None, Option(help="Draw the plan.", metavar="FILE.png")] = None,
    map_file: Annotated[Path | None, _roads("An .osm.pbf extract to route on.", "--map")] = None,
    osrm_url: Annotated[str | None, _roads("An OSRM server to ask.", metavar="URL")] = None,
    slowdown: Annotated[float | None, _roads("Multiplies every travel time.")] = None,
    origin: Annotated[str | None, _day("Where drivers start.", metavar="LAT,LON")] = None,
    destination: Annotated[str | None, _day("Where they end.", metavar="LAT,LON")] = None,
    drivers: Annotated[int | None, _day("How many drive.")] = None,
    max_minutes: Annotated[
        float | None, _day("The limit on each route.", "--max-minutes", "--limit")
    ] = None,
    service_minutes: Annotated[
        float | None, _day("The time at each stop.", "--service-minutes", "--service")
    ] = None,
    value: Annotated[list[str] | None, _day("An item's unit value.", metavar="ITEM=N")] = None,
    column: Annotated[
        list[str] | None, _day("Which column holds a field.", metavar="FIELD=HEADER")
    ] = None,
) -> None:
    """Plan one day from a file."""
    from bot.cli.solve.input import load_day, load_start
    from bot.cli.solve.run import Output, RoadSource, run
    from bot.roads.errors import RoadError
    from solver import InputError, Options

    changes = {
        "origin": origin,
        "destination": destination,
        "drivers": drivers,
        "max_minutes": max_minutes,
        "service_minutes": service_minutes,
        "slowdown": slowdown,
    }
    try:
        options = Options(
            method=method.value,
            noise=noise.value,
            reliability=reliability,
            seconds=seconds,
            iterations=iterations,
            seed=seed,
            threads=threads,
            even=even,
            what_if=what_if,
            fewest_drivers=fewest_drivers,
        )
        if method is Method.paper and (even or what_if or start):
            raise InputError("--even, --what-if and --start need --method search")
        if method is Method.paper and fewest_drivers:
            raise InputError("--fewest-drivers needs --method search")
        output, source = Output(as_json, plot), RoadSource(map_file, osrm_url)
        loaded = load_day(file, changes, value or [], column or [], on_roads=source.is_given)
        run(loaded, options, source, output, load_start(start, loaded) if start else {})
    except (InputError, RoadError) as error:
        typer.echo(f"Error: {error}", err=True)
        raise typer.Exit(2) from None
