"""Compares the facts with what the live routes were made from, and makes the smallest repair.

It never asks what changed or when, and running it twice changes nothing. Whatever needs a
simulation or a search is left as a job.
"""

from datetime import date

from bot.dispatch.reconciling import drivers, makers
from bot.dispatch.unit_of_work import UnitOfWork
from storage import queues
from storage.people import Person, Role


def reconcile(uow: UnitOfWork) -> None:
    """For the people touched so far. A stop that leaves a route touches its maker in turn."""
    touched = uow.touched
    while touched.drivers or touched.makers:
        ids, follow = (
            (touched.drivers, drivers.reconcile)
            if touched.drivers
            else (touched.makers, makers.reconcile)
        )
        ids.remove(first := min(ids))
        follow(uow, uow.db.get_one(Person, first))
    if touched.everyone:
        touched.everyone = False
        queues.add_job(uow.db, "reconcile")


def one(uow: UnitOfWork, role: Role, person_id: int) -> None:
    (uow.touched.drivers if role == Role.DRIVER else uow.touched.makers).add(person_id)
    reconcile(uow)


def in_doubt(uow: UnitOfWork, planned: date | None = None) -> tuple[set[int], set[int]]:
    """The drivers and makers to reconcile when anything may have changed. It only reads.

    `planned` is the date of a plan just out, whose routes were reconciled as they were written.
    """
    doubted = drivers.unseen_by_plan(uow, planned) if planned else drivers.in_doubt(uow)
    return doubted, makers.in_doubt(uow)
