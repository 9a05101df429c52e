from datetime import UTC, datetime, timedelta

import pytest

from bot.clock import Clock
from bot.delivery.incoming import read_update
from bot.rehearsal.standin import StandIn

START = datetime(2026, 12, 20, 12, tzinfo=UTC)


@pytest.fixture
def clock():
    return Clock(START)


@pytest.fixture
def api(clock):
    with StandIn(clock.now) as api:
        yield api


@pytest.fixture
def ana(api):
    return api.user(7, "Ana")


@pytest.fixture
def read(api, clock):
    return lambda index=-1: read_update(api.pending[index], clock.now())


def test_a_swipe_reply_and_its_edit_name_the_message_swiped(ana, read):
    first = ana.say("one")
    assert (read().reply_to, read().forwarded, read().album) == (None, False, "")
    second = ana.say("two", reply_to=ana.chat[0])
    assert read().reply_to == first
    ana.edit(second, "two")
    assert (read().reply_to, read().edited, read().text) == (first, True, "two")


def test_forwards_are_marked(ana, read):
    ana.forward("I have 75 face shields")
    assert (read().kind, read().forwarded) == ("text", True)
    ana.pin(41.4, 2.1, forwarded=True)
    assert (read().kind, read().forwarded, read().live, read().accuracy) == (
        "place",
        True,
        False,
        0,
    )


def test_a_pin_says_how_far_it_can_be_trusted(ana, read):
    pin = ana.pin(41.4, 2.1, live=True, accuracy=1500)
    assert (read().live, read().accuracy) == (True, 1500)
    ana.move_live_location(pin, 41.5, 2.2)
    assert read() is None


def test_an_albums_photos_share_a_name_and_the_first_has_the_caption(ana, read):
    ids = ana.send_album([b"a", b"b", b"c"], "/done")
    ana.send_album([b"d", b"e"])
    *parts, other = (read(n) for n in range(4))
    assert [(p.message_id, p.text) for p in parts] == list(zip(ids, ["/done", "", ""], strict=True))
    assert len({p.file.id for p in parts}) == 3
    assert {p.album for p in parts} == {parts[0].album} != {other.album}


@pytest.mark.parametrize("caption", ["20 shields", ""])
@pytest.mark.parametrize(
    ("kind", "send"),
    [
        ("photo", lambda phone: phone.send_photo(b"a", "2 shields")),
        ("document", lambda phone: phone.send_document("a.pdf", b"a", "2 shields")),
        ("other", lambda phone: phone.send_video("2 shields")),
        ("other", lambda phone: phone.send_voice()),
    ],
)
def test_an_edited_caption_arrives(ana, read, kind, send, caption):
    sent = send(ana)
    ana.edit(sent, caption)
    edit = read()
    assert (edit.kind, edit.message_id, edit.edited, edit.text) == (kind, sent, True, caption)


def test_an_edit_keeps_the_date_of_its_message_however_old(ana, read, clock):
    sent = ana.say("I can't tomorrow")
    clock.jump_to(START + timedelta(days=40))
    ana.edit(sent, "I can't tomorrow")
    assert read().first_written_at.date() == START.date()
    assert read().written_at.date() == clock.now().date()


def test_only_ones_own_contact_sent_afresh_is_a_phone_number(api, ana):
    ana.forward("x")
    message = api.pending[0]["message"]
    del message["text"]
    message["contact"] = {"phone_number": "+34600000000", "first_name": "Ana", "user_id": 7}
    assert read_update({"update_id": 1, "message": message}, START).text == ""
    del message["forward_origin"]
    assert read_update({"update_id": 2, "message": message}, START).text == "/phone +34600000000"
    assert read_update({"update_id": 3, "edited_message": message}, START) is None
