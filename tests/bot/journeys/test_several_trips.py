"""What drivers and makers say, off the script, when a route has more than one trip."""

import pytest


@pytest.fixture
def between_loads(town):
    """The first 10 of 25 are on board, and the card says to unload before coming back."""
    maker = town.maker("Big", "25 face shields")
    driver = town.driver(shift="tomorrow 9-13")
    driver.say("/capacity 10")
    town.cutoff()
    assert "I offer the rest to that day's drivers" in maker.news()
    town.go_to("09:00", days=1)
    driver.say("/go")
    assert not driver.last.button("All of it")
    town.stage.worker.held = True
    driver.say("/done")
    town.until(lambda: "Big: collected" in driver.last.text)
    assert "I am looking for a driver for what Big has left" in driver.last.text
    town.stage.worker.held = False
    card = driver.say("/next")
    assert "Time to unload" in card
    assert "chance on time (estimate)" in card
    town.read_all()
    return town, driver, maker


def test_a_maker_between_loads_does_not_tick_the_return_visit_by_accident(between_loads):
    _, driver, maker = between_loads
    said = maker.say("I have 15 left")
    assert said.startswith("Ready: 15 face shields")
    assert "I offer the rest to that day's drivers" in said
    for text in ("the driver has been", "I have 18 face shields"):
        asked = maker.say(text)
        assert "already counted the collection at 09:00: 10 face shields" in asked
        assert "Has a driver been again" in asked
        assert maker.stock == {"face_shield": 15}
    maker.tap("No, this is all I have")
    assert maker.stock == {"face_shield": 18}
    assert "Time to unload" in driver.say("/next")


def test_words_at_the_centre_are_about_the_unloading(between_loads):
    _, driver, maker = between_loads
    assert "Time to unload" in driver.say("car is full")
    assert "Which have you done?" in driver.say("ok done")
    assert "Unloaded at the hospital: 10" in driver.tap("✅ Unloaded")
    driver.say("/undo")
    assert "Unloaded at the hospital: 10" in driver.say("I've unloaded")
    assert maker.stock == {"face_shield": 15}

    driver.say("/undo")
    driver.say("picked up")
    said = driver.tap("Unloaded, then collected")
    assert "Unloaded at the hospital: 10" in said
    assert "Take 10 face shields" in said
    assert maker.stock == {"face_shield": 5}


@pytest.mark.parametrize(
    ("language", "rest", "done", "unloaded", "replies"),
    [
        ("es", "todavía tengo 15", "hecho", "ya he descargado", ("¿Qué has", "Descargado en")),
        ("ca", "encara en tinc 15", "fet", "descarregat", ("Què has fet?", "Descarregat (")),
    ],
)
def test_a_second_load_in_other_languages(between_loads, language, rest, done, unloaded, replies):
    _, driver, maker = between_loads
    driver.say(f"/language {language}")
    assert maker.say(rest).startswith("Ready: 15 face shields")
    assert replies[0] in driver.say(done)
    assert replies[1] in driver.say(unloaded)
    assert maker.stock == {"face_shield": 15}


def test_a_full_car_hands_back_nothing_without_a_tap(morning):
    _, driver, _, second = morning
    driver.say("/done")
    assert "unload and carry on, or hand it back?" in driver.say("car is full")
    assert "is off" not in second.news()
    assert "Time to unload" in driver.say("car is full, I'll unload and come back")
    driver.say("/more")
    driver.tap("No more room")
    assert "1 stop goes to another driver" in driver.tap("Hand it back")


def test_a_smaller_vehicle_is_offered_and_says_what_it_does_to_a_route(evening):
    _, driver, *_ = evening
    said = driver.say("Friday 9-13 by bike")
    assert "Fri 25 Dec, 09:00–13:00" in said
    assert "planned for a car" in said
    assert "already have a route on Mon 21 Dec" in driver.tap("I go by bicycle")
    assert "planned for a bicycle" in driver.tap("I go by bicycle")
    driver.say("I can carry 15")
    assert "route on Mon 21 Dec, and it carries more" in driver.tap("I can carry 15 items")
    assert "already have a route" not in driver.say("/capacity 20")


def test_makers_at_one_address_are_shown_together_and_can_each_be_knocked(town):
    makers = [
        town.maker(name, "10 face shields", at=(41.40 + n / 20000, 2.17))
        for n, name in enumerate(("Ana", "Ben", "Eva"))
    ]
    driver = town.driver(shift="tomorrow 9-13")
    assert "I have your shift for Mon 21 Dec" in driver.say("/route")
    town.cutoff()
    assert "Same address as stop 1" in driver.news()
    order = driver.stops()
    first, second, third = sorted(makers, key=lambda maker: order.index(maker.name))
    second.say("0 face shields")
    town.go_to("09:00", days=1)
    card = driver.say("/go")
    assert "Stop 1 · about" in card
    assert "2 to go" in card
    assert f"Also here, or next door: {third.name}" in card
    driver.say("I'm outside")
    driver.tap(f"Tell {third.name} too")
    assert all("is at your door" in maker.news() for maker in (first, third))
