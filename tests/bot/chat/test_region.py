from types import SimpleNamespace
from zoneinfo import ZoneInfo

import pytest

from bot import locales
from bot.chat import region
from bot.chat.region import Region
from bot.dispatch.settings import Adjustable, Settings


@pytest.mark.parametrize(
    ("zone", "chosen", "expected"),
    [
        ("Europe/Madrid", "", Region("ES")),
        ("America/Chicago", "", Region("US", month_first=True, twelve_hours=True, miles=True)),
        ("US/Eastern", "", Region("US", month_first=True, twelve_hours=True, miles=True)),
        ("Europe/London", "", Region("GB", miles=True)),
        ("Europe/Madrid", "MX", Region("MX", twelve_hours=True)),
        ("Europe/Madrid", "AQ", Region("AQ")),
        ("UTC", "", Region()),
        ("Etc/GMT+3", "", Region()),
    ],
)
def test_the_region_is_the_chosen_one_or_the_time_zones(zone, chosen, expected):
    uow = SimpleNamespace(settings=Settings(region=chosen), zone=ZoneInfo(zone))
    assert region.of(uow) == expected


def test_in_the_usa_the_month_leads_the_clock_has_twelve_hours_and_roads_are_in_miles(town):
    maker, driver = town.maker(report="5 shields"), town.driver()
    assert "Mon 1 Feb, 09:00–13:00" in driver.say("1/2 9-13")
    assert "region United States" in town.boss.say("/set region USA")
    assert "Sat Jan 2, 9:00am–1:00pm" in driver.say("1/2 9-13")
    assert "Sun Jan 3" in maker.say("/away 1/3")
    assert "Mon Jan 4" in town.boss.say("/close 1/4")
    assert "we go up to 62 mi" in maker.say("/home 40.4168,-3.7038")
    assert "max_km 80.5 km (50 mi)" in town.boss.say("/set max_km 50 miles")
    assert "region Spain" in town.boss.say("/set region auto")
    assert "will not do" in town.boss.say("/set region Atlantis")


@pytest.mark.parametrize("language", ["es", "ca"])
def test_every_setting_can_be_typed_back_as_it_is_shown(town, language):
    town.boss.say(f"/language {language}")
    before = town.look(lambda uow: uow.settings)
    shown = [line.split(" – ")[0] for line in town.boss.say("/set").splitlines() if " – " in line]
    texts = locales.messages(language)
    assert [s.split()[0] for s in shown] == [
        texts[f"setting_name.{name}"] for name in Adjustable.model_fields
    ]
    for line in shown:
        assert town.boss.say(f"/set {line}").startswith(line)
    same = {"region": "", "cutoff_set_at": before.cutoff_set_at}
    assert town.look(lambda uow: uow.settings).model_copy(update=same) == before


def test_settings_are_accepted_in_any_language(town):
    assert "unticked collected" in town.boss.say("/set sin_marcar recogida")
    assert "reliability 0.9" in town.boss.say("/set fiabilitat 0,9")
    assert "region Mexico" in town.boss.say("/set pais México")
