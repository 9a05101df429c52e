"""No single slip of the thumb does lasting harm."""

from storage import people


def home_of(town):
    (maker,) = town.status()["makers"]
    return maker["lat"], maker["lon"]


def test_a_route_under_way_is_not_given_up_without_a_question(morning):
    town, driver, first, second = morning
    assert "nothing changed" in driver.say("can't make it to this one")
    assert driver.buttons[0] == f"Skip {first.name}"
    assert "Give up your route" in driver.say("I can't go on")
    last_night = next(m for m in reversed(driver.phone.inbox) if m.button("I'll drive it"))
    assert "Give up your route" in driver.tap("I can't drive", last_night)
    assert town.who_heard() == set()
    driver.tap("Only skip stop 1")
    assert driver.stops() == [second.name]
    assert "is off" in first.news()


def test_undoing_a_withdrawal_restores_the_stops_that_are_still_free(morning):
    town, driver, first, second = morning
    driver.say("I can't drive today")
    driver.tap("Yes, I can't drive")
    assert "is off" in first.news()
    second.say("/away today")
    reply = driver.tap("Undo")
    assert f"could not go back on the route: {second.name}" in reply
    assert driver.stops() == [first.name]
    assert "You are next!" in first.news()
    assert "drives on Mon 21 Dec after all" in town.boss.news()


def test_commands_tapped_the_evening_before_ask_first(evening):
    town, driver, first, second = evening
    for command in ("/full", "/done", "/missed", "/finish all"):
        assert "Nothing has changed yet" in driver.say(command)
        assert "nothing changed" in driver.tap("Cancel")
    assert town.who_heard() == set()
    assert first.stock == {"face_shield": 10}
    assert driver.stops() == [first.name, second.name]

    driver.say("/full")
    driver.tap("Hand them back")
    assert driver.stops() == []
    reply = driver.say("/undo")
    assert "Your route for Mon 21 Dec · 2 stops" in reply
    assert "Stop 1 of 2" not in reply
    assert driver.stops() == [first.name, second.name]


def test_a_pin_moves_a_home_only_once_confirmed_and_undo_moves_it_back(town):
    maker = town.maker(report="10 face shields", at=(41.40, 2.17))
    doubts = {"forwarded": "was forwarded", "live": "from now on?", "accuracy": "1.5 km off"}
    for kind, words in doubts.items():
        maker.phone.pin(41.42, 2.18, **{kind: 1500 if kind == "accuracy" else True})
        assert words in maker.news().replace(",", "")
        assert home_of(town) == (41.40, 2.17)
    maker.tap("Yes, collect from there")
    assert home_of(town) == (41.42, 2.18)
    assert "Undone: the new location" in maker.say("/undo")
    assert (home_of(town), maker.stock) == ((41.40, 2.17), {"face_shield": 10})


def test_a_forwarded_report_counts_only_once_claimed(town):
    maker = town.maker(report="10 face shields")
    maker.phone.forward("I have 75 face shields")
    assert "may be someone else's" in maker.news()
    assert maker.stock == {"face_shield": 10}
    maker.tap("Yes, as mine")
    assert maker.stock == {"face_shield": 75}


def test_an_undo_weeks_later_shows_no_home_and_holds_nobody_back(morning):
    town, driver, first, _ = morning
    driver.tap("Nobody home")
    card = driver.last
    driver.say("/done")
    town.go_to("12:00", days=40)
    first.say("/address door code 4711")
    refusal = driver.tap("Undo", card)
    assert "nothing changed" in refusal
    assert "4711" not in refusal + driver.say("/route") + driver.say("/next")
    other = town.driver("Other", "tomorrow 9-13")
    town.cutoff(days=40)
    assert other.stops() == [first.name]


def test_undoing_a_tick_restores_the_pin_the_urgency_and_the_days_waited(town):
    def standing():
        fields = {"stock", "pinned_to", "urgent", "waiting_since", "skipped_since"}
        row = town.look(lambda uow: people.by_telegram_id(uow.db, maker.phone.id))
        return row.model_dump(include=fields)

    maker = town.maker(report="10 face shields")
    town.cutoff()
    driver = town.driver(shift="Tuesday 9-13")
    town.boss.say("/pin Maker, Driver")
    town.boss.say("/urgent Maker")
    town.cutoff(days=1)
    town.go_to("09:20", days=2)
    before = standing()
    assert before["pinned_to"] and before["urgent"]
    driver.say("/done")
    assert maker.stock == {}
    driver.say("/undo")
    assert standing() == before
    assert "Correction: your stop on Tue 22 Dec is open again" in maker.news()


def test_only_a_knock_tells_a_maker_that_the_driver_is_at_the_door(evening):
    town, driver, first, _ = evening
    first.say("/phone 600 123 456")
    assert "600 123 456" in driver.say("/route")
    assert "600 123 456" in driver.say("/contact")
    assert "600 123 456" in driver.say("/knock")
    assert first.news() == ""

    town.go_to("09:20", days=1)
    driver.say("/go")
    town.read_all()
    driver.tap("Contact")
    assert first.news() == ""
    driver.tap("I am at the door")
    assert first.news() == "🔔 Your driver, Driver, is at your door."
