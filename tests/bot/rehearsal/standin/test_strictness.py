import html

import pytest
from hypothesis import given
from hypothesis import strategies as st
from telegram.error import BadRequest, RetryAfter

from bot.rehearsal.standin.errors import ApiError
from bot.rehearsal.standin.markup import parse_html
from bot.rehearsal.standin.rates import RateLimits


def inline(*rows):
    return {"reply_markup": {"inline_keyboard": list(rows)}}


BUTTON = {"text": "x", "callback_data": "x"}
LINK = '<a href="https://example.org/' + "p" * 200 + '">map</a> '
REFUSED = [
    ({"text": " \n"}, "text is empty"),
    ({"text": "<b></b>"}, "text is empty"),
    ({"text": "😀" * 2048 + "x"}, "too long"),
    ({"text": "1 < 2"}, 'unescaped "<"'),
    ({"text": "2 > 1"}, 'unescaped ">"'),
    ({"text": "Pa & vi"}, 'unescaped "&"'),
    ({"text": "a&nbsp;b"}, 'unescaped "&"'),
    ({"text": "a<br>b"}, "unsupported start tag"),
    ({"text": "<b>a"}, "find end tag"),
    ({"text": "<b><i>a</b></i>"}, "unmatched end tag"),
    ({"text": LINK * 45}, "ENTITIES_TOO_LONG"),
    ({"text": 5}, '"text" must be of type str'),
    ({"disable_notification": "maybe"}, "must be of type bool"),
    ({"colour": "red"}, '"colour" is unknown'),
    ({"reply_parameters": {}}, '"reply_parameters.message_id" is required'),
    ({"reply_parameters": {"message_id": 99}}, "replied not found"),
    (inline([{"text": "x"}]), "callback_data or url"),
    (inline([{"text": "x", "callback_data": "é" * 33}]), "BUTTON_DATA_INVALID"),
    (inline([{"text": "x", "url": "geo:41,2"}]), "BUTTON_URL_INVALID"),
    (inline([{"text": "x", "url": "waze://?ll=41,2"}]), "BUTTON_URL_INVALID"),
    (inline([BUTTON] * 9), "markup is too long"),
    (inline(*[[BUTTON]] * 101), "markup is too long"),
]


def test_a_bad_message_is_refused_with_its_cause(api, http, ana):
    for fields, cause in REFUSED:
        body = {"chat_id": 7, "text": "x", "parse_mode": "HTML"} | fields
        assert cause in http.post("sendMessage", json=body).json()["description"]
    assert [call.status for call in api.rejections] == [400] * len(REFUSED)
    assert ana.inbox == []


def test_other_bad_calls_are_refused(http):
    assert http.post("sendMessage", data={"text": "x"}).status_code == 400
    assert http.post("getMe", json=[1]).status_code == 400
    assert http.post("sendDice", data={"chat_id": 7}).status_code == 404
    commands = [{"command": "Stock", "description": "x"}]
    assert "COMMAND_INVALID" in http.post("setMyCommands", json={"commands": commands}).text


def test_limits_count_the_text_after_markup(bot, ana):
    bot.send_message(7, "<b>" + "&amp;" * 4096 + "</b>", parse_mode="HTML")
    assert ana.inbox[0].text == "&" * 4096
    with pytest.raises(BadRequest, match="aption is too long"):
        bot.send_document(7, b"x", caption="x" * 1025)


def test_text_that_looks_like_json_stays_text(bot, ana):
    assert [bot.send_message(7, text).text for text in ("20", "null")] == ["20", "null"]


def test_html_becomes_entities_measured_in_utf16(bot, ana):
    source = '\n😀 <b>Ana</b> <a href="https://e.org/?a=1&amp;b=2">Map</a> <a href="geo:1,2">x</a>'
    sent = bot.send_message(7, source, parse_mode="HTML")
    assert list(sent.parse_entities().values()) == ["Ana", "Map"]
    got = ana.inbox[0]
    assert (got.text, got.html, got.links) == ("😀 Ana Map x", source, ["https://e.org/?a=1&b=2"])


def test_entities_past_100_vanish_silently(bot, ana):
    bot.send_message(7, "<b>x</b> " * 100 + LINK, parse_mode="HTML")
    assert (ana.inbox[0].links, ana.inbox[0].dropped_entities) == ([], 1)


@given(st.text(), st.text(min_size=1))
def test_escaped_text_comes_back_as_written(before, inside):
    text, [bold] = parse_html(f"{html.escape(before)}<b>{html.escape(inside)}</b>")
    assert (text, bold.cut(text)) == (before + inside, inside)


@pytest.mark.filterwarnings("ignore::telegram.warnings.PTBDeprecationWarning")
def test_a_flood_gets_429_with_a_time_to_wait(api, bot, ana):
    api.rate_limits = True
    with pytest.raises(RetryAfter, match="Retry in 1 second"):
        for _ in range(50):
            bot.send_message(7, "x")
    assert len(ana.inbox) >= 5


@pytest.mark.parametrize(("chats", "wait"), [([7] * 6, 1), ([-7] * 21, 3), (list(range(1, 32)), 1)])
def test_each_rate_limit_allows_its_burst_and_then_names_the_wait(chats, wait):
    now = 0
    limits = RateLimits(True, lambda: now)
    for chat in chats[:-1]:
        limits.admit(chat)
    with pytest.raises(ApiError) as refusal:
        limits.admit(chats[-1])
    assert refusal.value.retry_after == wait
    now += wait
    limits.admit(chats[-1])
