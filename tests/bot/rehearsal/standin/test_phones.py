import io

import pytest
from PIL import Image
from telegram import (
    BotCommandScopeChat,
    InlineKeyboardButton,
    InlineKeyboardMarkup,
    KeyboardButton,
    ReplyKeyboardMarkup,
    ReplyKeyboardRemove,
)
from telegram.error import BadRequest, Forbidden


def buttons(**labels):
    row = [InlineKeyboardButton(text, callback_data=data) for data, text in labels.items()]
    return InlineKeyboardMarkup([row])


def last(bot):
    return bot.get_updates()[-1]


def png(width, height):
    out = io.BytesIO()
    Image.new("1", (width, height)).save(out, "PNG")
    return out.getvalue()


def test_a_message_carries_its_sender_date_and_commands(api, bot, ana, clock):
    assert api.user(7) is ana
    message_id = ana.say("😀 /done 3 and/or 1/2")
    message = last(bot).message
    assert (message.id, message.date, message.chat.type) == (message_id, clock.now, "private")
    assert (message.from_user.language_code, message.from_user.username) == ("ca", None)
    assert list(message.parse_entities().values()) == ["/done"]


def test_edits_and_live_moves_are_edited_messages(bot, ana):
    ana.edit(ana.say("2"), "20")
    assert (last(bot).message, last(bot).edited_message.text) == (None, "20")
    ana.move_live_location(ana.pin(41.0, 2.0, live=True), 41.5, 2.5)
    assert last(bot).edited_message.location.latitude == 41.5


def test_a_venue_also_fills_location(bot, ana):
    ana.venue(41.4, 2.1, "Taller", "Pujades 102")
    message = last(bot).message
    assert (message.venue.title, message.location.longitude) == ("Taller", 2.1)


def test_stickers_and_photos_have_no_text(bot, ana):
    ana.send_sticker()
    assert (last(bot).message.sticker.emoji, last(bot).message.text) == ("👍", None)
    ana.send_photo(png(4, 3), caption="20")
    message = last(bot).message
    assert (message.text, message.caption, message.photo[-1].width) == (None, "20", 4)


def test_documents_travel_both_ways_unchanged(bot, ana):
    data = bytes(range(256)) + b"\r\n\r\n--x\r\n"
    ana.send_document("makers.csv", data)
    file = bot.get_file(last(bot).message.document.file_id)
    assert bot.run(file.download_as_bytearray()) == data
    bot.send_document(7, data, filename="adreça; 1.xlsx", caption="é")
    got = ana.inbox[0]
    assert (got.document, got.file_name, got.text) == (data, "adreça; 1.xlsx", "é")


def test_a_download_stops_at_20_megabytes(bot, ana):
    ana.send_document("big.csv", bytes(20 * 2**20 + 1))
    with pytest.raises(BadRequest, match="too big"):
        bot.get_file(last(bot).message.document.file_id)


def test_a_photo_can_be_sent_again_by_id_but_must_be_a_picture(bot, ana):
    bot.send_photo(7, bot.send_photo(7, png(30, 20)).photo[-1].file_id)
    for wrong in (b"not a picture", png(2100, 100), "made-up-id"):
        with pytest.raises(BadRequest):
            bot.send_photo(7, wrong)
    assert [message.photo for message in ana.inbox] == [png(30, 20)] * 2


def test_a_tap_takes_the_newest_message_and_prefers_the_exact_label(bot, ana):
    old = bot.send_message(7, "1", reply_markup=buttons(old="Send"))
    bot.send_message(7, "2", reply_markup=buttons(later="Send later", now="Send"))
    ana.tap("Send")
    ana.tap("later")
    ana.tap("Send", old.id)
    assert [update.callback_query.data for update in bot.get_updates()] == ["now", "later", "old"]
    with pytest.raises(LookupError, match=r"\[Send later\]"):
        ana.tap("Undo")


def test_a_tap_is_answered_once_and_in_time(api, bot, ana, clock):
    ana.tap_data("made up")
    bot.answer_callback_query(last(bot).callback_query.id, "Saved")
    with pytest.raises(BadRequest, match="too old"):
        bot.answer_callback_query(last(bot).callback_query.id, "Twice")
    ana.tap_data("late")
    clock.advance(seconds=16)
    with pytest.raises(BadRequest, match="too old"):
        bot.answer_callback_query(last(bot).callback_query.id, "Late")
    assert (ana.toasts, api.unanswered_taps) == (["Saved"], 1)


def test_an_edit_must_change_something_and_drops_buttons_not_repeated(bot, ana):
    sent = bot.send_message(7, "a", reply_markup=buttons(x="X"))
    with pytest.raises(BadRequest, match="not modified"):
        bot.edit_message_text("a ", 7, sent.id, reply_markup=buttons(x="X"))
    bot.edit_message_reply_markup(7, sent.id, reply_markup=buttons(y="Y"))
    assert ana.inbox[0].buttons == [[("Y", "y", None)]]
    bot.edit_message_text("b", 7, sent.id)
    assert [(m.text, m.buttons, m.edited) for m in ana.inbox] == [("b", [], True)]


def test_only_the_bots_own_texts_can_be_edited(bot, ana):
    pin = bot.send_location(7, 41.4, 2.1)
    assert ana.inbox[0].location == (41.4, 2.1)
    for message_id, cause in [(pin.id, "no text"), (ana.say("x"), "be edited"), (99, "not found")]:
        with pytest.raises(BadRequest, match=cause):
            bot.edit_message_text("new", 7, message_id)


def test_a_reply_keyboard_stays_until_removed(bot, ana):
    bot.send_message(7, "a", reply_markup=ReplyKeyboardMarkup([["My stock"]]))
    bot.send_message(7, "b")
    ana.tap("stock")
    assert last(bot).message.text == "My stock"
    bot.send_message(7, "c", reply_markup=ReplyKeyboardRemove())
    assert ana.keyboard == []


def test_a_group_is_not_a_private_chat(api, bot):
    api.user(8, "Pau").say_in_group(-100, "/route")
    bot.send_message(last(bot).effective_chat.id, "In private, please")
    assert api.group(-100).inbox[0].text == "In private, please"
    ask = ReplyKeyboardMarkup([[KeyboardButton("Here", request_location=True)]])
    with pytest.raises(BadRequest, match="private chats only"):
        bot.send_message(-100, "Where?", reply_markup=ask)
    with pytest.raises(Forbidden, match="initiate"):
        bot.send_message(8, "Hello")
    with pytest.raises(BadRequest, match="not found"):
        bot.send_message(9, "Hello")


def test_blocking_tells_the_bot_and_refuses_its_messages(bot, ana):
    ana.block()
    assert last(bot).my_chat_member.new_chat_member.status == "kicked"
    with pytest.raises(Forbidden, match="blocked"):
        bot.send_chat_action(7, "typing")
    ana.unblock()
    assert last(bot).my_chat_member.new_chat_member.status == "member"
    assert bot.send_chat_action(7, "typing")


def test_the_menu_follows_scope_before_language(api, bot, ana):
    bot.set_my_commands([("help", "Help")])
    bot.set_my_commands([("help", "Ajuda")], language_code="ca")
    assert (ana.menu, api.user(8).menu) == ({"help": "Ajuda"}, {"help": "Help"})
    bot.set_my_commands([("stock", "Stock")], scope=BotCommandScopeChat(7))
    assert ana.menu == {"stock": "Stock"}
    bot.delete_my_commands(scope=BotCommandScopeChat(7))
    assert ana.menu == {"help": "Ajuda"}


def test_descriptions_are_kept_by_language(api, bot):
    bot.set_my_description("Recollides", "ca")
    bot.set_my_short_description("Rounds")
    assert api.descriptions == {
        ("description", "ca"): "Recollides",
        ("short_description", ""): "Rounds",
    }


def test_waiting_skips_earlier_messages_and_fails_with_the_transcript(bot, ana):
    bot.send_message(7, "saved 1")
    bot.send_message(7, "saved 2")
    assert ana.wait_for("saved", after=1).text == "saved 2"
    with pytest.raises(TimeoutError, match="user: /start\nbot: saved 1"):
        ana.wait_for(lambda message: message.buttons, timeout=0.01)
