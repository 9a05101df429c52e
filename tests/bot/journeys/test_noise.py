from itertools import combinations

import pytest

from bot.chat import commands, menu
from storage.people import Role


def sounds(member, since=0):
    return [m.text for m in member.phone.inbox[since:] if not m.silent]


@pytest.mark.parametrize("minutes_a_stop", [1, 25])
def test_an_ordinary_day_makes_three_sounds_for_a_maker_and_four_for_a_driver(town, minutes_a_stop):
    makers, driver = town.makers(6), town.driver()
    town.go_to("12:00", days=1)
    makers[0].say("/stock")
    marks = {member: len(member.phone.inbox) for member in (*makers, driver)}
    town.go_to("18:00", days=1)
    driver.say("tomorrow 9-13")
    town.cutoff(days=1)
    makers[0].say("/address ring twice")
    makers[1].say("/phone 600 111 222")
    makers[2].say("+5 shields")
    makers[3].say("/away")
    for clock, days in (("21:40", 1), ("08:50", 2), ("09:00", 2)):
        town.go_to(clock, days)
    driver.say("/go")
    for stop in range(1, 6):
        hour, minute = divmod(9 * 60 + stop * minutes_a_stop, 60)
        town.go_to(f"{hour}:{minute}", days=2)
        driver.tap("Collected")
    driver.say("/delivered")

    assert "ring twice" in driver.phone.transcript
    assert len(sounds(driver, marks[driver])) == 4
    for maker in (*makers[:3], *makers[4:]):
        heard = sounds(maker, marks[maker])
        assert "A driver will collect" in heard[0]
        assert "You are next" in heard[-1]
        assert len(heard) <= 3
        assert "Delivered to the hospital" in maker.last.text


def test_news_that_changes_someones_morning_sounds(town):
    (maker, _), leaving = town.makers(2), town.driver("Leaving", "tomorrow 9-13")
    town.cutoff()
    other = town.driver("Other", "tomorrow 16-19")
    leaving.say("/unavailable")
    assert "New time" in sounds(maker)[-1]
    assert "Your route for" in sounds(other)[-1]
    other.say("/unavailable")
    assert "is off" in sounds(maker)[-1]


def test_a_reply_that_waited_out_an_outage_sounds(town):
    maker = town.maker(report="5 shields")
    assert maker.last.silent
    town.stage.stop()
    maker.phone.say("7 shields")
    town.stage.clock.jump_to(town.stage.clock.now().replace(hour=13))
    town.stage.start()
    assert "7 face shields" in maker.news()
    assert not maker.last.silent


def test_no_menu_has_more_than_eight_commands():
    for roles in (roles for n in (1, 2, 3) for roles in combinations(Role, n)):
        names = [name for name, _ in menu.menu_for("en", *roles)[0]]
        assert len(names) == 8
        assert {"help", *(menu.MAIN[role][0] for role in roles)} <= set(names) <= set(commands.ALL)
