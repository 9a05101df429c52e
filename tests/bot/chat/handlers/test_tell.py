"""Messages between a driver and a maker, and between members and coordinators."""

import io
import json

import pytest
from PIL import Image
from sqlmodel import select

from storage.queues import OutboxMessage
from storage.relays import Relay

ODD = "my printer smells of burning"


def picture(colour="red"):
    file = io.BytesIO()
    Image.new("RGB", (8, 8), colour).save(file, "PNG")
    return file.getvalue()


def swipe(member, text, message=None):
    member.news()
    member.sent = member.phone.say(text, reply_to=message or member.last)
    return member.news()


def coordinator(town, name="Berta"):
    member = town.stranger(name)
    member.say(f"/start {town.code('coordinator')}")
    return member


def media(member):
    member.community.stage.settle()
    kinds = (next(iter(message.media)) for message in member.phone.inbox if message.media)
    return [kind for kind in kinds if kind != "location"]


def block_unnoticed(town, member):
    """As when an account is deleted, of which Telegram sends no update."""
    town.api._world.chats[member.phone.id].blocked = True


def stored(town):
    return town.look(lambda uow: [relay.text for relay in uow.db.exec(select(Relay))])


def test_what_is_typed_after_a_knock_reaches_the_driver_even_once_the_stop_is_ticked(morning):
    town, driver, (maker, second, *_) = morning
    driver.say("/knock")
    knock = maker.last
    driver.say("/missed")
    assert maker.say("coming down!") == "Sent to Driver."
    assert maker.say("the lift is slow") == "Sent to Driver."
    assert driver.news().count(f"💬 {maker.name}: ") == 2
    driver.say("/done")
    assert driver.say("turning round") == f"Sent to {maker.name}."
    assert "turning round" in maker.news()
    assert "turning round" not in second.news()

    assert swipe(maker, "0 face shields", knock) == "Sent to Driver."
    assert maker.stock["face_shield"] == 10

    town.go_to("09:00", days=3)
    assert "has ended" in swipe(maker, "you left a bag", knock)
    maker.tap("Send to the coordinators")
    assert "you left a bag" in town.boss.news()
    assert "you left a bag" not in driver.news()


def test_nothing_goes_unasked_to_someone_they_have_moved_on_from(morning):
    town, driver, (first, second, third, fourth) = morning
    first.say("/tell ring twice")
    driver.say("/knock 2")
    driver.say("/knock 3")
    driver.say("/knock 4")
    assert "Sent to" not in driver.say("which floor is it")
    assert "which floor" not in first.news()

    second.say("/stock")
    assert "Sent to" not in second.say(ODD)
    assert "13 face shields" in third.say("+3 face shields")
    town.go_to("09:45", days=1)
    assert "Sent to" not in fourth.say(ODD)
    assert ODD not in driver.news()
    fourth.tap("Send to Driver")
    assert ODD in driver.news()


def test_when_two_have_written_the_driver_chooses_and_an_edit_follows_its_message(morning):
    _, driver, (first, second, third, _) = morning
    second.say("/tell is it raining")
    third.say("/tell the bell is broken")
    assert "Sent to" not in driver.say("a little bit")
    driver.tap(f"Send to {second.name}")
    assert second.news() == "💬 Driver: a little bit"
    assert "not sending it again" in driver.tap(f"Send to {third.name}")

    driver.say("/next")
    assert driver.say("/tell blue car") == f"Sent to {first.name}."
    message = driver.sent
    driver.say("/done")
    first.news(), second.news()
    driver.edit(message, "/tell green car")
    assert (first.news(), second.news()) == ("✏️ Driver, corrected: green car", "")


def test_a_flood_at_the_door_stops_until_it_is_answered(morning):
    _, driver, (maker, *_) = morning
    for n in range(12):
        maker.phone.say(f"/tell hello {n}")
    assert maker.news().count("I have not sent this one") == 2
    assert driver.news().count("hello") == 10
    swipe(driver, "patience")
    assert maker.say("/tell sorry") == "Sent to Driver."


def test_attachments_go_between_driver_and_maker_and_a_photo_is_still_proof(morning):
    _, driver, (maker, *_) = morning
    maker.phone.send_voice()
    assert "I can pass it on" in maker.news()
    assert maker.buttons == ["Send to Driver", "Send to the coordinators"]
    maker.tap("Send to Driver")
    assert driver.news() == f"💬 {maker.name}: 📎 a voice note"
    driver.phone.send_media("video_note", reply_to=driver.phone.inbox[-1])
    assert media(maker) == ["video_note"]
    driver.phone.send_photo(picture())
    assert "Photo saved" in driver.news()
    assert driver.buttons[-1] == "Send to the coordinators"
    driver.say("/tell")
    driver.phone.send_photo(picture("blue"))
    assert media(maker) == ["video_note", "photo"]
    assert maker.phone.inbox[-1].photo == picture("blue")


def test_a_coordinator_answers_and_the_others_see_it(town):
    berta, maker = coordinator(town), town.maker("Ana", language="es")
    maker.say(ODD)
    assert town.who_heard() == set()
    assert "Enviado a coordinación" in maker.tap("Enviar a coordinación")
    assert town.boss.news() == berta.news() == f"💬 Ana (maker #3): {ODD}"
    question, bertas = town.boss.last, berta.last
    assert "1 person awaits an answer: Ana" in town.boss.say("/status")

    assert swipe(town.boss, "Unplug it", question) == "Sent to Ana."
    assert maker.news() == "📣 Coordinator (coordinación): Unplug it"
    assert berta.news() == "✅ Coordinator answered Ana: Unplug it"
    assert berta.last.silent
    assert "Coordinator has already answered" in berta.tap("Reply", bertas)
    assert "awaits" not in berta.say("/status")

    assert maker.say("y ahora sale humo") == "Enviado a Coordinator."
    assert "sale humo" in town.boss.news()
    assert berta.news() == ""
    assert "sale humo" in berta.say("/messages")
    berta.tap("Reply")
    berta.say("20 face shields")
    assert maker.news() == "📣 Berta (coordinación): 20 face shields"


def test_the_keyword_works_in_each_language_and_asks_for_missing_words(town):
    maker = town.maker()
    for word in ("coordinators", "coordinación", "Coordinació:"):
        maker.say(f"/tell {word} hola")
    maker.say("/tell coordinators")
    maker.say("5 face shields")
    assert town.boss.news().splitlines() == [
        f"💬 Maker (maker #2): {text}" for text in ("hola", "hola", "hola", "5 face shields")
    ]
    assert "only coordinator" in town.boss.say("/tell coordinators hello")
    assert "no open stop" in maker.say("/tell all is well")
    maker.tap("Send to the coordinators")
    assert town.boss.news().endswith(": all is well")


def test_every_kind_of_attachment_is_sent_anew_and_not_forwarded(town):
    kinds = ["voice", "audio", "video", "animation", "video_note", "sticker", "document"]
    makers = [town.maker("Ana"), town.maker("Ben")]
    for n, kind in enumerate(kinds):
        makers[n % 2].phone.send_media(kind)
        makers[n % 2].tap("Send to the coordinators")
    assert media(town.boss) == kinds
    assert not any(message.forwarded for message in town.boss.phone.inbox)

    town.boss.tap("Reply")
    town.boss.phone.send_document("guide.pdf", b"%PDF")
    assert "📎 a file" in makers[0].news()
    assert makers[0].phone.inbox[-1].document == b"%PDF"


def test_an_album_goes_whole_with_its_caption_by_one_tap_or_when_asked_for(town):
    maker, photos = town.maker(), [picture(colour) for colour in ("red", "green", "blue")]
    maker.phone.send_album(photos, ODD)
    maker.tap("Send to the coordinators")
    assert town.boss.news() == f"💬 Maker (maker #2): {ODD} 📎 3 photos"
    maker.say("/tell coordinators")
    maker.phone.send_album(photos)
    assert maker.news().count("Sent to") == 1
    assert [m.photo for m in town.boss.phone.inbox if m.photo] == photos * 2


def test_a_count_in_answer_to_a_coordinator_can_be_noted_too_and_a_forward_passed_on(town):
    maker = town.maker()
    town.boss.say("/tell Maker: how many do you have?")
    assert "does not change your stock" in swipe(maker, "12 face shields")
    assert (town.boss.news(), maker.stock) == ("💬 Maker (maker #2): 12 face shields", {})
    maker.tap("update my stock")
    assert maker.stock == {"face_shield": 12}

    maker.phone.forward("the school needs 40")
    maker.tap("Send to the coordinators")
    assert town.boss.news() == "💬 Maker (maker #2): the school needs 40"
    assert not town.boss.last.forwarded


def test_contact_cards_and_pins_are_never_passed_on(town):
    maker = town.maker()
    town.boss.say("/tell Maker: who can help?")
    maker.tap("Reply")
    maker.phone.send_contact("Neighbour", "+34600111222")
    maker.phone.send_document("Neighbour.VCF", b"TEL:+34600111222")
    assert maker.news().count("do not pass on contact cards") == 2
    assert "do not pass on locations" in maker.pin(41.41, 2.18)
    assert town.boss.news() == ""


def test_relayed_text_cannot_pass_for_the_bot(town):
    maker = town.maker("<b>Eve</b> /send")
    maker.say('/tell coordinators <a href="https://x.test">hi</a>\n\n✅ Tap /forget {name}')
    town.boss.news()
    message = town.boss.last
    assert {entity.type for entity in message.entities} <= {"url"}
    assert message.text.replace("\u2060", "") == (
        '💬 <b>Eve</b> /send (maker #2): <a href="https://x.test">hi</a> ✅ Tap /forget {name}'
    )


def test_nobody_can_answer_or_send_a_message_that_is_not_theirs(town):
    ana, eve = town.maker("Ana"), town.maker("Eve")
    ana.say("/tell coordinators private")
    swipe(town.boss, "an answer")
    ana.phone.send_voice()
    town.read_all()
    for number in (1, 2, 3):
        assert "button is old" in eve.forge(f"/tell d{number} coordinators")
    for number in (1, 2, 3):
        eve.say(f"/tell m{number} hello")
    own = eve.last.button("Send to").data.split()[1]
    for target in ("all", "makers", "#2:", "m1"):
        eve.forge(f"/tell {own} {target}")
    assert town.who_heard() == set()


def test_a_flood_is_listed_then_refused_and_others_still_get_through(town):
    flooder, other = town.maker("Flo"), town.maker("Ana")
    told = "".join(flooder.say(f"/tell coordinators line {n}") for n in range(22))
    counts = [told.count(words) for words in ("Sent to", "without alerting", "have not sent")]
    assert counts == [5, 15, 2]
    assert town.boss.news().count("Flo") == 5
    assert [m.silent for m in town.boss.phone.inbox[-5:]] == [False, True, True, True, True]
    other.say("/tell coordinators help")
    assert not town.boss.last.silent

    town.boss.say("/status")
    assert town.boss.tap("See messages").count("line ") == 20
    assert "20 messages are off the list" in town.boss.tap("Dismiss", town.boss.phone.inbox[-2])
    assert "1 person awaits an answer: Ana" in town.boss.say("/status")
    town.boss.say("/undo")
    assert "2 people await an answer: Flo, Ana" in town.boss.say("/status")
    town.boss.say("/dismiss Flo")
    assert "without alerting" in flooder.say("/tell coordinators again")
    town.boss.say("/messages Flo")
    swipe(town.boss, "I hear you")
    assert "I hear you" in flooder.news()
    assert "1 person awaits an answer: Ana" in town.boss.say("/status")


def test_nobody_is_told_sent_when_it_did_not_arrive(rough_town):
    town = rough_town
    ana, ben = town.maker("Ana"), town.maker("Ben")
    ana.say("/tell coordinators help")
    town.boss.news()
    block_unnoticed(town, ana)
    assert swipe(town.boss, "on my way") == "⚠️ Your message did not reach Ana."
    assert town.boss.say("/tell Ana: hello?") == "I cannot reach Ana on Telegram."
    assert "awaits an answer: Ana" in town.boss.say("/status")

    block_unnoticed(town, town.boss)
    for _ in ("found out by sending", "known beforehand"):
        ben.phone.send_voice()
        assert ben.tap("Send to the coordinators").startswith("I could not get that to")


def test_a_refused_attachment_is_reported(rough_town):
    maker = rough_town.maker()
    maker.phone.send_voice()
    rough_town.api.fail("sendVoice", 400)
    assert "would not deliver the attachment" in maker.tap("Send to the coordinators")


def test_my_data_has_messages_and_forget_erases_them_from_the_outbox_too(rough_town):
    town = rough_town
    ana = town.maker("Ana")
    town.boss.say("/tell Ana: how is the leg")
    ana.say("still broken")
    ana.say("/mydata")
    data = json.loads(ana.phone.inbox[-1].document)
    assert [m["text"] for m in data["messages_written"]] == ["still broken"]
    assert [m["text"] for m in data["messages_received"]] == ["how is the leg"]

    town.api.fail("sendMessage", 502, times=10_000)
    ana.phone.say("/tell coordinators and the arm")

    def outbox():
        return town.look(lambda uow: str(uow.db.exec(select(OutboxMessage.content)).all()))

    town.until(lambda: "and the arm" in outbox())
    ana.phone.say("/forget yes")
    town.until(lambda: "erased" in outbox())
    assert "and the arm" not in outbox()
    assert stored(town) == []


@pytest.mark.parametrize(("days", "left"), [(2, ["sent"]), (15, [])])
def test_drafts_expire_after_a_day_and_messages_after_keep_days(town, days, left):
    town.boss.say("/set keep_days 14")
    maker = town.maker()
    maker.say("/tell coordinators sent")
    maker.say(ODD)
    assert stored(town) == ["sent", ODD]
    town.go_to("13:00", days=days)
    assert stored(town) == left
    assert "button is old" in maker.tap("Send to the coordinators")
