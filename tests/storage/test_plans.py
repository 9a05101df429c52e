from datetime import date

from storage import plans
from storage.people import Person, Role

DAY = date(2026, 3, 3)


def test_a_driver_without_a_route_is_told_before_those_whose_routes_changed(database):
    with database.write() as db:
        for i, told in enumerate([{"routes": {"7": {}}}, {}, {"routes": {"8": {}}}], 1):
            db.add(Person(id=i, is_driver=True))
            db.flush()
            db.add(plans.Notice(day=DAY, person_id=i, role=Role.DRIVER, told=told, due=True))
        assert plans.next_due(db, Role.DRIVER) == (DAY, 2)
