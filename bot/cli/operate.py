"""The operator's commands. Heavy imports stay inside them, so that `recull solve` starts fast."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer


@contextmanager
def explained() -> Iterator[None]:
    """A fault that the operator can fix exits 2 with one message."""
    from bot.config import ConfigError
    from storage.errors import StorageError

    try:
        yield
    except (ConfigError, StorageError) as error:
        typer.echo(str(error), err=True)
        raise typer.Exit(2) from None


def run(
    move_to: Annotated[
        str, typer.Option(metavar="@BOT", help="Move the community to the token's bot, named here.")
    ] = "",
) -> None:
    """Run the bot. Settings come from RECULL_* variables."""
    from bot.cli.serving import serve
    from bot.config import from_environment

    with explained():
        raise typer.Exit(serve(from_environment(), move_to))


def status(
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Show stock, drivers and routes. Works while the bot runs."""
    from bot.chat.recipient import Recipient
    from bot.chat.wording.status import status as wording
    from bot.clock import Clock
    from bot.config import from_environment
    from bot.delivery.splitting import plain
    from bot.dispatch import overview
    from bot.dispatch.unit_of_work import UnitOfWork, stored_zone
    from storage.database import Database
    from storage.people import Person

    with explained():
        config = from_environment()
        with Database.existing(config.db).read() as db:
            zone = config.zone if config.timezone else stored_zone(db) or config.zone
            uow = UnitOfWork(db, Clock().now(), zone)
            if as_json:
                typer.echo(json.dumps(overview.snapshot(uow)))
            else:
                typer.echo(plain(str(wording(Recipient(uow, Person()))[0])))


def doctor() -> None:
    """Check the set-up and say how to fix it. As a health check, it exits 1 on a fault."""
    from bot.cli.checks import examine

    findings = list(examine())
    for name, healthy, message in findings:
        typer.echo(f"{'ok  ' if healthy else 'FAIL'} {name}: {message}")
    raise typer.Exit(0 if all(healthy for _, healthy, _ in findings) else 1)


def backup(
    target: Annotated[Path | None, typer.Argument(help="A new file, or a folder.")] = None,
) -> None:
    """Copy the database. Safe while the bot runs."""
    from bot.config import from_environment
    from storage.backups import back_up

    with explained():
        typer.echo(back_up(from_environment().db, target))


def restore(source: Annotated[Path, typer.Argument(help="The backup to go back to.")]) -> None:
    """Replace the database with a backup. Stop the bot first."""
    from bot.config import from_environment
    from storage import backups

    with explained():
        path = from_environment().db
        saved = backups.restore(source, path)
    typer.echo(f"Restored {path}." + (f" What it replaced is saved as {saved}." if saved else ""))


def demo(
    web: Annotated[bool, typer.Option("--web", help="Rehearse a day in the browser.")] = False,
    port: Annotated[int, typer.Option(help="The page's port; 0 picks a free one.")] = 0,
) -> None:
    """Run the real bot through one evening, with no token or network."""
    if web:
        from bot.rehearsal.web import serve

        serve(port)
    else:
        from bot.rehearsal.demo import play

        play()
