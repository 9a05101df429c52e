"""Replies, edits, captions and albums mean what their senders meant."""

import io

from PIL import Image


def picture(shade):
    Image.new("L", (8, 8), shade).save(data := io.BytesIO(), "PNG")
    return data.getvalue()


def photos_of(town, maker):
    had = len(town.boss.phone.inbox)
    town.boss.say(f"/photos {maker.name}")
    return [message.photo for message in town.boss.phone.inbox[had:] if message.photo]


def test_a_swipe_reply_to_a_relayed_message_is_relayed(evening):
    _, driver, first, second = evening
    second.say("/tell Could you come at eight?")
    driver.news()
    driver.phone.say("Sorry, I can't", reply_to=driver.last)
    assert driver.news() == f"Sent to {second.name}."
    assert second.news() == "💬 Driver: Sorry, I can't"
    assert driver.stops() == [first.name, second.name]


def test_fixing_a_typo_in_a_relayed_message_corrects_only_the_message(evening):
    _, driver, first, second = evening
    driver.say("/tell")
    driver.say("Sory, I can't")
    first.news()
    driver.edit(driver.sent, "Sorry, I can't")
    assert first.news() == "✏️ Driver, corrected: Sorry, I can't"
    assert driver.stops() == [first.name, second.name]


def test_an_edit_that_changes_no_text_revives_no_report(town):
    maker = town.maker(report="10 face shields")
    report = maker.sent
    maker.say("/undo")
    assert maker.edit(report, "10 face shields") == ""
    assert maker.stock == {}


def test_an_empty_edit_days_later_cancels_no_route(town):
    driver = town.driver(shift="tomorrow 9-13")
    driver.say("I can't tomorrow")
    sunday = driver.sent
    town.go_to("12:00", days=4)
    town.maker(report="10 face shields")
    driver.say("Friday 9-13")
    town.cutoff(days=4)
    assert driver.edit(sunday, "I can't tomorrow") == ""
    assert driver.stops() == ["Maker"]


def test_tomorrow_in_an_edit_is_counted_from_the_message(town):
    driver = town.driver(shift="tomorrow 16-19")
    town.go_to("10:00", days=1)
    driver.edit(driver.sent, "tomorrow 17-19")
    assert driver.shifts == [("2026-12-21", "17:00", 120)]


def test_an_edited_offer_replaces_the_one_that_it_made(town):
    driver = town.driver(shift="Tuesday 9-13")
    driver.edit(driver.sent, "Wednesday 10-12")
    assert driver.shifts == [("2026-12-23", "10:00", 120)]
    driver.say("/undo")
    assert driver.shifts == [("2026-12-22", "09:00", 240)]


def test_editing_a_caption_moves_no_photo(morning):
    town, driver, first, second = morning
    driver.say("/done")
    earlier = driver.phone.send_photo(picture(1), "at the gate")
    driver.say("/done")
    driver.phone.send_photo(picture(2))
    assert driver.edit(earlier, "at the green gate") == ""
    assert (photos_of(town, first), photos_of(town, second)) == ([picture(1)], [picture(2)])


def test_a_caption_under_a_video_is_a_report_that_can_be_corrected(town):
    maker = town.maker()
    video = maker.phone.send_video("10 face shields")
    assert "Ready: 10 face shields" in maker.news()
    assert "Ready: 12 face shields" in maker.edit(video, "12 face shields")
    assert maker.stock == {"face_shield": 12}


def test_a_photo_captioned_done_ticks_and_an_album_gets_one_reply(morning):
    town, driver, first, second = morning
    driver.phone.send_photo(picture(1), "/done")
    assert f"{first.name}: collected 10 face shields" in driver.news()
    driver.say("/done")
    album = [picture(shade) for shade in (2, 3, 4)]
    driver.phone.send_album(album)
    assert driver.news() == f"📷 Photos saved for stop 2, {second.name}."
    assert (photos_of(town, first), photos_of(town, second)) == ([picture(1)], album)


def test_an_album_captioned_done_keeps_every_photo_through_a_question(evening):
    town, driver, first, _ = evening
    album = [picture(shade) for shade in (1, 2, 3)]
    driver.phone.send_album(album, "/done")
    assert driver.news().count("Did you mean this?") == 1
    driver.tap("Yes, it is collected")
    assert (first.stock, photos_of(town, first)) == ({}, album)


def test_an_edited_tick_stands_and_the_driver_learns_how_to_correct_it(morning):
    _, driver, first, second = morning
    driver.say("/done 5 face shields")
    assert "send /undo 1 and tick" in driver.edit(driver.sent, "/done 6 face shields")
    assert (first.stock, second.stock) == ({"face_shield": 5}, {"face_shield": 10})


def test_a_swipe_reply_to_you_are_next_reaches_the_driver(morning):
    _, driver, first, _ = morning
    assert "You are next!" in first.last.text
    first.phone.say("the bell is broken", reply_to=first.last)
    assert driver.news() == f"💬 {first.name}: the bell is broken"
