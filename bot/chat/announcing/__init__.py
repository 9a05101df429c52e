"""Tells each person their part in a plan, but only when it differs from what they last heard."""

from bot.chat.announcing import drivers, makers
from bot.dispatch.unit_of_work import UnitOfWork
from storage.people import Person, Role
from storage.plans import Notice


def announce(uow: UnitOfWork, notice: Notice) -> None:
    person = uow.db.get_one(Person, notice.person_id)
    if notice.role in person.roles:
        tell = drivers.tell if notice.role == Role.DRIVER else makers.tell
        notice.told = tell(uow, person, notice)
