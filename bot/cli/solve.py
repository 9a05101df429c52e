"""`recull solve`: its options. The work is in `solve_run`, imported only when needed."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option


class Method(StrEnum):
    search = "search"
    paper = "paper"


class Noise(StrEnum):
    field = "field"
    paper = "paper"
    none = "none"


def solve(
    file: Annotated[Path, Argument(help="A day file, or a Chao or Dang instance.")],
    method: Annotated[Method, Option(help="paper is the published baseline.")] = Method.search,
    noise: Annotated[Noise, Option(help="How real times stray from the plan.")] = Noise.field,
    reliability: Annotated[float, Option(help="Each route's chance of ending in time.")] = 0.95,
    seconds: Annotated[float | None, Option(help="Search time.", show_default="5")] = None,
    iterations: Annotated[int | None, Option(help="With a seed, gives a repeatable plan.")] = None,
    seed: int = 0,
    threads: Annotated[int | None, Option(show_default="every core")] = None,
    as_json: Annotated[bool, Option("--json", help="Print the plan as one JSON object.")] = False,
) -> None:
    """Plan one day from a file."""
    from bot.cli.solve_run import run
    from solver import InputError, Options, read_day

    try:
        options = Options(
            method=method.value,
            noise=noise.value,
            reliability=reliability,
            seconds=seconds,
            iterations=iterations,
            seed=seed,
            threads=threads,
        )
        run(read_day(file), options, as_json=as_json)
    except InputError as error:
        typer.echo(f"Error: {error}", err=True)
        raise typer.Exit(2) from None
