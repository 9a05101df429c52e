"""What people say after the event still counts, and nothing old is taken back unasked."""

import pytest


@pytest.fixture
def on_the_road(town):
    ana, berta = town.maker("Ana", "20 face shields"), town.maker("Berta", "10 face shields")
    dan = town.driver("Dan", "tomorrow 9-13")
    town.cutoff()
    town.go_to("09:00", 1)
    number = {name: n for n, name in enumerate(dan.stops(), 1)}
    dan.say("/go")
    town.go_to("09:15", 1)
    town.read_all()
    return town, dan, ana, berta, number


def on_board(town):
    return town.status()["routes"][0]["on_board"]


@pytest.mark.parametrize("named", [False, True])
def test_undoing_a_tick_asks_first_once_the_maker_has_given_a_new_total(on_the_road, named):
    town, dan, ana, _, number = on_the_road
    dan.say(f"/done {number['Ana']}")
    ana.say("6 face shields")
    asked = dan.say(f"/undo {number['Ana']}" if named else "/undo")
    assert "Take back ticking off Ana" in asked
    assert "no longer count 20 face shields" in asked
    assert on_board(town) == {"face_shield": 20}
    assert "Undone" in dan.tap("Undo")
    assert (on_board(town), ana.stock) == ({}, {"face_shield": 6})


def test_undoing_a_tick_after_an_addition_needs_no_question(on_the_road):
    _, dan, ana, _, number = on_the_road
    dan.say(f"/done {number['Ana']}")
    ana.say("+6 face shields")
    assert "Undone" in dan.say("/undo")
    assert ana.stock == {"face_shield": 26}


def test_a_typed_undo_asks_before_it_reaches_past_a_later_message_or_a_day(on_the_road):
    town, dan, _, _, number = on_the_road
    dan.say(f"/missed {number['Berta']}")
    town.go_to("12:30", 1)
    dan.say("zzz qqq")
    assert dan.say("/undo") == "Take back ticking off Berta, from Mon 21 Dec?"
    dan.say(f"/done {number['Ana']}")
    dan.say("/delivered")
    town.go_to("13:00", 2)
    assert dan.say("/undo") == "Take back the delivery, from Mon 21 Dec?"


@pytest.mark.parametrize("who", ["driver", "maker"])
def test_a_stop_called_off_after_it_was_collected_can_still_be_ticked(on_the_road, who):
    town, dan, ana, _, number = on_the_road
    ana.say("/away today")
    member, text = (dan, f"/done {number['Ana']}") if who == "driver" else (ana, "/collected yes")
    assert "was called off" in member.say(text)
    assert ana.stock == {"face_shield": 20}
    member.tap("Yes, it is collected")
    assert (on_board(town), ana.stock) == ({"face_shield": 20}, {})
    member.say("/undo")
    assert (on_board(town), ana.stock) == ({}, {"face_shield": 20})
    assert dan.stops() == ["Berta"]


def test_a_driver_hears_of_the_rule_and_can_overrule_it_but_not_a_maker(on_the_road):
    town, dan, ana, berta, _ = on_the_road
    town.go_to("14:30", 1)
    ana.say("/collected no")
    town.go_to("13:30", 2)
    assert "so they are back in the queue: Berta." in dan.news()
    said = dan.tap("I collected them all")
    assert "1 stop ticked off as collected" in said
    assert "I leave them as they are: Ana." in said
    assert (ana.stock, berta.stock) == ({"face_shield": 20}, {})
    dan.tap("Send to the coordinators")
    assert "collected on Mon 21 Dec, but are not counted so: Ana" in town.boss.news()


def test_a_load_on_board_or_a_driver_on_the_road_is_named_before_a_drastic_step(on_the_road):
    town, dan, _, _, number = on_the_road
    dan.say(f"/done {number['Ana']}")
    assert "yet to deliver 20 face shields" in dan.say("/forget")
    assert "Dan has yet to deliver 20 face shields" in town.boss.say("/remove Dan")
    assert "1 driver is on the road" in town.boss.say("/close today")


def test_the_away_button_of_a_visit_that_is_over_changes_nothing(town):
    ana = town.maker("Ana", "20 face shields")
    town.driver("Dan", "tomorrow 9-13")
    town.cutoff()
    promise = ana.last
    town.go_to("18:00", 1)
    assert "That button is old" in ana.tap("I will not be in", promise)
