import asyncio
import threading
import time

from bot.tasks.turns import TURN_SECONDS, Turns


def test_a_thread_whose_turn_is_over_goes_on_only_after_the_loop_has_run():
    happened = []

    async def main():
        turns, loop = Turns(), asyncio.get_running_loop()

        def work():
            time.sleep(2 * TURN_SECONDS)
            loop.call_soon_threadsafe(happened.append, "reply")
            turns.give_way()
            happened.append("work")

        await asyncio.to_thread(work)

    asyncio.run(main())
    assert happened == ["reply", "work"]


def test_a_thread_does_not_wait_for_ever_on_a_loop_that_waits_for_it():
    async def main():
        reader = threading.Thread(target=Turns().give_way)
        time.sleep(2 * TURN_SECONDS)
        reader.start()
        reader.join(30)
        return reader.is_alive()

    assert not asyncio.run(main())
