"""A member's own preferences. Only the way of travelling changes a route that is out."""

from bot.dispatch.operations import journal
from bot.dispatch.operations.journal import operation
from bot.dispatch.unit_of_work import UnitOfWork
from storage.people import Person


@operation("phone")
def set_phone(uow: UnitOfWork, person: Person, number: str) -> None:
    journal.change(uow, person, phone=number)


@operation("preference")
def set_language(uow: UnitOfWork, person: Person, language: str) -> None:
    journal.change(uow, person, language=language, language_chosen=True)


@operation("preference")
def set_reminders(uow: UnitOfWork, person: Person, *, on: bool) -> None:
    journal.change(uow, person, reminders=on)


@operation("car")
def set_car(uow: UnitOfWork, /, driver: Person, **values: object) -> None:
    """Sets `starts_at`, `ends_at`, `capacity` or `mode`."""
    journal.change(uow, driver, **values)
