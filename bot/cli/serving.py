"""`recull run`: opens what the bot needs, and runs it until it is told to stop."""

import asyncio
import gc
import logging
import signal
import sys
from contextlib import ExitStack, closing, suppress

from bot import logs
from bot.app import App
from bot.clock import Clock
from bot.config import Config, ConfigError
from bot.delivery.api import Fatal
from bot.roads.atlas import open_atlas
from bot.roads.errors import MapError
from bot.tasks.worker import Worker
from storage.database import Database
from storage.errors import StorageError
from storage.lock import sole_use

log = logging.getLogger(__name__)


def serve(config: Config, move_to: str = "") -> int:
    """The exit status: 0 after a clean stop."""
    logs.configure(config.checked_token())
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # also while a map is being built
    try:
        with ExitStack() as stack:
            stack.enter_context(sole_use(config.db))
            database = stack.enter_context(closing(Database.create_or_upgrade(config.db)))
            worker = stack.enter_context(closing(Worker()))
            worker.start()
            opening = open_atlas(config.map, config.osrm_url, _Steps(), config.mode_urls)
            atlas = stack.enter_context(opening)
            app = App(config, database, Clock(), worker, atlas)
            _keep_replies_quick()
            asyncio.run(_until_stopped(app, worker, move_to))
    except MapError as error:
        raise ConfigError(f"RECULL_MAP: {error}") from None
    except Fatal as error:
        raise ConfigError(str(error)) from None
    except (ConfigError, StorageError):
        raise
    except KeyboardInterrupt:
        pass
    except Exception:
        log.exception("Recull has crashed. Nothing stored is lost, and it can be started again.")
        return 1
    log.info("Stopped.")
    return 0


async def _until_stopped(app: App, worker: Worker, move_to: str) -> None:
    running = asyncio.create_task(app.run(_show_claim_link, move_to=move_to))
    with suppress(NotImplementedError):  # on Windows
        for number in (signal.SIGTERM, signal.SIGINT):
            asyncio.get_running_loop().add_signal_handler(number, running.cancel)
    try:
        with suppress(asyncio.CancelledError):
            await running
    finally:
        worker.close()  # or a thread would wait out the solve; its job is stored and runs again


def _keep_replies_quick() -> None:
    # A collection stops everything: keep the young ones short, and the full ones rare.
    gc.freeze()
    gc.set_threshold(5000, 4, 200)
    # A reply gives up the interpreter at each query, and must get it back from a busy thread.
    sys.setswitchinterval(0.0002)


def _show_claim_link(link: str) -> None:
    print(
        f"Open this link in Telegram to become the coordinator. It works once.\n{link}", flush=True
    )


class _Steps:
    """Reports a map's first build in the log, a line for each tenth."""

    def __init__(self) -> None:
        self._last: tuple[str, int] | None = None

    def __call__(self, step: str, share: float) -> None:
        if (now := (step, int(share * 10))) != self._last:
            self._last = now
            log.info("%s: %d%%", step, 100 * share)
