"""All that the page shows, as JSON."""

from dataclasses import asdict
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from babel.dates import format_date
from sqlmodel import col, select

from bot.dispatch.unit_of_work import UnitOfWork
from bot.rehearsal.stage import ZONE
from bot.rehearsal.standin import Message, Phone
from bot.rehearsal.web import guide
from bot.rehearsal.web.director import Director
from storage.plans import Plan
from storage.queues import Job

Json = dict[str, Any]
_PLANNING = ("cutoff", "preview", "send")


def state(director: Director) -> Json:
    cast = director.cast
    busy = director.busy  # read first: a state that says "idle" must hold every reply
    with cast.transaction() as uow:
        step = guide.next_step(cast, director.crowd, uow)
        activity = _activity(uow) if busy else "idle"
    return {
        "run": cast.stage.api.url,  # tells a page left open that this is a new rehearsal
        "language": cast.language,
        "now": _when(uow.now, cast.language),
        "activity": activity,
        "step": asdict(step),
        "phones": {role: _phone(phone, cast.language) for role, phone in cast.phones.items()},
    }


def _activity(uow: UnitOfWork) -> str:
    if not uow.db.exec(select(Job.id).where(col(Job.kind).in_(_PLANNING))).first():
        return "working"
    return "planning" if uow.db.exec(select(Plan.id).limit(1)).first() else "first_plan"


def _phone(phone: Phone, language: str) -> Json:
    return {
        "name": phone.name,
        "messages": [_message(message, language) for message in phone.chat],
        "keys": [key._asdict() for row in phone.keyboard for key in row],
        "menu": list(phone.menu.items()),
        "toasts": phone.toasts,
    }


def _message(message: Message, language: str) -> Json:
    size = message.media["photo"][0] if message.photo else None
    return {
        "id": message.id,
        "mine": not message.from_bot,
        **_when(message.date, language),
        "edited": message.edited,
        "text": message.text,
        "entities": [entity._asdict() for entity in message.entities],
        "buttons": [[button._asdict() for button in row] for row in message.buttons],
        "photo": size and {"width": size["width"], "height": size["height"]},
        "document": message.document and {"name": message.file_name, "size": len(message.document)},
        "location": message.location,
        "venue": message.media.get("venue", {}).get("title"),
    }


def _when(moment: datetime, language: str) -> Json:
    local = moment.astimezone(ZoneInfo(ZONE))
    return {"day": format_date(local, "EEE d MMM", language), "time": f"{local:%H:%M}"}
