import json

HOME = (41.391237, 2.163571)
TRACES = [b"Unusual Name", b"green gate", b"41.391237", b"2.163571", b"600 111 222"]


def on_disk(town):
    files = town.stage.config.db.parent.glob("recull.db*")
    return b"".join(file.read_bytes() for file in files if file.is_file())


def known_maker(town):
    maker = town.maker("Unusual Name", "5 shields", HOME)
    maker.say("/address the green gate")
    maker.say("/phone 600 111 222")
    return maker


def test_mydata_returns_their_own_data_only(town):
    maker, other = known_maker(town), town.maker("Other", "3 shields")
    town.driver(shift="tomorrow 9-13")
    town.cutoff()
    maker.say("/mydata")
    data = json.loads(maker.phone.inbox[-1].document)
    assert (data["profile"]["lat"], data["profile"]["notes"]) == (HOME[0], "the green gate")
    assert data["visits"][0]["planned"] == {"face_shield": 5}
    assert data["plan_inputs"][0]["data"]["lon"] == HOME[1]
    assert other.name not in json.dumps(data)


def test_forget_erases_a_person_from_plans_and_from_messages_still_to_go(rough_town):
    town = rough_town
    maker, other = known_maker(town), town.maker("Other", "3 shields")
    driver = town.driver(shift="tomorrow 9-13")
    town.boss.say("/solve")
    town.api.fail("sendMessage", 500)
    town.stage.jump_to(town.stage.clock.now().replace(hour=19, minute=1))  # 20:01 in Madrid
    town.until(lambda: [route["stops"] for route in town.status()["routes"]] == [2])
    town.until(lambda: town.status()["outbox"] >= 4)
    assert all(trace in on_disk(town) for trace in TRACES)

    maker.phone.say("/forget yes")
    town.until(lambda: len(town.status()["makers"]) == 1)
    town.api.recover()
    assert "Your data is erased" in maker.news()
    assert [trace for trace in TRACES if trace in on_disk(town)] == []
    assert "Unusual" not in driver.phone.transcript
    assert driver.stops() == [other.name]
    assert maker.say("/mydata") == "I keep nothing about you."


def test_forget_asks_first(town):
    maker = known_maker(town)
    assert "Are you sure?" in maker.say("/forget")
    maker.tap("Cancel")
    assert maker.stock == {"face_shield": 5}


def test_old_detail_expires_but_stock_still_waiting_does_not(town):
    maker, waiting = known_maker(town), town.maker("Waiting", "3 shields")
    driver = town.driver(shift="tomorrow 9-13")
    town.cutoff()
    town.go_to("09:00", days=1)
    driver.say(f"/done {driver.stops().index(maker.name) + 1}")
    driver.say("/missed")
    town.go_to("12:00", days=92)
    waiting.say("/mydata")
    data = json.loads(waiting.phone.inbox[-1].document)
    assert (data["plan_inputs"], data["stock_changes"]) == ([], [])
    town.go_to("12:00", days=367)
    assert [m["stock"] for m in town.status()["makers"]] == [{"face_shield": 3}]
    assert [trace for trace in TRACES if trace in on_disk(town)] == []
