"""`recull backtest`: how the bot's quotes would have held on rounds that were really driven."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NoReturn

import typer

from bot.cli.operate import explained

if TYPE_CHECKING:
    from bot.dispatch.learning import Pace
    from bot.dispatch.learning.backtest import Replayed, Trail


def backtest(
    file: Annotated[
        Path | None,
        typer.Argument(help="A row per stop done: driver,time,lat,lon. Without it, the database."),
    ] = None,
    longest_gap: Annotated[
        float, typer.Option(help="More minutes than this between two stops end a round.")
    ] = 45,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Replay real rounds through the bot's learning, and see how its quotes hold."""
    from bot.dispatch.learning.backtest import replay, rounds_in

    if not longest_gap > 0:
        _refuse("--longest-gap should be a number of minutes above 0.")
    trails, prior = _from_file(file) if file else _from_database()
    replayed = list(replay(rounds_in(trails, longest_gap), prior))
    typer.echo(json.dumps(_as_json(replayed)) if as_json else _as_text(replayed, longest_gap))


def _from_file(file: Path) -> "tuple[list[Trail], Pace]":
    from bot.dispatch import trails
    from bot.dispatch.learning import Pace
    from bot.dispatch.settings import Adjustable
    from bot.sheets import MAX_BYTES
    from bot.sheets.stops import StopsError, read_stops

    try:
        with file.open("rb") as opened:
            stops = read_stops(opened.read(MAX_BYTES + 1), file.name)
    except OSError as error:
        _refuse(f"Cannot read {file}: {error.strerror}.")
    except StopsError as error:
        _refuse(f"{file}: {error}")
    defaults = Adjustable.model_validate({})
    return list(trails.of_stops(stops)), Pace(defaults.slowdown, defaults.service_minutes)


def _from_database() -> "tuple[list[Trail], Pace]":
    from bot.clock import Clock
    from bot.config import from_environment
    from bot.dispatch import pace, trails
    from bot.dispatch.unit_of_work import UnitOfWork, stored_zone
    from storage.database import Database

    with explained():
        config = from_environment()
        with Database.existing(config.db).read() as db:
            zone = config.zone if config.timezone else stored_zone(db) or config.zone
            uow = UnitOfWork(db, Clock().now(), zone)
            return list(trails.of_community(uow)), pace.assumed(uow)


def _as_json(replayed: "list[Replayed]") -> dict[str, Any]:
    from bot.dispatch.learning.backtest import CHANCES, held

    rounds = [
        {
            "driver": each.trail.driver,
            "start": each.trail.times[0].replace(tzinfo=None).isoformat(timespec="minutes"),
            "legs": len(each.trail.base_minutes),
            "minutes": int(each.minutes) if each.minutes.is_integer() else each.minutes,
            "bounds": each.bounds,
        }
        for each in replayed
    ]
    return {"rounds": rounds, "held": {chance: held(replayed, chance) for chance in CHANCES}}


def _as_text(replayed: "list[Replayed]", longest_gap: float) -> str:
    """Never by driver: a person's pace is their own."""
    from bot.dispatch.learning.backtest import CHANCES, FEWEST_LEGS, held

    if not replayed:
        return (
            f"No rounds to replay. A round is at least {FEWEST_LEGS + 1} stops by one driver on "
            f"one date, at most {longest_gap:g} minutes apart."
        )
    first, last = (each.trail.times[0].date() for each in (replayed[0], replayed[-1]))
    checked = [each for each in replayed if not each.quote.is_estimate]
    rows = [f"From {first} to {last}, each round quoted from earlier dates alone.", ""]
    rows.append(f"{'':15}{'Rounds':>7}" + "".join(f"{f'{c:.0%} held':>11}" for c in CHANCES))
    for name, some in {"All": replayed, "With a record": checked}.items():
        if some:
            shares = "".join(f"{held(some, chance):11.1%}" for chance in CHANCES)
            rows.append(f"{name:15}{len(some):7,}{shares}")
    if not checked:
        rows += ["", "These are too few for a record, so every quote was still an estimate."]
    return "\n".join(rows)


def _refuse(message: str) -> NoReturn:
    typer.echo(message, err=True)
    raise typer.Exit(2)
