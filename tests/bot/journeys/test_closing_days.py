"""A coordinator closes days for everyone, and only those affected hear."""


def test_closing_a_planned_day_calls_it_off_and_undo_brings_it_back(evening):
    town, driver, first, second = evening
    town.maker("Idle")
    town.driver("Later", "Wednesday 9-13")
    assert "Close Mon 21 Dec for everyone?" in town.boss.say("/close tomorrow")
    assert town.who_heard() == set()

    assert "Closed: Mon 21 Dec" in town.boss.tap("Yes, close")
    assert driver.news().count("Mon 21 Dec") == 1
    assert "so your shift is cancelled" in driver.last.text
    assert all("no collections that day" in maker.news() for maker in (first, second))
    assert town.who_heard() == set()
    assert driver.stops() == []

    town.boss.say("/undo")
    assert "Collections are on again for Mon 21 Dec" in driver.news()
    assert all("will collect your 10 face shields" in maker.news() for maker in (first, second))
    assert town.who_heard() == set()
    assert driver.stops() == [first.name, second.name]


def test_days_closed_ahead_get_no_route_until_they_are_opened(town):
    driver = town.driver(shift="Monday 9-13")
    driver.say("Tuesday 9-13")
    town.boss.say("/close 21-23 Dec")
    town.boss.tap("Yes, close")
    assert driver.news().count("There are no collections on") == 1
    assert "(closed, so no route)" in driver.say("/shifts")
    reply = driver.say("Wednesday 9-13")
    assert "no collections on Wed 23 Dec. I keep your offer" in reply
    assert "cancelled" not in reply
    maker = town.maker(report="10 face shields")
    assert "counts for the plan for Thu 24 Dec" in maker.last.text
    town.cutoff()
    assert driver.news() == ""
    assert "will collect" not in maker.news()

    assert "Open again: Tue 22 Dec" in town.boss.say("/open Tuesday")
    assert "Collections are on again for Tue 22 Dec" in driver.news()
    assert "Mon 21 Dec, Wed 23 Dec" in town.boss.say("/close")
    town.cutoff(days=1)
    assert "will collect your 10 face shields on Tue 22 Dec" in maker.news()


def test_a_day_opened_after_its_cutoff_is_planned_after_all(town):
    maker = town.maker(report="10 face shields")
    driver = town.driver(shift="tomorrow 9-13")
    town.boss.say("/close tomorrow")
    town.boss.tap("Yes, close")
    town.cutoff()
    town.read_all()
    town.boss.say("/close")
    town.boss.tap("Open Mon 21 Dec")
    assert "will collect your 10 face shields on Mon 21 Dec" in maker.news()
    assert driver.stops() == ["Maker"]


def test_a_driver_whose_day_closes_under_way_still_delivers_what_is_on_board(morning):
    town, driver, first, second = morning
    driver.say("/done")
    town.read_all()
    town.boss.say("/close today")
    town.boss.tap("Yes, close")
    assert "Take 10 face shields to the hospital" in driver.news()
    assert "no collections that day" in second.news()
    assert first.news() == ""
    assert "Delivered: 10 face shields" in driver.tap("Delivered")


def test_only_coming_days_close_and_only_closed_days_open(town):
    assert "Name coming days" in town.boss.say("/close soon")
    assert "not closed" in town.boss.say("/open Friday")
    assert "for coordinators" in town.maker().say("/close tomorrow")
    assert "No day is closed" in town.boss.say("/close")


def test_a_day_opened_after_its_cutoff_brings_a_route_with_no_word_of_not_being_needed(town):
    town.makers(2)
    driver = town.driver(shift="tomorrow 9-13")
    town.boss.say("/close tomorrow")
    town.boss.tap("Yes, close")
    town.cutoff()
    town.read_all()
    town.boss.say("/open tomorrow")
    news = driver.news()
    assert news.count("Your route for Mon 21 Dec") == 1
    assert "not needed" not in news
