"""A coordinator's checklist."""

from bot.chat.recipient import Recipient, to_coordinators
from bot.chat.translator import lines, paragraphs
from bot.chat.turn import Turn
from bot.dispatch.unit_of_work import UnitOfWork
from storage import community, people
from storage.people import Role


def welcome(turn: Turn) -> None:
    checklist(turn, "", lead=turn.tr("welcome.coordinator"))


def checklist(recipient: Recipient, args: str, lead: str | None = None) -> None:
    uow, tr, steps = recipient.uow, recipient.tr, _steps(recipient.uow)
    listing = lines(
        *(
            f"✅ {label}" if done else f"⬜ {label}: {command}"
            for step, (command, done) in steps.items()
            if (label := tr.plain(f"setup.{step}"))
        )
    )
    to_do = [
        [recipient.button(f"setup_{s}", command)]
        for s, (command, done) in steps.items()
        if not done
    ]
    ending = tr(
        "setup.then" if to_do else "setup.ready",
        cutoff=tr.clock(uow.settings.cutoff),
        zone=uow.zone.key,
    )
    ready = [[recipient.button("status", "/status"), recipient.button("preview", "/solve")]]
    if not to_do:
        community.first_time(uow.db, "ready", uow.now)
    recipient.post.text(paragraphs(lead, listing, ending), to_do or ready)


def announce_if_ready(uow: UnitOfWork) -> None:
    ready = all(done for _, done in _steps(uow).values())
    if ready and community.first_time(uow.db, "ready", uow.now):
        for recipient in to_coordinators(uow):
            checklist(recipient, "")


def _steps(uow: UnitOfWork) -> dict[str, tuple[str, bool]]:
    return {
        "origin": ("/origin", uow.settings.origin is not None),
        "destination": ("/destination", uow.settings.destination is not None),
        "makers": ("/invite maker", people.any_with_role(uow.db, Role.MAKER)),
        "drivers": ("/invite driver", people.any_with_role(uow.db, Role.DRIVER)),
    }
