"""What coordinators look into: members' unanswered messages, and a driver's route."""

from bot.chat import arguments
from bot.chat.handlers import road
from bot.chat.turn import Turn
from bot.dispatch.messages import answering
from bot.dispatch.refusal import Refusal
from storage import queues
from storage.people import Role
from storage.relays import Audience, Relay


def messages(turn: Turn, args: str) -> None:
    """A name brings that person's messages with all their attachments."""
    sender = arguments.person(turn, args, "/messages {}") if args else None
    if sender or not args:
        queues.add_job(turn.uow.db, "messages", turn.person.id, sender=sender and sender.id)


def dismiss(turn: Turn, args: str) -> None:
    if not args:
        return turn.say("relay.dismiss_how", [[turn.button("messages", "/messages")]])
    if number := arguments.row_id(args, "m"):
        relay = turn.uow.db.get(Relay, number)
        if relay is None or relay.audience != Audience.COORDINATORS:
            raise Refusal("old_button")
        count = answering.dismiss(turn.uow, relay.sender_id, relay)
    elif sender := arguments.person(turn, args, "/dismiss {}"):
        count = answering.dismiss(turn.uow, sender.id)
    else:
        return None
    return turn.done("relay.dismissed" if count else "relay.not_listed", count=count)


def route(turn: Turn, args: str) -> None:
    """A driver's own, unless a coordinator gives a name."""
    person = turn.person
    named = person.is_coordinator and args and not arguments.row_id(args, "r")
    if person.is_driver and not named:
        road.route(turn, args)
    elif not named:
        turn.say("relay.whose_route")
    elif driver := arguments.person(turn, args, "/route {}", Role.DRIVER):
        queues.add_job(turn.uow.db, "route_of", person.id, driver=driver.id)
