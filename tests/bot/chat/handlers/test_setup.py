import pytest


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("cutoff 9:30pm", "cutoff 21:30"),
        ("start 8", "start 08:00"),
        ("max_minutes 4h", "max_minutes 240"),
        ("service_minutes 4,5", "service_minutes 4.5"),
        ("reliability 90%", "reliability 0.9"),
        ("reliability 0.975", "reliability 0.975"),
        ("noise Paper", "noise paper"),
        ("method=paper", "method paper"),
        ("slowdown 1.5", "slowdown 1.5"),
        ("even on", "even on"),
    ],
)
def test_a_setting_is_read_as_people_write_it(town, typed, shown):
    assert town.boss.say(f"/set {typed}").startswith(shown + "\n")
    assert f"{shown} – " in town.boss.say("/set")


def test_a_bad_setting_is_named_and_changes_nothing(town):
    before = town.boss.say("/set")
    for typed in ["cutoff 25:00", "reliability 1", "seconds nan", "max_minutes -5", "noise loud"]:
        name, value = typed.split()
        assert f"“{value}” will not do for {name}" in town.boss.say(f"/set {typed}")
    assert "no setting “origin”" in town.boss.say("/set origin 1")
    assert town.boss.say("/set") == before


def test_value_follows_the_shortfall_until_overridden(town):
    say = town.boss.say
    # 1 + 19 × the share of the need that is lacking.
    assert "worth 16.2 each" in say("/need face shields 1000 200")
    assert "worth 1 each" in say("/need viseras 200")
    assert "worth 2.5 each" in say("/value face_shield 2,5")
    assert "worth 2.5 each" in say("/need shield 400")
    assert "worth 10.5 each" in say("/value shield auto")
    assert "from 0 to" in say("/value shield -1")
    assert "two ways" in say("/value shield 1.200")


def test_the_higher_value_wins_when_only_one_stop_fits(town):
    town.maker("Shields", "10 shields", (41.40, 2.17))
    town.maker("Savers", "10 ear savers", (41.41, 2.18))
    driver = town.driver(shift="tomorrow 9:00-9:50")
    for item, winner in (("shield", "Shields"), ("ear saver", "Savers")):
        town.boss.say("/value shield 1")
        town.boss.say(f"/value {item} 50")
        town.boss.say("/solve send")
        assert driver.stops() == [winner]


def test_status_names_what_is_missing(found):
    with found() as town:
        town.maker("Pinless", "5 shields", at=None)
        assert town.boss.say("/status") == (
            "Waiting: 1 maker · 5 face shields\n"
            "Next cutoff: 20:00, in 8 h, for Mon 21 Dec\n\n"
            "⚠️ Missing: where drivers set off. Use /origin.\n"
            "⚠️ Missing: where drivers deliver. Use /destination.\n"
            "⚠️ No location yet: Pinless\n\n"
            "⚠️ No driver has offered for Mon 21 Dec."
        )
