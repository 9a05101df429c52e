"""Mornings that do not go as planned: what people read is so, and there is a way forward."""

TEN = {"face_shield": 10}


def test_a_message_with_a_name_goes_to_that_stop_or_asks(morning):
    town, driver, first, second = morning
    assert f"Sent to {second.name}" in driver.say(f"/tell {second.name}: is the code 4471?")
    assert "Driver: is the code 4471?" in second.news()
    assert "Who is it for?" in driver.say("/tell Berta: is the code 4471?")
    assert town.who_heard() == set()
    driver.tap(f"Send to {second.name}")
    assert town.who_heard() == {second.name}
    assert f"Sent to {first.name}" in driver.say("/tell there by 9:30 :)")


def test_a_figure_that_awaited_an_answer_is_offered_again_once_the_stop_is_settled(morning):
    town, driver, first, second = morning
    for maker in (first, second):
        assert "Have they been?" in maker.say("I have 15 face shields now")
    driver.say("/done")
    assert "You told me 15 face shields" in first.news()
    assert first.buttons == ["I have 15 face shields", "I have 5 face shields"]
    first.tap("I have 5")
    assert "question is closed" in first.tap("I have 15")

    town.go_to("14:00", days=2)
    assert second.news().count("You told me 15 face shields") == 1
    second.tap("I have 15")
    assert (first.stock, second.stock) == ({"face_shield": 5}, {"face_shield": 15})


def test_a_driver_who_never_sets_off_is_no_secret(evening):
    town, driver, first, _ = evening
    driver.say("Tuesday 9-13")
    town.go_to("09:25", days=1)
    assert town.boss.news() == ""
    town.go_to("09:31", days=1)
    assert "Driver was to set off at 09:00" in town.boss.news()
    assert "Leave this driver out" in town.boss.buttons
    town.go_to("12:30", days=1)
    assert town.boss.news() == ""
    reply = first.say("/stock")
    assert "was due to collect" in reply
    assert "Driver has not set off" in reply
    assert "Type your message for Driver" in first.tap("Write a message")

    town.cutoff(days=1)
    assert "an answer may bring you a route" in driver.news()
    assert "Your route for Tue 22 Dec" in driver.tap("None collected")


def test_a_delay_under_way_promises_no_new_times_and_can_be_passed_on(morning):
    _, driver, first, _ = morning
    for said, heard in (("/late 40", "about 40 min late"), ("running 50 min late", "50 min late")):
        assert driver.say(said).count("leave out any delay still to come") == 1
        driver.tap(f"Send to {first.name}")
        assert heard in first.news()


def test_a_maker_can_take_back_a_wrong_tick_until_it_is_delivered(morning):
    town, driver, first, second = morning
    driver.say("/done")
    driver.say("/done")
    assert "Is that a mistake?" in first.say("/collected no")
    assert first.stock == {}
    first.tap("Yes, nothing was collected")
    assert all("The stop is open again" in each.news() for each in (driver, town.boss))
    assert (first.stock, driver.stops()) == (TEN, [first.name])
    first.say("/undo")
    assert "was collected after all" in driver.news()
    assert (first.stock, driver.stops()) == ({}, [])

    town.go_to("15:00", days=1)
    first.say("/collected no")
    first.tap("Yes, nothing was collected")
    assert "They are back in the queue" in driver.news()
    first.say("/undo")
    assert "Delivered: 20 face shields" in driver.say("/delivered")
    assert "I cannot take it back" in second.say("/collected no")
    second.tap("Send to the coordinators")
    assert "10 face shields, but nothing was collected" in town.boss.news()
    assert second.stock == {}


def test_a_late_start_names_the_maker_whose_hours_have_passed(town):
    anna = town.maker("Anna", "10 face shields")
    anna.say("/hours 8-9:30")
    driver = town.driver(shift="tomorrow 9-13")
    town.cutoff()
    town.go_to("10:00", days=1)
    for shown in (driver.say("/go"), driver.say("/route")):
        assert "Anna is at home only until 09:30" in shown
        assert "may not finish" not in shown
        assert "0% chance" not in shown
    assert "after your hours at home" in anna.news()


def test_a_day_opened_again_is_news_to_its_makers_and_not_to_a_driver_who_has_finished(morning):
    town, driver, _, second = morning
    driver.say("/done")
    town.boss.say("/close today")
    town.boss.tap("Yes, close")
    driver.say("/delivered")
    town.read_all()
    town.boss.say("/open today")
    assert "Collections are on again. No driver can come on Mon 21 Dec" in second.news()
    assert town.who_heard() == set()


def test_a_stop_that_is_planned_again_is_one_change_to_its_driver(evening):
    town, driver, first, _ = evening
    town.go_to("08:00", days=1)
    town.read_all()
    maps = sum(bool(message.photo) for message in driver.phone.inbox)
    first.say("/hours 11-13")
    heard = driver.news()
    assert heard.count("Your route has changed") == 1
    assert f"changed.\nUpdated: {first.name}\n\n" in heard
    assert sum(bool(message.photo) for message in driver.phone.inbox) == maps + 1
    assert "Driver: still 2 stops" in town.boss.news()


def test_a_driver_on_the_road_hears_at_once_of_a_stop_that_is_off(morning):
    town, driver, first, _ = morning
    town.stage.worker.held = True
    first.say("/hours 11-13")
    try:
        town.until(lambda: f"Removed: {first.name}" in driver.news())
    finally:
        town.stage.worker.held = False
    assert f"Added: {first.name}" in driver.news()


def test_someone_who_collects_from_herself_is_not_told_of_a_driver(town):
    anna = town.maker("Anna", "10 face shields")
    anna.say(f"/start {town.code('driver')}")
    anna.say("/available tomorrow 9-12")
    town.cutoff()
    heard = anna.news() + anna.say("/stock")
    town.go_to("09:00", days=1)
    heard += anna.say("/go")
    assert "The next stop is your own" in heard
    assert "A driver" not in heard
    assert "should arrive" not in heard


def test_hours_and_counts_read_as_a_person_would_put_them(town):
    anna = town.maker("Anna", "10 face shields")
    assert "come before 11:00. That holds for every day" in anna.say("/hours until 11")
    assert "Saturday: from 11:00" in anna.say("/hours Saturday 11-24")
    anna.say("/hours not on Mondays")
    town.driver(shift="tomorrow 9-11 and 16-19")
    assert "1 driver for Mon 21 Dec" in town.boss.say("/status")
    town.cutoff()
    assert "as you are not in that day" in anna.news()


def test_one_stop_left_is_spoken_of_as_one(morning):
    _, driver, *_ = morning
    driver.say("/done")
    driver.say("/finish")
    assert driver.buttons == ["I collected it", "Hand it back", "Cancel"]
