import pytest

from storage import backups
from tests.fixtures.community import SUNDAY_NOON


@pytest.mark.parametrize("lost", [False, True])
def test_a_button_from_a_day_that_was_restored_away_is_old(town, lost):
    stage, makers, driver = town.stage, town.makers(2), town.driver(shift="tomorrow 9-13")
    backup = backups.back_up(stage.config.db)
    town.cutoff()
    town.go_to("09:00", days=1)
    driver.say("/next")
    card = driver.last

    stage.stop()
    stage.database.close()
    if lost:
        stage.config.db.unlink()
    backups.restore(backup, stage.config.db)
    stage.jump_to(SUNDAY_NOON)
    stage.start()
    town.cutoff()
    town.go_to("09:00", days=1)

    assert "no longer works" in driver.tap("Collected", card)
    assert [maker.stock for maker in makers] == [{"face_shield": 10}] * 2
    driver.say("/next")
    driver.tap("Collected")
    assert [maker.stock for maker in makers].count({}) == 1
