"""Tells each person their part in a plan, but only when it differs from what they last heard."""

from bot.chat.announcing import drivers, makers
from bot.dispatch.desk import Desk
from storage.people import Person, Role
from storage.plans import Standing


def announce(desk: Desk, standing: Standing) -> None:
    person = desk.db.get_one(Person, standing.person_id)
    if standing.role in person.roles:
        tell = drivers.tell if standing.role == Role.DRIVER else makers.tell
        standing.told = tell(desk, person, standing)
