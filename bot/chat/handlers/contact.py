"""How a driver reaches the maker of an open stop: their number, and a knock."""

import re

from markupsafe import Markup

from bot.chat import arguments, stops
from bot.chat.messages import copies
from bot.chat.translator import lines
from bot.chat.turn import Turn
from bot.chat.wording import routes
from bot.delivery.outbox import Keyboard
from bot.dispatch import neighbours, progress
from bot.dispatch.messages import addressing, limits
from bot.dispatch.messages.addressing import reachable
from bot.dispatch.operations import profile
from bot.dispatch.refusal import Refusal
from storage.relays import Relay
from storage.routes import Visit

_MOST_NEIGHBOURS = 5


def phone(turn: Turn, args: str) -> None:
    if not args:
        turn.prompt("/phone")
        return turn.say("contact.ask_phone")
    number = "" if arguments.keyword(args, "none") else " ".join(args.split())
    if number and not (
        re.fullmatch(r"\+?[0-9 ().-]{6,24}", number) and re.search(r"\d{2}", number)
    ):
        raise Refusal("bad_phone")
    profile.set_phone(turn.uow, turn.person, number)
    return turn.done("contact.phone_set" if number else "contact.phone_cleared", phone=number)


def contact(turn: Turn, args: str) -> None:
    """Shows how to reach a maker, and tells them nothing."""
    visit = stops.open_visit(turn, args)
    knocking = [turn.button("knock", f"/knock v{visit.id}")] if reachable(visit.maker) else []
    name = Markup("<b>{}</b>").format(turn.tr.name(visit.maker))
    _show_contact(turn, visit, lines(name, *_details(turn, visit)), [knocking])


def knock(turn: Turn, args: str) -> None:
    visit = stops.open_visit(turn, args)
    route, maker, name = visit.route, visit.maker, turn.tr.name(visit.maker)
    if route.over_at + progress.EARLY < turn.uow.now:
        raise Refusal("route_over")
    if progress.is_early(turn.uow, route) and reachable(maker):
        early = turn.tr("road.not_yet", day=route.day, time=route.departs_at)
        question = lines(early, turn.tr("contact.sure", name=name), *_details(turn, visit))
        if turn.asks_first("early", question, turn.button("knock", f"/knock v{visit.id}")):
            return
    said = lines(turn.tr(_send_knock(turn, visit), name=name), *_details(turn, visit))
    # A tap each, since a pin this near may still be across the street.
    others = [
        [turn.button("knock_too", f"/knock v{other.id}", name=turn.tr.name(other.maker))]
        for other in neighbours.following(visit)[:_MOST_NEIGHBOURS]
        if reachable(other.maker)
    ]
    _show_contact(turn, visit, lines(said, routes.also_here(turn, visit)), others)


def _send_knock(turn: Turn, visit: Visit) -> str:
    """Returns the key of what to tell the driver."""
    uow, to = turn.uow, addressing.of_visit(turn.uow, turn.person, visit)
    if to is None or not reachable(visit.maker):
        return "contact.no_telegram"
    if limits.must_wait_for(uow, turn.person, visit.maker):
        return "relay.wait_for"
    relay = Relay(sender_id=turn.person.id, at=uow.now, knock=True)
    uow.db.add(relay)
    uow.db.flush()
    copies.send(turn, relay, to)
    return "contact.knocked"


def _show_contact(turn: Turn, visit: Visit, text: Markup, first: Keyboard) -> None:
    write = [turn.button("write", f"/tell v{visit.id}")] if reachable(visit.maker) else []
    buttons = [*first, [*write, turn.button("back_to_stop", f"/next v{visit.id}")]]
    turn.post.text(text, buttons)


def _details(turn: Turn, visit: Visit) -> list[str | None]:
    maker = visit.maker
    if not progress.home_for_driver(turn.uow, visit):
        return []
    number = turn.tr("contact.phone" if maker.phone else "contact.no_phone", phone=maker.phone)
    return [number, f"@{maker.username}" if maker.username else None]
