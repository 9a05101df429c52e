import pytest


def test_a_total_replaces_and_more_adds(town):
    maker = town.maker(report="10 shields, 7 ear savers")
    assert maker.say("25 viseras") == (
        "Ready: 25 face shields, 7 ear savers\n"
        "(before: 10 face shields)\n"
        "At 20:00 I plan Mon 21 Dec and tell you if a driver is coming."
    )
    maker.say("5 more shields")
    maker.say("0 ear savers")
    assert maker.stock == {"face_shield": 30}


@pytest.mark.parametrize(
    "text", ["made 20", "10-15 viseras", "2,5 viseras", "12 ventilators", "¿necesitáis 50 viseras?"]
)
def test_a_doubtful_message_changes_nothing_and_asks_with_buttons(town, text):
    maker = town.maker(report="3 shields")
    assert "changed" in maker.say(text)
    assert maker.buttons
    assert maker.stock == {"face_shield": 3}


def test_a_guess_applies_once_however_often_it_is_tapped(town):
    maker = town.maker(report="3 shields")
    maker.say("second batch: 20 shields")
    question = maker.last
    maker.tap("+20 face shields")
    assert "closed" in maker.tap("+20 face shields", question)
    assert maker.stock == {"face_shield": 23}


def test_a_newer_report_closes_an_older_question(town):
    maker = town.maker()
    maker.say("20")
    maker.say("8 shields")
    assert "closed" in maker.tap("20 face shields")
    assert maker.stock == {"face_shield": 8}


def test_a_question_outlives_a_restart_and_can_be_answered_by_typing(town):
    maker = town.maker()
    maker.say("20")
    town.stage.stop()
    town.stage.start()
    maker.say("/pick 2")
    assert maker.stock == {"ear_saver": 20}


def test_undo_goes_back_one_report_at_a_time(town):
    maker = town.maker(report="10 shields")
    first = maker.last
    maker.say("+5 shields")
    assert "changed since" in maker.tap("Undo", first)
    maker.tap("Undo")
    assert maker.stock == {"face_shield": 10}
    maker.say("/undo")
    assert maker.stock == {}
    assert maker.say("/undo") == "There is nothing to undo."


@pytest.mark.parametrize(
    ("later", "edit", "expected"),
    [
        ("thanks", "22 ear savers", {"ear_saver": 22}),
        ("+5 shields", "22 shields", {"face_shield": 27}),
        ("30 shields", "22 shields", {"face_shield": 30}),
        ("thanks", "thanks", {"face_shield": 20}),
    ],
)
def test_an_edit_counts_as_if_it_had_been_written_that_way(town, later, edit, expected):
    maker = town.maker(report="20 shields")
    original = maker.sent
    maker.say(later)
    assert maker.edit(original, edit)
    assert maker.stock == expected


def test_editing_an_addition_does_not_add_twice(town):
    maker = town.maker(report="20 shields")
    maker.say("+5 shields")
    maker.edit(maker.sent, "+6 shields")
    assert maker.stock == {"face_shield": 26}


def test_editing_a_doubtful_message_makes_it_a_report(town):
    maker = town.maker(report="20")
    maker.edit(maker.sent, "20 shields")
    assert maker.stock == {"face_shield": 20}


def test_a_report_before_any_pin_is_kept_and_the_pin_asked_for(town):
    maker = town.maker(at=None)
    assert "Send a pin" in maker.say("4 shields")
    assert maker.stock == {"face_shield": 4}


def test_a_food_bank_can_use_its_own_items(town):
    town.boss.say("/items add rice, arroz")
    town.boss.say("/items add olive oil, aceite")
    for starter in ("face shield", "ear saver", "door opener"):
        assert "no longer collected" in town.boss.say(f"/items remove {starter}")
    maker = town.maker()
    assert maker.say("12 arroz y 3 aceite").startswith("Ready: 12 rice, 3 olive oil")
    assert "I collect: rice, olive oil" in maker.say("5 visors")
    assert "still has that item" in town.boss.say("/items remove rice")
    assert "already means rice" in town.boss.say("/items add pasta, arroz")


def test_one_person_can_report_and_offer_a_shift(town):
    person = town.maker()
    person.say(f"/start {town.code('driver')}")
    person.say("20 face shields for tomorrow")
    assert person.shifts == []
    person.say("tomorrow 9-13")
    assert (person.stock, person.shifts) == ({"face_shield": 20}, [("2026-12-21", "09:00", 240)])


def test_a_report_is_not_swallowed_by_a_question_about_door_notes(town):
    maker = town.maker()
    maker.say("/address")
    maker.say("20 shields")
    assert maker.stock == {"face_shield": 20}
    maker.say("/address")
    assert maker.say("3rd floor, ring twice") == "Your driver will see: 3rd floor, ring twice"
    assert "the limit is 300" in maker.say("/address " + "x" * 301)


def test_a_question_is_answered_with_where_they_stand(town):
    maker = town.maker(report="3 shields")
    assert "At 20:00 I plan Mon 21 Dec" in maker.say("when are you coming?")


def test_a_very_long_message_is_refused_by_its_length(town):
    assert "the limit is 1,500" in town.maker().say("5 shields " * 400)


def test_a_sticker_gets_an_answer(town):
    maker = town.maker()
    maker.phone.send_sticker()
    assert "Please type it" in maker.news()
