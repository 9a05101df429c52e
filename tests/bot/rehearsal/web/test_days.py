"""The controls, over HTTP."""

import pytest

from bot.rehearsal.web.words import LANGUAGES, words
from storage import people, routes
from storage.people import Role


def use(client, path, **content):
    assert client.post(path, json=content).status_code == 204
    return client.get("/state").json()


def heard(state, role):
    return "\n".join(m["text"] for m in state["phones"][role]["messages"] if not m["mine"])


def test_a_second_day_follows_the_first(client, director, town_of):
    town_of(5, 1)
    director.cast.phones[Role.COORDINATOR].say("/set max_minutes 100")  # work for both drivers
    driver = director.cast.phones[Role.DRIVER]
    for day in ("Mon 21 Dec", "Tue 22 Dec"):
        assert use(client, "/fill")["step"]["name"] == "cutoff"
        state = use(client, "/clock", to="morning")  # by way of the cutoff
        with director.cast.transaction() as uow:
            assert len(people.with_stock(uow.db)) == 6  # yesterday's drivers took no new report
        assert state["now"] == {"day": day, "time": "09:00"}
        assert "Maker 1 ·" in heard(state, "driver").partition(f"route for {day}")[2]
        assert day in state["phones"]["maker"]["messages"][-1]["text"]
        use(client, "/clock", to="later")
        driver.say("/finish")
        director.cast.settle()
        driver.tap("collected them all")
        driver.say("/delivered")
        director.cast.settle()
        assert client.get("/state").json()["step"]["name"] == "again"

    with director.cast.transaction() as uow:
        monday = [r for r in routes.where(uow.db) if r.day < uow.today]
        assert len(monday) > 1
        assert all(route.delivered and not route.open for route in monday)


def test_the_guide_leads_out_of_a_skipped_morning(client, director, town_of):
    town_of(0, 0)
    use(client, "/fill")
    use(client, "/clock", to="cutoff")
    step = use(client, "/clock", to="cutoff")["step"]
    assert step["name"] == "overdue"
    use(client, "/phones/driver", do="say", text=step["suggestion"])
    director.cast.settle()
    director.cast.phones[Role.DRIVER].tap("Hand it back")
    director.cast.settle()
    assert client.get("/state").json()["step"]["name"] == "shift"


@pytest.mark.parametrize("language", ["es", "ca"])
def test_the_bot_understands_what_the_page_types_in_each_language(client, town_of, language):
    town_of(0, 0)
    use(client, "/language", language=language)
    state = use(client, "/fill")
    assert state["step"]["name"] == "cutoff"
    assert words(language)["sample.report"] in heard(state, "maker")


def test_every_language_has_every_word():
    assert {"en", "es", "ca"} <= set(LANGUAGES)
    assert all(words(language).keys() == words("en").keys() for language in LANGUAGES)
