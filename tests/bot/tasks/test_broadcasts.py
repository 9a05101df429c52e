"""A coordinator writes to one person or to many, and looks at a driver's route."""

from collections import Counter

from sqlmodel import func, select

from bot.tasks import broadcasts
from storage import queues
from storage.people import Person
from storage.relays import RelayCopy


def crowd(town, size):
    """Makers put straight in the database, as joining one by one is slow."""
    phones = [town.api.user(10_000 + n, f"Crowd {n}") for n in range(size)]
    with town.stage.database.write() as db:
        for phone in phones:
            phone._chat.opened = True
            db.add(Person(telegram_id=phone.id, name=phone.name, is_maker=True))
    return phones


def copies(town):
    return town.look(lambda uow: uow.db.exec(select(func.count()).select_from(RelayCopy)).one())


def test_many_hear_only_after_one_tap_that_says_how_many(town):
    ana, ben, gone = town.maker("Ana", language="ca"), town.maker("Ben"), town.maker("Gone")
    town.driver()
    gone.phone.block()
    town.read_all()
    question = town.boss.say("/tell makers No round at 10:30.\nSend /away <today>")
    assert "I cannot reach these on Telegram: Gone" in question
    assert (town.boss.buttons, town.who_heard()) == (["Send to 2 makers", "Cancel"], set())
    asked = town.boss.last
    assert town.boss.tap("Send to 2").endswith("Sent to 2 people.")
    assert "question is closed" in town.boss.tap("Send to 2", asked)
    assert ana.news() == "📣 Coordinator, a tots els makers: No round at 10:30.\nSend /away <today>"
    assert town.who_heard() == {"Ben"}
    assert ben.say("what about next week then") == "Sent to Coordinator."

    town.boss.say("/tell tothom")
    town.boss.say("thank you")
    assert town.boss.buttons[0] == "Send to 3 people"
    town.boss.tap("Cancel")
    assert town.who_heard() == set()


def test_the_drivers_are_todays_or_those_of_the_coming_round(town):
    assert "nobody to send that to" in town.boss.say("/tell drivers hello")
    town.makers(2)
    monday = town.driver("Mona", "tomorrow 9-11")
    town.driver("Tess", "Tuesday 9-11")
    town.boss.say("/tell conductores bring bags")
    assert town.boss.buttons == ["Send to 1 driver of Mon 21 Dec", "Cancel"]
    town.cutoff()
    town.go_to("09:30", days=1)
    town.read_all()
    town.boss.say("/tell drivers: the bridge is shut")
    assert town.boss.buttons[:2] == [f"Send to 1 driver of {d} Dec" for d in ("Mon 21", "Tue 22")]
    town.boss.say("/pick 1")
    assert monday.news() == "📣 Coordinator, to the drivers of Mon 21 Dec: the bridge is shut"
    assert town.who_heard() == set()

    shown = town.boss.say("/route mona")
    assert monday.say("/route") in shown
    assert town.boss.buttons == ["Write a message"]
    town.boss.tap("Write a message")
    assert town.boss.say("all right?") == "Sent to Mona."
    assert town.boss.say("/route Tess") == "Tess has no route now."
    assert "Say whose route" in town.boss.say("/route")
    assert "Maker 1" not in town.members["Tess"].say("/route Mona")


def test_a_name_goes_at_once_and_namesakes_are_asked_about(town):
    ana, anna, allan = town.maker("Ana Puig"), town.maker("Ana Soler"), town.maker("Allan")
    assert town.boss.say("/tell allan: come at 10:30") == "Sent to Allan."
    assert allan.news() == "📣 Coordinator (coordinator): come at 10:30"
    assert town.boss.say("/tell Ana: hello") == "Who is it for?"
    town.boss.tap("Ana Soler #3")
    assert (ana.news(), anna.news()) == ("", "📣 Coordinator (coordinator): hello")
    assert "found nobody" in town.boss.say("/tell Zoe: hello")
    assert "Say who it is for" in town.boss.say("/tell hello")
    town.boss.say("/tell all: hello")
    assert town.boss.buttons[0] == "Send to 3 people"
    assert town.who_heard() == set()


def test_someone_with_several_roles_is_asked_when_it_could_be_either(town):
    maker, other, boss = town.maker("Ana", "10 face shields"), town.maker("Ben"), town.boss
    boss.say(f"/start {town.code('driver')}")
    boss.say("tomorrow 9-11")
    town.cutoff()
    town.go_to("09:00", days=1)
    town.read_all()
    assert boss.say("/tell note: five minutes") == "Who is it for?"
    assert boss.tap("Send to Ana") == "Sent to Ana."
    boss.say("/tell all good, nearly there")
    assert boss.buttons == ["Send to 2 people", "Send to Ana", "Cancel"]
    boss.tap("Send to Ana")
    assert maker.news().splitlines() == [
        "💬 Coordinator: note: five minutes",
        "💬 Coordinator: all good, nearly there",
    ]
    boss.say("/tell Ben: is he your neighbour?")
    assert boss.buttons == ["Send to Ben #3", "Send to Ana", "Cancel"]
    assert other.news() == ""
    assert "Your route" in boss.say("/route")


def test_a_restart_half_way_repeats_and_skips_nobody(rough_town, monkeypatch):
    town = rough_town
    monkeypatch.setattr(broadcasts, "_AHEAD", 10)
    phones, late = crowd(town, 70), town.maker("Late")
    phones[3]._chat.blocked = True
    town.boss.say("/tell makers hello all")
    town.api.fail("sendMessage", 502)
    town.boss.phone.tap("Send to 71")
    town.until(lambda: copies(town) >= 10)
    town.stage.stop()
    # It writes only a little ahead of Telegram, so that other notices do not wait behind it all.
    assert town.look(lambda uow: queues.chats_awaiting_notices(uow.db)) <= 30
    town.api.recover()
    town.stage.start()
    assert town.boss.news().endswith("Your message reached 70. Not reached: 1.")
    assert Counter(len(phone.inbox) for phone in phones) == {1: 69, 0: 1}
    assert "hello all" in late.news()
    # Seventy answers of "fine" would bury the coordinator.
    assert "Sent to" not in late.say("fine by me, whatever")
    late.tap("Reply")
    assert late.say("which day?") == "Sent to Coordinator."
