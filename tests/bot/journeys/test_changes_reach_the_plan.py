"""Whenever a fact changes, the routes and the people on them follow."""

from contextlib import contextmanager

from tests.fixtures.community import DESTINATION


@contextmanager
def solve_held_up(town):
    """Passes the cutoff. Its solve has read the facts, and ends only after the block."""
    worker = town.stage.worker
    worker.held = True
    town.cutoff()
    assert worker.waiting
    yield
    worker.held = False


def test_hours_given_during_the_solve_are_kept_to(town):
    late, _ = town.makers(2)
    driver = town.driver(shift="tomorrow 9-13")
    with solve_held_up(town):
        assert "between 17:00 and 20:00" in late.say("/hours 17-20")
    assert "Maker 1" not in driver.news()
    assert driver.stops() == ["Maker 2"]
    heard = late.news()
    assert "within your hours at home" in heard
    assert "will collect" not in heard
    assert "1 of 2 makers" in town.boss.news()


def test_a_move_and_a_swap_during_the_solve_end_as_they_would_just_after(town):
    mover, swapper, _ = town.makers(3)
    driver = town.driver(shift="tomorrow 9-13")
    with solve_held_up(town):
        assert "looking for a driver for Mon 21 Dec" in mover.say("/home 41.41,2.18")
        assert "looking for a driver for Mon 21 Dec" in swapper.say("0 face shields, 6 ear savers")
        assert "next plan, for Tue 22 Dec" in town.maker("Newcomer", "5 face shields").last.text
    assert "will collect your 6 ear savers" in swapper.news()
    assert "will collect your 10 face shields" in mover.news()
    assert sorted(driver.stops()) == ["Maker 1", "Maker 2", "Maker 3"]
    assert "Maker 2 · 6 ear savers" in driver.last.text
    assert any("41.41" in link and "2.18" in link for link in driver.last.links)
    assert town.status()["routes"][0]["reliability"] > 0.95
    summary = town.boss.news()
    assert "2 of 3 makers" in summary
    assert "Driver: 2 → 3 stops" in summary


def test_a_weekly_driver_who_withdraws_everything_in_week_two_passes_the_route_on(town):
    weekly = town.driver("Weekly", "every Monday 9-13")
    town.go_to("12:00", days=7)
    town.makers(2)
    town.cutoff(days=7)
    spare = town.driver("Spare", "tomorrow 9-13")
    assert len(weekly.stops()) == 2
    assert "I will pass on your 2 stops" in weekly.say("/unavailable all")
    assert "Weekly can no longer drive on Mon 28 Dec" in town.boss.news()
    assert (weekly.shifts, weekly.stops()) == ([], [])
    assert sorted(spare.stops()) == ["Maker 1", "Maker 2"]


def test_a_new_destination_reaches_the_drivers_who_are_out(evening):
    town, driver, *_ = evening
    assert "are being told" in town.boss.say("/destination 41.40,2.16 the clinic")
    assert "New drop-off: the clinic" in driver.news()
    assert not any(str(DESTINATION[0]) in link for link in driver.last.links)
    town.go_to("09:30", days=1)
    assert "Take 20 face shields to the clinic" in driver.say("/finish all")


def test_a_driver_sees_stock_that_has_grown_and_takes_it_all_in_one_tap(evening):
    town, driver, first, _ = evening
    first.say("30 face shields")
    assert "10 face shields (now ready: 30 face shields)" in driver.news()
    town.go_to("09:00", days=1)
    assert "10 face shields (now ready: 30 face shields)" in driver.say("/go")
    assert "collected 30 face shields" in driver.tap("All of it: 30 face shields")
    assert first.stock == {}


def test_a_pin_changes_nothing_until_sent_and_one_that_does_not_fit_says_so(evening):
    town, driver, first, second = evening
    town.driver("Brief", "tomorrow 9:00-9:10")
    town.boss.say(f"/pin {first.name}, Brief")
    second.say("/hours 11-13")
    assert "is off" not in first.news()
    assert sorted(driver.stops()) == ["Maker 1", "Maker 2"]

    sent = town.boss.say("/send")
    assert f"stay where they were: {first.name}" in sent
    assert "Left out" not in sent
    assert sorted(driver.stops()) == ["Maker 1", "Maker 2"]


def test_whoever_was_promised_a_visit_hears_when_it_is_off(town):
    maker = town.maker(report="10 face shields")
    town.cutoff()
    assert "No driver can come on Mon 21 Dec" in maker.news()
    town.go_to("12:00", days=1)
    driver = town.driver(shift="tomorrow 9-13")
    town.cutoff(days=1)
    assert "will collect your 10 face shields on Tue 22 Dec" in maker.news()
    driver.say("/unavailable Tuesday")
    assert maker.news().count("the collection on Tue 22 Dec is off") == 1
