import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from telegram.error import Conflict, InvalidToken, NetworkError, RetryAfter, TimedOut


def texts(updates):
    return [update.effective_message.text for update in updates]


@pytest.fixture
def long_poll(api, http):
    """Starts a poll and returns its future once the stand-in is holding it."""
    with ThreadPoolExecutor() as pool:

        def start():
            before = len(api.calls)
            future = pool.submit(http.post, "getUpdates", json={"timeout": 4})
            while len(api.calls) == before and not future.done():
                time.sleep(0.002)
            return future

        yield start


def test_an_update_repeats_until_a_higher_offset_confirms_it(api, bot, ana):
    for text in "abc":
        ana.say(text)
    first = bot.get_updates(limit=2)
    assert texts(first) == texts(bot.get_updates(limit=2)) == ["a", "b"]
    assert texts(bot.get_updates(offset=first[-1].update_id + 1)) == ["c"]
    assert len(api.pending) == 1


def test_a_batch_holds_100_and_a_negative_offset_keeps_only_the_last(bot, ana):
    for number in range(120):
        ana.say(str(number))
    assert len(bot.get_updates(limit=500)) == 100
    assert texts(bot.get_updates(offset=-1)) == texts(bot.get_updates()) == ["119"]


def test_a_long_poll_returns_when_a_message_arrives(ana, long_poll):
    poll = long_poll()
    ana.say("hola")
    assert poll.result(2).json()["result"][0]["message"]["text"] == "hola"


def test_the_older_of_two_pollers_gets_a_conflict(api, bot, long_poll):
    older = long_poll()
    assert bot.get_updates() == ()
    assert older.result(2).status_code == 409
    assert [call.status for call in api.rejections] == [409]


def test_a_webhook_stops_polling_until_deleted(bot, ana):
    ana.say("kept")
    bot.set_webhook("https://example.org/hook")
    assert bot.get_webhook_info().pending_update_count == 1
    with pytest.raises(Conflict):
        bot.get_updates()
    bot.delete_webhook()
    assert texts(bot.get_updates()) == ["kept"]


def test_allowed_updates_stick_until_passed_again(bot, ana):
    bot.get_updates(allowed_updates=["callback_query"])
    bot.get_updates()
    ana.say("lost")
    bot.get_updates(allowed_updates=[])
    ana.say("heard")
    assert texts(bot.get_updates()) == ["heard"]


def test_taps_wait_150_seconds_and_messages_a_day(bot, ana, clock):
    ana.say("hola")
    ana.tap_data("x")
    clock.advance(seconds=150)
    assert len(bot.get_updates()) == 2
    clock.advance(seconds=1)
    assert texts(bot.get_updates()) == ["hola"]
    clock.advance(hours=24)
    assert bot.get_updates() == ()


def test_an_offset_kept_from_before_ids_restart_loses_updates(api, bot, ana):
    ana.say("old")
    offset = bot.get_updates()[0].update_id + 1
    bot.get_updates(offset=offset)
    api.restart_update_ids()
    ana.say("new")
    assert texts(bot.get_updates()) == ["new"]
    assert bot.get_updates(offset=offset) == ()


def test_an_injected_update_arrives_as_written(api, http):
    update_id = api.inject({"message": {"nonsense": 1}})
    result = http.get("getUpdates").json()["result"]
    assert result == [{"update_id": update_id, "message": {"nonsense": 1}}]


@pytest.mark.parametrize(
    ("status", "error"),
    [
        (429, RetryAfter),
        (500, NetworkError),
        (502, NetworkError),
        (409, Conflict),
        (401, InvalidToken),
        ("hang", TimedOut),
    ],
)
@pytest.mark.filterwarnings("ignore::telegram.warnings.PTBDeprecationWarning")
def test_a_failed_send_delivers_nothing(api, bot, ana, status, error):
    api.fail("sendMessage", status, times=1)
    with pytest.raises(error):
        bot.send_message(7, "lost", read_timeout=0.1 if status == "hang" else 5)
    bot.send_message(7, "arrives")
    assert [message.text for message in ana.inbox] == ["arrives"]


def test_a_dropped_answer_still_delivers(api, bot, ana):
    api.fail("sendMessage", "drop_after_accept", times=1)
    with pytest.raises(NetworkError):
        bot.send_message(7, "arrives")
    assert ana.inbox[0].text == "arrives"


def test_an_outage_ends_the_poll_in_progress_and_lasts_until_recovery(api, bot, ana, long_poll):
    poll = long_poll()
    api.fail(status=502)
    ana.say("waits")
    assert poll.result(2).json()["result"] == []
    for _ in range(2):
        with pytest.raises(NetworkError):
            bot.get_updates()
    api.recover()
    assert texts(bot.get_updates()) == ["waits"]


def test_a_revoked_token_fails_at_once_and_its_successor_works(api, bot, http, long_poll):
    poll = long_poll()
    token = api.revoke_token()
    assert poll.result(2).status_code == 401
    with pytest.raises(InvalidToken):
        bot.get_me()
    assert http.get(f"{api.url}/bot{token}/getMe").json()["result"]["username"] == api.username
