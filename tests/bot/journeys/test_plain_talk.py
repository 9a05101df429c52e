"""People write as they would to a person, with no commands."""


def test_a_driver_talks_their_way_through_a_round(evening):
    town, driver, first, second = evening
    assert "Start" in driver.say("looks good, thanks!")
    town.go_to("09:00", days=1)
    assert "Stop 1 of 2" in driver.say("on my way")
    driver.say("I'm outside")
    assert "at your door" in first.news()
    assert "Sent to Driver" in first.say("coming down!")
    assert "coming down!" in driver.news()
    assert driver.say("she only had 8, running 10 late").count("Stop 2 of 2") == 1
    assert "stays in the queue" in driver.say("nobody home")
    assert "Delivered: 8 face shields" in driver.say("all dropped off")
    assert (first.stock, second.stock) == ({"face_shield": 2}, {"face_shield": 10})


def test_being_away_calls_the_visit_off_until_it_is_undone(evening):
    _, driver, first, second = evening
    assert "No driver will come on Mon 21 Dec" in first.say("mañana no estaré en casa")
    assert driver.stops() == [second.name]
    first.say("uy, deshaz eso")
    assert set(driver.stops()) == {first.name, second.name}


def test_both_parts_of_a_message_reach_the_plan(town):
    afternoons = town.maker("Anna", "20 viseras, solo estoy por la tarde")
    town.maker("Marc", "10 face shields", at=(41.41, 2.18))
    driver = town.driver(shift="tomorrow 9-13")
    town.cutoff()
    assert afternoons.stock == {"face_shield": 20}
    assert driver.stops() == ["Marc"]


def test_a_part_that_was_left_is_named_and_can_go_to_a_person(town):
    maker = town.maker(report="10 face shields")
    reply = maker.say("the extruder is clicking, 24 face shields ready")
    assert "nothing about “the extruder is clicking”" in reply
    assert maker.stock == {"face_shield": 24}
    offer = maker.last
    maker.say("ok")
    assert "extruder" not in town.boss.news()
    maker.tap("Send to the coordinators", offer)
    assert "the extruder is clicking" in town.boss.news()


def test_a_doubt_changes_nothing_and_a_yes_takes_the_first_guess(town):
    maker = town.maker(report="10 face shields")
    assert "nothing changed" in maker.say("tengo 2 viseras rajadas")
    assert maker.stock == {"face_shield": 10}
    maker.say("sí")
    assert maker.stock == {"face_shield": 8}


def test_leaving_takes_more_than_an_ok(town):
    maker = town.maker(report="10 face shields")
    maker.say("please remove me from the list")
    assert "yes or no" in maker.say("ok")
    assert maker.stock == {"face_shield": 10}


def test_a_pause_ends_with_im_back(town):
    maker = town.maker(report="10 face shields")
    assert "Have a good break" in maker.say("I need a break for a while")
    assert "you can be visited again" in maker.say("I'm back")


def test_dates_and_hours_follow_the_region(town):
    town.boss.say("/set region US")
    maker = town.maker(report="10 face shields")
    assert "Jan 2" in maker.say("I'm away on 1/2")
    maker.say("I work 9 to 5")
    assert "5:00pm" in maker.buttons[0]


def test_hours_at_home_can_pass_midnight(town):
    maker = town.maker(report="10 face shields")
    reply = maker.say("/hours 22-2")
    assert "22:00" in reply
    assert "02:00" in reply
    assert "name both days" in maker.say("/hours Friday 22-2")


def test_a_shift_moves_with_its_hours_and_one_undo_brings_it_back(town):
    driver = town.driver(shift="Tuesday 10-12")
    driver.say("swap tuesday for thursday")
    listed = driver.say("/shifts")
    assert "Thu 24 Dec" in listed
    assert "10:00–12:00" in listed
    driver.say("undo")
    listed = driver.say("/shifts")
    assert "Tue 22 Dec" in listed
    assert "Thu 24 Dec" not in listed


def test_a_route_is_declined_in_words_until_that_is_undone(evening):
    _, driver, first, second = evening
    assert "Mon 21 Dec" in driver.say("sorry, something came up, can't do it")
    assert not driver.stops()
    driver.say("undo")
    assert set(driver.stops()) == {first.name, second.name}


def test_todays_work_adds_to_yesterdays_report_but_may_include_todays(town):
    maker = town.maker(report="10 face shields")
    town.go_to("18:00", days=1)
    assert "before: 10" in maker.say("made 14 shields today")
    assert "nothing changed" in maker.say("made 30 shields today")
    assert maker.stock == {"face_shield": 24}


def test_a_remark_on_the_eve_of_a_visit_holds_for_its_date(evening):
    _, _, first, second = evening
    for maker, text, hour in (
        (first, "I have to leave at 9:30", "09:30"),
        (second, "back by 11", "11:00"),
    ):
        reply = maker.say(text)
        assert "21 Dec" in reply
        assert hour in reply
        assert "holds for every day" not in reply


def test_an_answer_to_a_coordinator_is_no_report(town):
    maker = town.maker("Anna", "10 face shields")
    town.boss.say("/tell Anna: can you make 30 face shields by Friday?")
    assert "Shall I also note this?" in maker.say("30 face shields")
    assert "30 face shields" in town.boss.news()
    assert maker.stock == {"face_shield": 10}


def test_a_breakdown_told_to_a_maker_can_reach_the_coordinators(evening):
    town, driver, first, _ = evening
    town.go_to("09:00", days=1)
    driver.say("on my way")
    first.say("tell the driver to ring twice")
    driver.say("car broke down")
    offer = next(m for m in driver.phone.inbox if "Shall I also" in (m.text or ""))
    assert offer.buttons[1][0].text == "I can't go on: hand back the rest"
    driver.tap("Send to the coordinators", offer)
    assert "car broke down" in town.boss.news()


def test_a_day_of_return_ends_an_absence(town):
    maker = town.maker(report="10 face shields")
    maker.say("I'm away until Friday")
    reply = maker.say("I'm back on Wednesday")
    assert "22" in reply
    assert "25" not in reply


def test_second_thoughts_at_a_door(evening):
    town, driver, first, _ = evening
    driver.say("can't make it until 10")
    assert driver.buttons[0] == "Set off at 10:00 instead"
    town.go_to("09:00", days=1)
    driver.say("on my way")
    driver.say("nobody home")
    driver.say("ah espera, ya ha abierto")
    assert "Stop 1 of 2" in driver.tap("Undo the last")
    driver.say("done")
    first.say("nobody came")
    assert first.buttons[0] == "Not collected"
    driver.say("done")
    assert "Delivered" not in driver.say("done")
    assert "I have delivered" in driver.buttons[0]


def test_a_prompt_for_a_place_leaves_a_way_out(town):
    maker = town.maker(report="10 face shields")
    maker.say("/home")
    maker.say("this is all too confusing for my mother")
    maker.tap("Send to the coordinators")
    assert "too confusing" in town.boss.news()
    maker.say("/home")
    assert "that place" not in maker.say("I don't want to do this any more")


def test_a_phone_number_with_no_words_can_also_go_to_a_person(town):
    maker = town.maker()
    assert "pass it on" not in maker.say("my number is 612 345 678")
    assert "Your number is 699 345 678" in maker.say("699 345 678")
    maker.tap("Send to the coordinators")
    assert "699 345 678" in town.boss.news()


def test_the_evening_means_the_evening_shift_and_its_route(town):
    maker = town.maker(report="10 face shields")
    maker.say("/hours 17-19")
    driver = town.driver(shift="tomorrow 9-11 and 17-19")
    town.cutoff()
    assert driver.stops() == [maker.name]
    driver.say("can't do tomorrow evening")
    shifts = driver.say("/shifts")
    assert "09:00–11:00" in shifts and "17:00" not in shifts
    assert "no route" in driver.say("/route")


def test_a_button_for_the_evening_names_the_shift_and_takes_all_of_it(town):
    driver = town.driver(shift="Mon and Tue 9-11 and 17-19")
    driver.say("I can't do the evening")
    driver.tap("Tue 22 Dec 17:00–19:00")
    shifts = driver.say("/shifts")
    assert "Mon 21 Dec: 17:00–19:00" in shifts and "Tue 22 Dec: 17:00" not in shifts
    assert "Tue 22 Dec: 09:00–11:00" in shifts


def test_a_trip_that_is_off_clears_the_absence_to_come(town):
    maker = town.maker(report="10 face shields")
    maker.say("away 23-28 Dec")
    assert "can be visited again" in maker.say("I'm not going away after all")
    maker.say("away 23-28 Dec")
    assert "nothing changed" in maker.say("I'm back")
    assert "can be visited again" in maker.tap("I am not away: Wed 23 Dec – Mon 28 Dec")


def test_a_driver_who_stays_has_their_weekly_shift_again(town):
    driver = town.driver(shift="every Wednesday 9-13")
    driver.say("away 23-28 Dec")
    assert "not driving" in driver.say("/shifts")
    assert "not driving" not in driver.say("al final no me voy")


def test_nobody_has_come_gets_the_news_and_later_settles_the_stop(evening):
    town, driver, first, _ = evening
    town.go_to("11:00", days=1)
    assert "has not set off" in first.say("nobody has come")
    first.tap("Send to Driver")
    assert "nobody has come" in driver.news()
    town.go_to("14:05", days=1)
    assert "You stay in the queue" in first.say("nobody has come")


def test_a_driver_who_overslept_sets_off_with_no_question(evening):
    town, driver, _, _ = evening
    town.go_to("09:35", days=1)
    reply = driver.say("sorry, overslept, leaving now")
    assert "Stop 1 of 2" in reply and "done nothing" not in reply


def test_a_driver_who_overslept_hears_that_they_have_no_route(town):
    driver = town.driver(shift="tomorrow 9-13")
    town.go_to("09:35", days=1)
    assert "no route" in driver.say("sorry, overslept, leaving now")


def test_a_coordinator_who_says_closed_is_asked_before_the_day_closes(town):
    assert "Close Mon 21 Dec for everyone?" in town.boss.say("we're closed tomorrow")
    assert "Closed: Mon 21 Dec" in town.boss.tap("Yes, close")
