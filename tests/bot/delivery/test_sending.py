from bot.delivery.outbox import Envelope
from storage import queues
from storage.queues import Priority


def post(town, member, html, **options):
    with town.stage.database.write() as db:
        Envelope(db, member.phone.id, town.stage.clock.now(), Priority.REPLY).text(html, **options)
    town.stage.settle()


def test_every_part_of_a_message_keeps_its_silence_and_the_meaning_of_a_reply(town):
    post(town, town.boss, "plain")
    post(town, town.boss, "long\n" * 1000, silent=True, reply_as="/tell v12")
    with town.stage.database.read() as db:
        sent = [(m.silent, queues.reply_as(db, m.chat_id, m.id)) for m in town.boss.phone.inbox]
        assert queues.reply_as(db, 999, town.boss.last.id) == ""
    assert sent[-3:] == [(False, ""), (True, "/tell v12"), (True, "/tell v12")]
