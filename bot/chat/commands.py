"""Every command: who may use it, and what handles it. Descriptions are under [command]."""

from collections.abc import Callable
from dataclasses import dataclass

from bot.chat.handlers import (
    closing,
    contact,
    dialogue,
    items,
    joining,
    maker,
    oversight,
    people,
    places,
    plans,
    privacy,
    road,
    road_changes,
    settings,
    setup,
    sheets,
    shifts,
    stock,
    tell,
    undo,
    unticked,
    vehicle,
)
from bot.chat.turn import Turn
from storage.people import Role

MAKER, DRIVER, COORDINATOR = (Role.MAKER,), (Role.DRIVER,), (Role.COORDINATOR,)


@dataclass(frozen=True)
class Command:
    handler: Callable[[Turn, str], None]
    roles: tuple[Role, ...] = ()  # none: any member
    for_strangers: bool = False
    editable: bool = False  # an edited message may run it again


ALL = {
    "start": Command(joining.start, for_strangers=True),
    "help": Command(joining.show_help, for_strangers=True),
    "language": Command(joining.language, for_strangers=True, editable=True),
    "reminders": Command(joining.reminders, editable=True),
    "privacy": Command(privacy.explain, for_strangers=True),
    "mydata": Command(privacy.my_data, for_strangers=True),
    "forget": Command(privacy.forget, for_strangers=True),
    "pick": Command(dialogue.pick, for_strangers=True),
    "cancel": Command(dialogue.cancel, for_strangers=True),
    "undo": Command(undo.undo),
    "collected": Command(unticked.collected),
    "tell": Command(tell.tell, editable=True),
    "phone": Command(contact.phone, MAKER + DRIVER, editable=True),
    # Makers
    "stock": Command(stock.stock, MAKER, editable=True),
    "home": Command(places.home, MAKER, editable=True),
    "address": Command(maker.address, MAKER, editable=True),
    "hours": Command(maker.hours, MAKER, editable=True),
    "away": Command(maker.away, MAKER, editable=True),
    # Drivers
    "available": Command(shifts.available, DRIVER, editable=True),
    "unavailable": Command(shifts.unavailable, DRIVER, editable=True),
    "shifts": Command(shifts.show, DRIVER),
    "weekly": Command(shifts.weekly, DRIVER, editable=True),
    "from": Command(places.starts_at, DRIVER, editable=True),
    "to": Command(places.ends_at, DRIVER, editable=True),
    "capacity": Command(shifts.capacity, DRIVER, editable=True),
    "travel": Command(vehicle.travel, DRIVER, editable=True),
    "route": Command(oversight.route, DRIVER + COORDINATOR),
    "confirm": Command(road.confirm, DRIVER),
    "go": Command(road.go, DRIVER),
    "next": Command(road.next_stop, DRIVER),
    "done": Command(road.done, DRIVER),
    "amount": Command(road.amount, DRIVER),
    "missed": Command(road.missed, DRIVER),
    "contact": Command(contact.contact, DRIVER),
    "knock": Command(contact.knock, DRIVER),
    "more": Command(road.more, DRIVER),
    "gpx": Command(road.gpx, DRIVER),
    "late": Command(road_changes.late, DRIVER),
    "drop": Command(road_changes.drop, DRIVER),
    "full": Command(road_changes.full, DRIVER),
    "unload": Command(vehicle.unload, DRIVER),
    "unloaded": Command(vehicle.unloaded, DRIVER),
    "finish": Command(road_changes.finish, DRIVER),
    "delivered": Command(road_changes.delivered, DRIVER),
    # Coordinators
    "status": Command(plans.status, COORDINATOR),
    "messages": Command(oversight.messages, COORDINATOR),
    "dismiss": Command(oversight.dismiss, COORDINATOR),
    "solve": Command(plans.solve, COORDINATOR),
    "send": Command(plans.send, COORDINATOR),
    "urgent": Command(plans.urgent, COORDINATOR),
    "pin": Command(plans.pin, COORDINATOR),
    "exclude": Command(plans.exclude, COORDINATOR),
    "include": Command(plans.include, COORDINATOR),
    "close": Command(closing.close, COORDINATOR),
    "open": Command(closing.reopen, COORDINATOR),
    "report": Command(plans.report, COORDINATOR),
    "photos": Command(plans.photos, COORDINATOR),
    "setup": Command(setup.checklist, COORDINATOR),
    "set": Command(settings.set_value, COORDINATOR, editable=True),
    "origin": Command(places.origin, COORDINATOR, editable=True),
    "destination": Command(places.destination, COORDINATOR, editable=True),
    "centre": Command(places.centre, COORDINATOR),
    "items": Command(items.items, COORDINATOR),
    "value": Command(items.value, COORDINATOR, editable=True),
    "need": Command(items.need, COORDINATOR, editable=True),
    "invite": Command(people.invite, COORDINATOR),
    "revoke": Command(people.revoke, COORDINATOR),
    "people": Command(people.show, COORDINATOR),
    "maker": Command(people.maker, COORDINATOR),
    "remove": Command(people.remove, COORDINATOR),
    "import": Command(sheets.import_sheet, COORDINATOR),
    "export": Command(sheets.export, COORDINATOR),
}
