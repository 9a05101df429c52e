"""/undo takes back the last thing that someone did, whatever it was."""

from sqlmodel import select

from storage.absences import Absence
from storage.community import Centre, Item
from storage.people import Invite, Person
from storage.routes import Route, Visit
from storage.shifts import Shift, WeeklyShift

# What follows from plans or the time of day, and ids that a restored row may change.
_DERIVED = {"id", "last_seen", "menu", "urgent_since", "skipped_since"}
_OF_ROUTES = {
    Route: {"confirmed_at", "started_at", "under_way", "closed", "delivered"},
    Visit: {"state", "collected", "delivered", "photos"},
}


def facts(town):
    def read(uow):
        found = {"settings": uow.settings.model_dump(exclude={"cutoff_set_at"})}
        for table in (Person, Absence, Shift, WeeklyShift, Centre, Item, Invite, Route, Visit):
            fields = _OF_ROUTES.get(table, table.model_fields.keys() - _DERIVED)
            rows = (row for row in uow.db.exec(select(table)) if not getattr(row, "retired", False))
            found[table.__name__] = sorted(row.model_dump_json(include=fields) for row in rows)
        return found

    return town.look(read)


def check_undo(town, member, what, text, tap=None):
    before = facts(town)
    member.say(text)
    if tap:
        member.tap(tap)
    assert facts(town) != before, text
    assert f"Undone: {what}" in member.say("/undo"), text
    assert facts(town) == before, text


def test_a_maker_takes_back_anything(town):
    maker = town.maker(report="10 face shields")
    maker.say("/away Friday")
    maker.say("/hours Saturday 16-19")
    for what, text in [
        ("the stock report", "0 face shields, 4 ear savers"),
        ("the new location", "/home 41.41,2.18"),
        ("the door notes", "/address ring twice"),
        ("the hours at home", "/hours 9-11 and 16-19"),
        ("the hours at home", "/hours none"),
        ("the change to your days away", "/away until 28 Dec"),
        ("the change to your days away", "/away no"),
        ("the phone number", "/phone 600 123 456"),
        ("the change of language", "/language es"),
        ("the change of language or reminders", "/reminders off"),
    ]:
        check_undo(town, maker, what, text)


def test_undo_goes_back_step_by_step_but_leaves_a_maker_their_home(town):
    maker = town.maker(at=None)
    check_undo(town, maker, "the location", "/home 41.40,2.17")
    for text in ("/home 41.40,2.17", "10 face shields", "/address ring twice"):
        maker.say(text)
    assert "the door notes" in maker.say("/undo")
    assert "the stock report" in maker.say("/undo")
    assert maker.say("/undo") == "There is nothing to undo."
    assert town.status()["makers"][0]["lat"] == 41.40


def test_a_driver_takes_back_any_change_to_shifts_or_car(town):
    driver = town.driver(shift="every Monday 9-13")
    shifts = ("Tuesday 9-13", "every Monday 10-12", "/unavailable until 10 Jan", "/weekly no")
    for text in (*shifts, "/unavailable all"):
        check_undo(town, driver, "the change to your shifts", text)
    for text in ("/capacity 50", "/from 41.41,2.18", "/to 41.41,2.18"):
        check_undo(
            town, driver, "the change to your start, finish, load or way of travelling", text
        )


def test_a_driver_takes_back_any_step_of_the_morning(evening):
    town, driver, first, second = evening
    check_undo(town, driver, "confirming your route", "/confirm")
    town.go_to("08:55", days=1)
    check_undo(town, driver, "the change to your shifts", "/late 30")
    check_undo(town, driver, "setting off", "/go")
    driver.say("/go")
    for text in ("/done", "/done 2 4 face shields", "/missed", "/finish all"):
        check_undo(town, driver, "ticking off", text)
    check_undo(town, driver, "handing stops back", "/drop 2")
    driver.say("/done")
    check_undo(town, driver, "handing stops back", "/full")
    assert driver.stops() == [second.name]

    before = facts(town)
    driver.phone.send_photo(next(m.photo for m in driver.phone.inbox if m.photo))
    assert "Undone: the photo" in driver.say("/undo")
    assert facts(town) == before
    driver.say("/done")
    check_undo(town, driver, "the delivery", "/delivered")
    assert (first.stock, second.stock) == ({}, {})
    first.news()
    driver.say("/undo 1")
    assert "Correction: your stop on Mon 21 Dec is open again" in first.news()


def test_a_coordinator_takes_back_anything(town):
    town.maker(report="10 face shields")
    town.driver(shift="every Monday 9-13")
    for what, *action in [
        ("the change of settings", "/set cutoff 19:00"),
        ("the change of settings", "/destination 41.40,2.16 the clinic"),
        ("the change of centres", "/centre add 41.40,2.16 the clinic"),
        ("the change of items", "/items add rice"),
        ("the change of items", "/items remove ear savers"),
        ("the change of value or need", "/value face shields 7"),
        ("the change of value or need", "/need face shields 500 20"),
        ("your instruction", "/urgent Maker"),
        ("your instruction", "/pin Maker, Driver"),
        ("your instruction", "/exclude Driver"),
        ("the change of closed days", "/close Friday", "Yes, close"),
        ("the change of invite links", "/revoke all"),
        ("the stock report", "/maker Maker: 4 face shields"),
        ("removing someone", "/remove Maker", "Remove Maker"),
        ("removing someone", "/remove Driver", "Remove Driver"),
    ]:
        check_undo(town, town.boss, what, *action)


def test_an_import_is_taken_back_whole(town):
    def upload(rows):
        town.boss.upload("makers.csv", f"name,lat,lon,visors\n{rows}".encode())
        town.boss.tap("Import")

    upload("North,41.42,2.16,5\n")
    before = town.status()["makers"]
    upload("North,41.42,2.16,9\nSouth,41.39,2.15,7\n")
    assert len(town.status()["makers"]) == 2
    assert "Undone: the import" in town.boss.say("/undo")
    assert town.status()["makers"] == before


def test_what_has_reached_others_cannot_be_taken_back_and_undo_says_so(town):
    maker = town.maker(report="10 face shields")
    driver = town.driver(shift="tomorrow 9-13")
    town.boss.say("/solve send")
    assert "cannot be taken back: sending the plan" in town.boss.say("/undo")
    maker.say("/address ring twice")
    maker.say("/tell the bell is broken")
    assert "cannot be taken back: a message" in maker.say("/undo")
    assert "Undone: the door notes" in maker.say("/undo")
    assert driver.stops() == ["Maker"]


def test_an_old_undo_asks_first_and_never_overwrites_a_later_change(town):
    maker = town.maker()
    maker.say("/address the red door")
    red = maker.last
    maker.say("/address the green door")
    assert "changed again since" in maker.tap("Undo", red)
    town.go_to("12:00", days=2)
    assert "Take back the door notes, from Sun 20 Dec?" in maker.say("/undo")
    assert "the green door" in town.boss.say("/maker Maker")
    assert "Your driver will see: the red door" in maker.tap("Undo")
    assert "the red door" in town.boss.say("/maker Maker")


def test_a_stop_taken_back_again_waits_its_turn(morning):
    _, driver, first, _ = morning
    driver.say("/drop 2")
    assert "Stop 1 of 2" in driver.say("/undo")
    assert f"{first.name}: collected" in driver.tap("Collected")
