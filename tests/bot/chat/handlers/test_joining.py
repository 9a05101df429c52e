import re

import pytest

from tests.fixtures.community import DESTINATION, ORIGIN


def test_a_maker_goes_from_link_to_first_report_in_three_actions(town):
    code, maker = town.code("maker"), town.stranger("Maker")
    maker.say(f"/start {code}")
    assert maker.phone.keyboard[0][0].request_location
    maker.pin(41.39, 2.16)
    assert "Ready: 20 face shields" in maker.say("20 face shields")
    assert town.status()["makers"] == [
        {"telegram_id": maker.phone.id, "lat": 41.39, "lon": 2.16, "stock": {"face_shield": 20}}
    ]


def test_the_checklist_leads_a_new_coordinator_to_ready(found):
    with found() as town:
        boss = town.boss
        assert boss.say("/start").count("⬜") == 4
        boss.tap("Set where drivers set off")
        assert boss.pin(*ORIGIN).count("⬜") == 3
        boss.tap("Set where they deliver")
        assert boss.pin(*DESTINATION).count("⬜") == 2
        town.maker(), town.driver()
        assert "All set. I plan every day at 20:00 (Europe/Madrid)" in boss.phone.transcript


def test_the_maker_link_serves_many_but_a_driver_link_only_one(town):
    first, second = town.stranger("First"), town.stranger("Second")
    for role, second_joins in (("maker", True), ("driver", False), ("coordinator", False)):
        code = town.code(role)
        assert "Welcome" in first.say(f"/start {code}")
        assert ("Welcome" in second.say(f"/start {code}")) == second_joins


def test_a_driver_link_expires(town):
    code = town.code("driver")
    town.go_to("12:01", days=3)
    assert "has expired" in town.stranger().say(f"/start {code}")


def test_opening_a_link_for_a_role_already_held_does_not_spend_it(town):
    driver, code = town.driver(), town.code("driver")
    driver.say(f"/start {code}")
    assert "Welcome" in town.stranger().say(f"/start {code}")


@pytest.mark.parametrize("role", ["maker", "driver"])
def test_a_revoked_link_stops_working_and_a_new_one_differs(town, role):
    code = town.code(role)
    assert re.fullmatch(r"[0-9a-f]{32}", code)
    assert "1 link no longer works" in town.boss.say(f"/revoke {role}")
    assert "Ask your coordinator" in town.stranger().say(f"/start {code}")
    assert town.code(role) != code


def test_the_menu_follows_roles_and_language(town):
    person = town.maker()
    assert "stock" in person.phone.menu
    assert "route" not in person.phone.menu
    person.say(f"/start {town.code('driver')}")
    person.say("/language català")
    assert person.phone.menu["route"] == "La teva ruta sencera"
    assert "solve" not in person.phone.menu


@pytest.mark.parametrize(
    ("language", "reply"),
    [
        (
            "es-MX",
            "Listo: 1 visera, 1.200 salvaorejas\nA las 20:00 preparo el plan del lunes 21 dic",
        ),
        (
            "ca",
            "A punt: 1 visera, 1.200 salvaorelles\nA les 20:00 preparo el pla de dilluns 21 de des",
        ),
        ("de", "Ready: 1 face shield, 1,200 ear savers\nAt 20:00 I plan Mon 21 Dec"),
    ],
)
def test_replies_follow_telegrams_language_with_its_plurals_and_dates(town, language, reply):
    assert town.maker(language=language).say("1 shield, 1200 ear savers").startswith(reply)


def test_a_chosen_language_outlasts_telegrams(town):
    maker = town.maker(language="es")
    maker.say("/language")
    maker.tap("English")
    assert maker.say("3 viseras").startswith("Ready: 3 face shields")


def test_the_last_coordinator_cannot_be_removed(town):
    assert "last coordinator" in town.boss.say("/remove Coordinator yes")
    assert "last coordinator" in town.boss.say("/forget yes")
    second = town.stranger("Second")
    second.say(f"/start {town.code('coordinator')}")
    unused = town.code("driver")
    second.say("/remove Coordinator")
    assert "is removed" in second.tap("Remove")
    assert "invite link" in town.boss.say("/status")
    assert "Ask your coordinator" in town.stranger().say(f"/start {unused}")


def test_people_are_listed_and_a_shared_name_is_asked_about(town):
    town.makers(2), town.driver()
    assert "#4 Driver · driver\n#2 Maker 1 · maker" in town.boss.say("/people")
    assert "2 people match" in town.boss.say("/maker maker")
    assert town.boss.tap("Maker 2").startswith("#3 Maker 2\nReady: 10 face shields")
