"""A stop that nobody ticks off neither loses a maker's stock nor strands it."""

import pytest


def shields(count):
    return {"face_shield": count}


def on_board(town):
    return town.status()["routes"][0]["on_board"]


def test_a_maker_whose_driver_never_came_is_planned_for_all_that_they_have(evening):
    town, driver, same, more = evening
    town.go_to("15:00", days=1)
    for maker, count in ((same, 10), (more, 25)):
        assert "Have they been?" in maker.say(f"{count} face shields")
        assert "I plan Tue 22 Dec" in maker.tap("No, this is all I have")
    driver.say("tomorrow 9-13")
    town.cutoff(days=1)
    route = driver.news()
    assert f"{same.name} · 10 face shields" in route
    assert f"{more.name} · 25 face shields" in route


@pytest.mark.parametrize(("answer", "waiting"), [("Yes", 8), ("No", 0)])
def test_a_tick_between_the_question_and_its_answer_loses_nothing(morning, answer, waiting):
    town, driver, first, _ = morning
    assert "Have they been?" in first.say("8 face shields")
    driver.say("/done")
    reply = first.tap(answer)
    assert ("Ready: 8 face shields" if waiting else "has collected 10 face shields") in reply
    assert first.stock == (shields(waiting) if waiting else {})
    assert on_board(town) == shields(10)


def test_a_coordinator_who_reports_for_a_maker_is_asked_what_the_maker_would_be(morning):
    town, driver, first, _ = morning
    asked = town.boss.say(f"/maker {first.name}: 4 face shields")
    assert f"10 face shields from {first.name}. Have they been?" in asked
    assert first.stock == shields(10)
    driver.say("/done")
    town.boss.tap("Yes, the driver has been")
    assert (on_board(town), first.stock) == (shields(10), shields(4))


def test_a_sheet_asks_the_same_of_each_maker_with_an_open_stop(town):
    def upload(count):
        rows = f"name,lat,lon,visors\nNorth,41.42,2.16,{count}\nSouth,41.39,2.15,{count}\n"
        town.boss.upload("makers.csv", rows.encode())
        return town.boss.tap("Import")

    upload(10)
    driver = town.driver(shift="tomorrow 9-13")
    town.cutoff()
    town.go_to("10:00", days=1)
    assert "Have they been?" in upload(4)
    driver.say("/finish all")
    assert "Have they been?" in town.boss.tap("Yes, the driver has been")
    assert "Have they been?" not in town.boss.tap("Yes, the driver has been")
    assert on_board(town) == shields(20)
    assert [maker["stock"] for maker in town.status()["makers"]] == [shields(4)] * 2


def test_silence_puts_makers_back_in_the_plan_within_two_days(evening):
    town, driver, first, _ = evening
    driver.say("Wednesday 9-13")
    town.go_to("14:30", days=1)
    assert "by Tue 22 Dec at 13:00, I take it as not collected" in first.news()
    assert "2 stops were never ticked off" in town.boss.say("/status")
    town.cutoff(days=1)
    assert "Last visit not ticked off" in town.boss.news()

    town.go_to("13:01", days=2)
    assert "back in the queue" in town.boss.news()
    assert "You stay in the queue with 10 face shields" in first.news()
    town.cutoff(days=2)
    assert "will collect your 10 face shields on Wed 23 Dec" in first.news()
    assert len(driver.stops()) == 2


def test_a_coordinator_sets_what_silence_means_and_a_maker_can_overrule_it(evening):
    town, _, first, second = evening
    town.boss.say("/set unticked collected")
    town.boss.say("/set settle_hours 3")
    settings = town.boss.say("/set")
    assert "unticked collected" in settings
    assert "settle_hours 3" in settings
    town.go_to("15:55", days=1)
    assert "by Mon 21 Dec at 16:00, I take it as collected" in first.news()
    assert first.stock == shields(10)

    town.go_to("16:01", days=1)
    assert "I count them as collected" in town.boss.news()
    assert "I count your 10 face shields as collected" in first.news()
    assert (first.stock, second.stock) == ({}, {})
    assert first.tap("No, still here").startswith("You stay in the queue")
    assert (first.stock, second.stock) == (shields(10), {})


def test_one_tap_settles_a_whole_route_and_one_takes_that_back(evening):
    town, _, first, second = evening
    town.go_to("15:00", days=1)
    town.boss.say("/collected")
    assert "2 stops ticked off" in town.boss.tap("All of Driver's")
    assert "Collected: 10 face shields" in first.news()
    assert (first.stock, second.stock) == ({}, {})
    assert "Is that a mistake?" in first.tap("No, still here")
    town.boss.tap("Undo")
    assert (first.stock, second.stock) == (shields(10), shields(10))


def test_ten_times_the_planned_amount_is_asked_about(morning):
    town, driver, first, _ = morning
    assert "Did you really collect 100 face shields?" in driver.say("/done 1 100 face shields")
    assert (on_board(town), first.stock) == ({}, shields(10))
    driver.tap("No, 10 face shields")
    driver.say("/done 2 100 face shields")
    driver.tap("Yes, 100 face shields")
    assert on_board(town) == shields(110)
