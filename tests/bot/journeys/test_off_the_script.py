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
