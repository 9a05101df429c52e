"""What coordinators set for everyone, and their instructions about one person."""

from collections.abc import Mapping
from typing import Any

from bot.dispatch import cutoff
from bot.dispatch.operations import journal
from bot.dispatch.operations.journal import operation
from bot.dispatch.refusal import Refusal
from bot.dispatch.unit_of_work import UnitOfWork
from storage import community, routes
from storage.community import Centre
from storage.people import Person

MAX_CENTRES = 20
_SHAPE_ROUTES = {"origin", "destination", "max_minutes"}


@operation("settings")
def change_settings(uow: UnitOfWork, /, **values: object) -> bool:
    """True if a cutoff moved into the past has tomorrow planned at once."""
    before = uow.settings.model_dump(mode="json", include=set(values))
    planning = apply_settings(uow, values)
    if (after := uow.settings.model_dump(mode="json", include=set(values))) != before:
        journal.step(uow, "settings", before=before, after=after)
        if values.keys() & _SHAPE_ROUTES:
            journal.at_stake(uow, routes.open_ids(uow.db, uow.yesterday))
    return planning


def apply_settings(uow: UnitOfWork, values: Mapping[str, Any]) -> bool:
    uow.change(**values)
    uow.touched.everyone = True
    return "cutoff" in values and cutoff.move(uow, values["cutoff"])


@operation("centres")
def add_centre(uow: UnitOfWork, name: str, place: tuple[float, float]) -> None:
    known = community.centres(uow.db)
    if len(known) >= MAX_CENTRES:
        raise Refusal("too_many", most=MAX_CENTRES)
    if place not in [(centre.lat, centre.lon) for centre in known]:
        journal.add(uow, Centre(name=name, lat=place[0], lon=place[1]))


@operation("centres")
def remove_centre(uow: UnitOfWork, centre: Centre) -> None:
    journal.delete(uow, centre)
    journal.at_stake(uow, routes.open_ids(uow.db, uow.yesterday))


@operation("instruction")
def instruct(uow: UnitOfWork, /, person: Person, **values: object) -> None:
    """Sets `urgent`, `pinned_to` or `excluded`. Routes that are out follow only once it is sent."""
    if values.get("urgent") and not person.urgent:
        values["urgent_since"] = uow.now
    journal.change(uow, person, **values)
