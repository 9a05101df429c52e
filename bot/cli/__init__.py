"""The `recull` command. Each subcommand imports its heavy parts itself, to start quickly."""

import typer

from bot.cli import backtest, operate, solve

# Tracebacks with local variables could show the token or someone's home.
app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)


@app.callback()
def main() -> None:
    """Plan volunteer collection rounds over Telegram."""


for command in (
    operate.demo,
    operate.run,
    solve.solve,
    backtest.backtest,
    operate.status,
    operate.doctor,
    operate.backup,
    operate.restore,
):
    app.command()(command)
