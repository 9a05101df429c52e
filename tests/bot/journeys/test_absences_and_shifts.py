"""When people are in and when they drive, as far as the plan."""

import re

import pytest


def stop_times(route):
    return {name: time for time, name in re.findall(r"\d\. (\d\d:\d\d) · (.+?) · ", route)}


def dates_of(driver):
    return [day[5:] for day, _, _ in driver.shifts]


def test_away_until_a_date_covers_every_day_before_it(town):
    english = town.maker("English", "10 face shields")
    spanish = town.maker("Spanish", "10 viseras", at=(41.41, 2.17), language="es")
    driver = town.driver(shift="tomorrow 9-13")
    driver.say("Saturday 9-13")
    assert "Mon 28 Dec" in english.say("/away until 28 Dec")
    assert "25 dic" in spanish.say("/away hasta el viernes")
    town.cutoff()
    assert driver.stops() == []
    town.go_to("20:00", days=5)
    assert driver.stops() == ["Spanish"]


def test_days_away_add_up(town):
    away, _ = town.makers(2)
    driver = town.driver(shift="tomorrow 9-13")
    away.say("/away Monday")
    assert "Mon 21 Dec" in away.say("/away Tuesday")
    town.cutoff()
    assert driver.stops() == ["Maker 2"]
    driver.say("Tuesday 9-13")
    town.go_to("10:00", days=1)
    driver.say("/done")
    town.cutoff(days=1)
    assert "not needed on Tue 22 Dec" in driver.news()


def test_a_weekly_driver_rests_until_a_date_and_then_drives_again(town):
    maker = town.maker(report="10 face shields")
    driver = town.driver(shift="every Monday 9-13")
    assert "Sun 10 Jan" in driver.say("/unavailable until 10 Jan")
    assert "not driving on: Sun 20 Dec – Sun 10 Jan" in driver.say("/shifts")
    assert not {"12-21", "12-28", "01-04"} & set(dates_of(driver))
    town.cutoff()
    assert "No driver can come" in maker.news()
    town.go_to("20:00", days=21)
    assert "Your route for Mon 11 Jan" in driver.news()


def test_hours_for_a_weekday_bind_on_that_day_alone(town):
    saturday, monday = town.makers(2)
    reply = saturday.say("/hours Saturday 16-19")
    assert "Saturday: 16:00–19:00" in reply
    assert "Other days: any time" in reply
    monday.say("/hours Monday 16-19")
    driver = town.driver(shift="tomorrow 9-13")
    town.cutoff()
    assert driver.stops() == ["Maker 1"]
    assert "within your hours at home" in monday.news()


@pytest.mark.parametrize(
    ("shift", "opens", "closes"), [("9-13", "09:00", "11:00"), ("14-18", "16:00", "19:00")]
)
def test_either_of_two_stretches_at_home_will_do(town, shift, opens, closes):
    maker = town.maker(report="10 face shields")
    assert "09:00–11:00, 16:00–19:00" in maker.say("/hours 9-11 and 16-19")
    driver = town.driver(shift=f"tomorrow {shift}")
    town.cutoff()
    assert opens <= stop_times(driver.news())["Maker"] < closes
    start, end = re.search(r"(\d\d:\d\d)–(\d\d:\d\d)", maker.news()).groups()
    assert opens <= start < end <= closes


def test_the_other_stretch_is_tried_when_the_first_loses_its_driver(town):
    maker = town.maker(report="10 face shields")
    maker.say("/hours 9-12 and 16-18")
    early, late = town.driver("Early", "tomorrow 9-13"), town.driver("Late", "tomorrow 16-18")
    town.cutoff()
    going, staying = (early, late) if early.stops() else (late, early)
    going.say("/unavailable tomorrow")
    assert staying.stops() == ["Maker"]
    assert "is off" not in maker.news()


def test_a_second_shift_on_a_day_is_asked_about(town):
    driver = town.driver(shift="tomorrow 8-11")
    assert "as well, or instead?" in driver.say("tomorrow 16-20")
    assert driver.shifts == [("2026-12-21", "08:00", 180)]
    assert "(before: 08:00–11:00)" in driver.tap("Instead")
    assert driver.shifts == [("2026-12-21", "16:00", 240)]


def test_two_shifts_in_a_day_are_two_routes_driven_in_turn(town):
    early, late = town.makers(2)
    early.say("/hours 8-11")
    late.say("/hours 16-20")
    driver = town.driver(shift="tomorrow 8-11")
    driver.say("tomorrow 16-20")
    driver.tap("As well")
    town.cutoff()
    assert driver.news().count("Your route for Mon 21 Dec · 1 stop") == 2

    for clock, maker in (("08:20", early), ("16:20", late)):
        town.go_to(clock, days=1)
        assert driver.stops() == [maker.name]
        assert f"{maker.name}: collected" in driver.say("/done")
        assert "Delivered: 10 face shields" in driver.say("/delivered")


def test_withdrawing_one_of_two_shifts_leaves_the_other_route(town):
    early, late = town.makers(2)
    early.say("/hours 8-11")
    late.say("/hours 16-20")
    driver = town.driver(shift="tomorrow 8-11 and 16-20")
    town.cutoff()
    town.read_all()
    assert "you now drive 16:00–20:00" in driver.say("/unavailable tomorrow 8-11")
    assert driver.stops() == [late.name]
    assert "No driver can come on Mon 21 Dec" in early.news()
    assert late.news() == ""
    assert "given up the 08:00 route on Mon 21 Dec, and keeps another shift" in town.boss.news()


def test_a_shift_runs_over_midnight(town):
    before, after = town.makers(2)
    before.say("/hours 22-23:30")
    after.say("/hours Monday 9-10")
    after.say("/hours Tuesday 0:15-2")
    driver = town.driver(shift="tomorrow 22-2")
    assert driver.shifts == [("2026-12-21", "22:00", 240)]
    town.cutoff()
    assert "on Tue 22 Dec, 00:" in after.news()
    town.go_to("22:20", days=1)
    assert "Maker 1: collected" in driver.say("/done")
    town.go_to("00:25", days=2)
    assert "Maker 2: collected" in driver.say("/done")
    assert "Delivered: 20 face shields" in driver.say("/delivered")
    assert (before.stock, after.stock) == ({}, {})


def test_a_series_keeps_to_its_fortnight_and_its_first_and_last_dates(town):
    fortnightly = town.driver("Fortnightly", "every other Monday 9-13")
    assert "Every 2 weeks on Monday" in fortnightly.last.text
    bounded = town.driver("Bounded", "every Monday 9-13 from 28 Dec until 4 Jan")
    assert "from Mon 28 Dec, until Mon 4 Jan" in bounded.last.text
    expected = [{"Fortnightly"}, {"Bounded"}, {"Fortnightly", "Bounded"}, set()]
    for week, names in enumerate(expected):
        town.go_to("19:55", days=7 * week)
        town.cutoff(days=7 * week)
        assert town.who_heard() - {"Coordinator"} == names


def test_not_driving_today_includes_a_shift_that_began_last_night(town):
    maker = town.maker(report="10 face shields")
    driver = town.driver(shift="tomorrow 22-2")
    town.cutoff()
    town.go_to("00:10", days=2)
    assert "Give up your route for Mon 21 Dec?" in driver.say("I can't drive today")
    driver.tap("Yes, I can't drive")
    assert driver.stops() == []
    assert maker.stock == {"face_shield": 10}


def test_usual_hours_replace_weekday_hours_that_leave_them_no_day(town):
    maker = town.maker()
    maker.say("/hours weekdays 17-20")
    assert "Monday: 17:00–20:00" in maker.say("/hours 8-9")
    maker.say("/hours weekends 10-14")
    assert "between 09:00 and 12:00. That holds for every day." in maker.say("/hours 9-12")


def test_a_weekly_shift_that_replaces_a_fortnightly_one_says_so(town):
    driver = town.driver(shift="every other Monday 9-13")
    assert "It replaces: Every 2 weeks on Monday: 09:00–13:00" in driver.say("every Monday 10-14")
    assert "It replaces" not in driver.say("every Monday 11-14")


def test_a_driver_who_is_left_out_is_told_and_coordinators_are_reminded(town):
    town.maker(report="5 face shields")
    dan = town.driver("Dan", "tomorrow 9-13")
    town.boss.say("/exclude Dan")
    reminder = "Offered for Mon 21 Dec, but left out of plans until you /include them: Dan"
    status = town.boss.say("/status")
    assert reminder in status
    assert "No driver has offered" not in status
    assert "left you out of plans" in dan.say("/shifts")
    town.cutoff()
    assert reminder in town.boss.news()
    assert "no route for you on Mon 21 Dec, 09:00–13:00: a coordinator has left" in dan.news()


def test_withdrawing_a_day_names_the_night_shift_that_runs_into_it(town):
    driver = town.driver(shift="Friday 22-2")
    assert "still stands: Fri 25 Dec, 22:00–02:00" in driver.say("can't do Saturday")
