import re

import pytest

from bot.dispatch import reconciling
from bot.dispatch.unit_of_work import UnitOfWork
from storage import people, plans, queues
from storage.people import Role


@pytest.fixture
def planned(town):
    """Six makers shared by two drivers, neither of whom has room for much more."""
    town.makers(6)
    one, two = (town.driver(name, "tomorrow 9:00-10:20") for name in ("One", "Two"))
    town.cutoff()
    assert len(one.stops()) + len(two.stops()) == 6
    town.read_all()
    return town, one, two


def test_a_withdrawn_drivers_stops_go_to_an_idle_one(planned):
    town, one, two = planned
    assert "not needed" in town.driver("Idle", "tomorrow 9-13").phone.transcript
    before = {driver.name: set(driver.stops()) for driver in (one, two)}
    old_route = one.last
    assert "I will pass on your" in one.tap("I can't drive")
    assert "One can no longer drive" in town.boss.news()
    after = set(two.stops()), set(town.members["Idle"].stops())
    assert after[0] >= before["Two"]
    assert after[0] | after[1] == before["One"] | before["Two"]
    assert "no stops any more" in one.tap("I'll drive it", old_route)
    assert "no route" in one.say("/done")


def test_what_does_not_fit_returns_to_the_queue_and_only_those_affected_hear(planned):
    town, one, two = planned
    leaving, staying = sorted((one, two), key=lambda driver: len(driver.stops()))
    orphans, kept = set(leaving.stops()), set(staying.stops())
    leaving.say("/unavailable")
    route = staying.news()
    unplaced = orphans - set(staying.stops())
    assert unplaced
    assert kept <= set(staying.stops())
    assert int(re.search(r"(\d+)% chance", staying.last.text)[1]) >= 94
    assert bool(route) == (unplaced != orphans)
    for name in unplaced:
        assert "is off. You stay in the queue" in town.members[name].news()
        assert town.members[name].stock == {"face_shield": 10}


@pytest.mark.parametrize("text", ["0 shields", "/away"])
def test_a_maker_who_cancels_leaves_the_route_and_can_come_back(planned, text):
    town, one, two = planned
    first, *rest = one.stops()
    town.members[first].say(text)
    assert f"Removed: {first}" in one.news()
    assert two.news() == ""
    assert one.stops() == rest
    assert "2. " in one.last.text  # numbers stay, since the driver may type them
    town.members[first].tap("Undo")
    assert first in one.stops() + two.stops()


def test_a_full_car_hands_on_the_rest_and_takes_no_more(planned):
    town, one, two = planned
    idle = town.driver("Idle", "tomorrow 9-13")
    busiest = max((one, two), key=lambda driver: len(driver.stops()))
    town.go_to("09:15", days=1)
    busiest.say("/done")
    card, rest = busiest.last, busiest.stops()
    assert "Take 10 face shields to the hospital" in busiest.say("/full")
    others = idle.stops() + (two if busiest is one else one).stops()
    assert set(rest) <= set(others)
    assert "no longer on this route" in busiest.tap("Collected", card)


def test_a_driver_who_leaves_late_keeps_their_end_and_sheds_what_no_longer_fits(planned):
    town, one, two = planned
    town.driver("Idle", "tomorrow 9-13")
    late = max((one, two), key=lambda driver: len(driver.stops()))
    had = len(late.stops())
    assert "You now leave at 09:25, and still finish by 10:20" in late.say("/late 25")
    assert len(late.stops()) < had
    assert sum(route["stops"] for route in town.status()["routes"]) == 6


def test_a_driver_who_offers_after_the_cutoff_takes_those_left_out(town):
    town.makers(2)
    town.cutoff()
    late_maker = town.maker("After the cutoff", "5 shields")
    assert "counts for the next plan, for Tue 22 Dec" in late_maker.last.text
    assert sorted(town.driver(shift="tomorrow 9-13").stops()) == ["Maker 1", "Maker 2"]


def test_a_late_urgent_maker_is_previewed_then_added(planned):
    town, one, two = planned
    before = set(one.stops()), set(two.stops())
    town.driver("Idle", "tomorrow 9-13")
    late = town.maker("Late", "5 shields")
    town.read_all()
    assert re.search(r"→ \d stops, 9\d% on time", town.boss.say("/urgent Late"))
    assert town.who_heard() == set()
    town.boss.tap("Send")
    assert "A driver will collect your 5 face shields" in late.news()
    assert before[0] <= set(one.stops())
    assert before[1] <= set(two.stops())


def test_a_coordinator_moves_a_stop_after_seeing_the_effect(planned):
    town, one, _ = planned
    idle, name = town.driver("Idle", "tomorrow 9-13"), one.stops()[0]
    assert "Idle: 0 → 1 stop," in town.boss.say(f"/pin {name}, Idle")
    assert name in one.stops()
    town.boss.say("/send")
    assert idle.stops() == [name]
    assert name not in one.stops()


def test_a_stop_that_cannot_be_moved_stays_where_it_is(planned):
    town, one, _ = planned
    town.driver("Brief", "tomorrow 9:00-9:10")
    name = one.stops()[0]
    assert "No route gains a stop" in town.boss.say(f"/pin {name}, Brief")
    town.boss.say("/send")
    assert name in one.stops()


def test_excluding_a_driver_moves_their_stops_once_sent(planned):
    town, one, two = planned
    idle, stops = town.driver("Idle", "tomorrow 9-13"), one.stops()
    assert "One: no stops left" in town.boss.say("/exclude One")
    assert one.stops() == stops
    town.boss.tap("Send")
    assert "cancelled" in one.news()
    assert set(stops) <= set(idle.stops() + two.stops())


def test_a_removed_driver_loses_the_route_and_its_homes(planned):
    town, one, _ = planned
    town.boss.say("/remove One yes")
    assert "invite link" in one.say("/route")
    assert [route["telegram_id"] for route in town.status()["routes"]] == [
        town.members["Two"].phone.id
    ]


def test_a_shift_that_is_over_is_not_offered_to_a_repair(town):
    town.makers(1)
    driver = town.driver(shift="tomorrow 9-11")
    town.cutoff()
    town.go_to("15:00", days=1)
    with town.stage.database.write() as db:
        uow = UnitOfWork(db, town.stage.clock.now(), town.stage.config.zone)
        person = people.by_telegram_id(db, driver.phone.id)
        plans.place(db, uow.today, Role.DRIVER, {person.id: (plans.PENDING, "")})
        reconciling.one(uow, Role.DRIVER, person.id)
        assert queues.next_job(db, ["repair"]) is None


def test_a_second_shift_adds_nothing_to_the_route_of_the_first(town):
    town.makers(7)
    driver = town.driver(shift="tomorrow 9-10")
    town.cutoff()
    first = driver.stops()
    town.members[first[0]].say("/away tomorrow")  # which leaves room
    driver.say("tomorrow 16-19")
    news = driver.tap("As well")
    assert "Leave the workshop at 16:00" in news
    assert "Added" not in news
    assert driver.stops() == first[1:]


def test_new_door_notes_reach_the_driver(planned):
    town, one, _ = planned
    name = one.stops()[0]
    town.members[name].say("/address the green gate")
    news = one.news()
    assert f"Updated: {name}\n" in news
    assert "the green gate" in news
    assert town.who_heard() == set()
