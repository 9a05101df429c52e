FULL = {"face_shield": 10, "ear_saver": 5}


def test_an_unticked_stop_is_asked_about_and_neither_dropped_nor_planned_again(morning):
    town, driver, stops = morning
    for _ in range(2):
        driver.say("/done")
    driver.say("tomorrow 9-13")
    town.cutoff(days=1)
    assert "2 stops were never ticked off" in driver.news()
    assert "Did a driver collect your 10 face shields, 5 ear savers" in stops[2].news()
    assert "Last visit not ticked off" in town.boss.news()
    assert f"never ticked off: {stops[2].name}, {stops[3].name}" in town.boss.say("/status")
    assert [r for r in town.status()["routes"] if r["date"] == "2026-12-22"] == []
    assert stops[2].stock == FULL

    stops[2].tap("Yes, collected")
    town.boss.say(f"/collected {stops[3].name} no")
    assert (stops[2].stock, stops[3].stock) == ({}, FULL)
    town.boss.say("/solve send")
    assert driver.stops() == [stops[3].name]


def test_a_new_total_is_not_mistaken_for_what_an_unticked_driver_took(morning):
    town, driver, (visited, waiting, *_) = morning
    town.go_to("10:00", days=1)
    assert "Have they been?" in visited.say("3 shields")
    assert visited.stock == FULL
    visited.tap("Yes")
    waiting.say("3 shields")
    waiting.tap("No")
    assert "You need not go there" in driver.news()
    driver.say("/finish all")
    assert (visited.stock, waiting.stock) == ({"face_shield": 3}, {})
    assert town.status()["routes"][0]["on_board"] == {"face_shield": 33, "ear_saver": 20}
