import asyncio
import threading
from contextlib import suppress

import pytest

from bot.delivery import stopping
from bot.delivery.api import Api
from bot.rehearsal.standin import StandIn
from bot.tasks import announcer


def test_a_cancellation_is_heard_at_every_step_of_connecting():
    async def is_heard(server, steps):
        api = Api(server.token, server.url)
        call = asyncio.create_task(api.updates(None, 0))
        for _ in range(steps):
            await asyncio.sleep(0)
        call.cancel()
        heard, _ = await asyncio.wait([call], timeout=5)
        await stopping.stop([call])
        await api.close()
        return heard

    with StandIn() as server:
        server.fail("getUpdates", "hang")
        assert [steps for steps in range(30) if not asyncio.run(is_heard(server, steps))] == []


def test_a_part_that_raises_stops_the_others():
    async def fail():
        raise KeyError

    with pytest.raises(KeyError):
        asyncio.run(stopping.run_together(asyncio.Event().wait(), fail()))


def test_a_part_that_ignores_a_stop_is_told_again_and_a_stage_does_not_wait_for_ever(
    found, monkeypatch
):
    started, relent = threading.Event(), threading.Event()

    async def deaf(context):
        started.set()
        while not relent.is_set():
            with suppress(asyncio.CancelledError):
                await asyncio.Event().wait()

    monkeypatch.setattr(announcer, "run", deaf)
    monkeypatch.setattr(stopping, "_PATIENCE_SECONDS", 0.05)
    with found() as town:
        assert started.wait(60)
        with pytest.raises(TimeoutError, match="did not stop"):
            town.stage.stop(0.2)
        relent.set()
