import pytest

MONDAY = "2026-12-21"


@pytest.mark.parametrize(
    ("text", "shift"),
    [
        ("tomorrow 9-13", (MONDAY, "09:00", 240)),
        ("/available 10-12", (MONDAY, "10:00", 120)),
        ("/available", (MONDAY, "09:00", 300)),
        ("/available friday 8:30-11", ("2026-12-25", "08:30", 150)),
        ("28/12 de 4 a 7 de la tarde", ("2026-12-28", "16:00", 180)),
        ("tomorrow 8-18", (MONDAY, "08:00", 600)),
    ],
)
def test_an_offer_is_stored_and_repeated_back(town, text, shift):
    driver = town.driver()
    assert f", {shift[1]}–" in driver.say(text)
    assert driver.shifts == [shift]


def test_a_shift_longer_than_any_route_says_so(town):
    assert "limited to 5 h" in town.driver().say("tomorrow 8-18")


@pytest.mark.parametrize("text", ["/unavailable", "/unavailable tomorrow", "mañana no puedo"])
def test_a_withdrawal_takes_one_day_and_can_be_undone(town, text):
    driver = town.driver(shift="tomorrow 9-13")
    driver.say("tuesday 10-12")
    assert driver.say(text) == "You are not driving on Mon 21 Dec."
    assert driver.shifts == [("2026-12-22", "10:00", 120)]
    driver.tap("Undo")
    assert driver.shifts[0] == (MONDAY, "09:00", 240)


@pytest.mark.parametrize("text", ["maybe", "today 8-9", "/unavailable whenever", "1/6/2030 9-13"])
def test_an_unclear_or_impossible_offer_changes_nothing(town, text):
    driver = town.driver(shift="tomorrow 9-13")
    assert "changed" in driver.say(text)
    assert driver.shifts == [(MONDAY, "09:00", 240)]


def test_editing_an_offer_moves_it(town):
    driver = town.driver(shift="tomorrow 9-13")
    driver.edit(driver.sent, "tuesday 9-12")
    assert driver.shifts == [("2026-12-22", "09:00", 180)]


def test_a_returning_driver_offers_their_usual_shift_in_one_tap(town):
    driver = town.driver(shift="tomorrow 10-12")
    town.go_to("18:05", days=1)
    assert "Can you drive on Tue 22 Dec?" in driver.news()
    driver.tap("Tue 22 Dec, 10:00–12:00")
    assert ("2026-12-22", "10:00", 120) in driver.shifts


def test_reminders_come_once_and_can_be_turned_off(town):
    quiet, reminded = town.maker("Quiet"), town.maker("Reminded")
    town.maker("Has reported", "5 shields")
    quiet.say("/reminders off")
    town.go_to("18:05")
    assert "Anything ready for Mon 21 Dec?" in reminded.news()
    town.go_to("18:30")
    assert town.who_heard() == set()


def test_a_weekly_shift_repeats_but_for_the_day_withdrawn(town):
    driver = town.driver(shift="every monday 9-12")
    driver.say("/unavailable tomorrow")
    assert driver.shifts == []
    town.go_to("12:00", days=7)
    assert driver.shifts == [("2026-12-28", "09:00", 180)]
    driver.say("/weekly no")
    assert driver.shifts == []


def test_in_the_small_hours_tomorrow_is_doubted_only_for_someone_who_drives_today(town):
    free, due = town.driver("Free"), town.driver("Due", "tomorrow 9-13")
    town.go_to("01:00", days=1)
    free.say("tomorrow 9-13")
    assert free.shifts == [("2026-12-22", "09:00", 240)]
    assert "Which day is that?" in due.say("can't make it tomorrow")
    due.tap("Withdraw Mon 21 Dec")
    assert due.shifts == []
