"""Following a route: one card for each stop, and one tap to tick it off."""

import re

from markupsafe import Markup

from bot.chat import arguments
from bot.chat.reading.quantities import Amount, Doubt, Understood, read_quantities
from bot.chat.turn import Turn
from bot.chat.voice import lines
from bot.chat.wording import cards, routes
from bot.delivery.outbox import Button
from bot.dispatch import catalogue, progress, stock
from bot.dispatch.refusal import Refusal
from storage import queues
from storage.columns import Counts
from storage.routes import Route, State, Visit

_EXACT = re.compile(r"(\w+):(\d{1,7})")  # how a button states amounts


def own_route(turn: Turn, args: str = "") -> Route:
    """The route that a button names, or else their current one."""
    route_id = arguments.row_id(args, "r")
    route = (
        turn.desk.db.get(Route, route_id) if route_id else progress.current(turn.desk, turn.person)
    )
    if route is None or route.driver_id != turn.person.id or not turn.person.is_driver:
        raise Refusal("no_route")
    if not route.stops:
        raise Refusal("route_gone")
    return route


def own_visit(turn: Turn, word: str) -> Visit:
    """The stop that a button names, or the one with that number, or else the next."""
    if (visit_id := arguments.row_id(word, "v")) is not None:
        visit = turn.desk.db.get(Visit, visit_id)
        if visit is None or visit.route.driver_id != turn.person.id:
            raise Refusal("old_button")
        return visit
    route = own_route(turn)
    if not word:
        if not route.open:
            raise Refusal("all_ticked")
        return route.open[0]
    number = arguments.whole(word.strip("#.:,"))
    if visit := next((visit for visit in route.stops if visit.number == number), None):
        return visit
    raise Refusal("no_such_stop", word=word[:20])


def open_visit(turn: Turn, word: str) -> Visit:
    visit = own_visit(turn, word)
    if visit.state != State.OPEN:
        raise Refusal(f"stop_{visit.state}", number=visit.number)
    return visit


def show_card(
    turn: Turn, route: Route, lead: str | None = None, *, visit: Visit | None = None, undo: str = ""
) -> None:
    turn.post.text(*cards.card(turn, route, lead, visit=visit, undo=undo))


def route(turn: Turn, args: str) -> None:
    found = progress.to_show(turn.desk, turn.person)
    if found is None:
        raise Refusal("no_route")
    turn.post.text(*routes.message(turn, found))


def confirm(turn: Turn, args: str) -> None:
    found = own_route(turn, args) if args else progress.to_show(turn.desk, turn.person)
    if found is None:
        raise Refusal("no_route")
    found.confirmed_at = found.confirmed_at or turn.at
    buttons = [[turn.button("start", f"/go r{found.id}")]]
    turn.say("road.confirmed", buttons, day=found.day, time=found.departs_at)


def go(turn: Turn, args: str) -> None:
    found = own_route(turn, args)
    progress.start(turn.desk, found, turn.at)
    show_card(turn, found)


def next_stop(turn: Turn, args: str) -> None:
    visit = open_visit(turn, args) if args else None
    show_card(turn, visit.route if visit else own_route(turn), visit=visit)


def done(turn: Turn, args: str) -> None:
    word, quantities = _stop_and_quantities(turn, args)
    visit = open_visit(turn, word)
    collected = _collected(turn, visit, quantities) if quantities else progress.to_collect(visit)
    if collected is not None:
        _tick(turn, visit, collected)


def missed(turn: Turn, args: str) -> None:
    _tick(turn, open_visit(turn, args), {})


def amount(turn: Turn, args: str) -> None:
    visit = open_visit(turn, args)
    turn.prompt(f"/done v{visit.id}")
    planned = turn.voice.counts(progress.to_collect(visit))
    turn.say("road.ask_amount", name=turn.voice.name(visit.maker), planned=planned)


def more(turn: Turn, args: str) -> None:
    turn.post.text(*cards.more(turn, own_route(turn, args)))


def gpx(turn: Turn, args: str) -> None:
    found = own_route(turn, args) if args else progress.to_show(turn.desk, turn.person)
    if found is None or not found.open:
        raise Refusal("no_route")
    queues.add_job(turn.desk.db, "gpx", turn.person.id, route=found.id)


def photo_received(turn: Turn) -> bool:
    """A driver's photo is proof for the stop they ticked last, or else the one they are at."""
    found = progress.current(turn.desk, turn.person) if turn.person.is_driver else None
    if found is None or turn.incoming.file is None:
        return False
    if turn.person.is_maker and turn.incoming.text and not found.under_way:
        return False  # a maker's report with a picture
    visit = found.ticked[-1] if found.ticked else found.open[0]
    visit.photo = turn.incoming.file.id
    turn.say("road.photo_saved", number=visit.number, name=turn.voice.name(visit.maker))
    return True


def _tick(turn: Turn, visit: Visit, collected: Counts) -> None:
    voice, name = turn.voice, turn.voice.name(visit.maker)
    short = stock.less(progress.to_collect(visit), collected)
    progress.tick(turn.desk, visit, collected, turn.at)
    said: Markup = voice("road.missed", number=visit.number, name=name)
    if collected:
        said = lines(
            voice("road.done", number=visit.number, name=name, amounts=voice.counts(collected)),
            voice("road.left_behind", amounts=voice.counts(short)) if short else None,
        )
    show_card(turn, visit.route, said, undo=f"/undo v{visit.id}")
    turn.clear_tapped_buttons()


def _stop_and_quantities(turn: Turn, args: str) -> tuple[str, str]:
    """In "3 12 shields" the 3 is a stop. In "3 shields" it is not."""
    word, rest = arguments.first_word(args)
    if not re.fullmatch(r"v\d+|#?\d+[.:,]?", word):
        return "", args
    if word.isdigit() and rest and not re.match(r"[\d+-]", rest):
        whole = read_quantities(args, catalogue.vocabulary(turn.desk))
        alone = read_quantities(rest, catalogue.vocabulary(turn.desk))
        if isinstance(whole, Understood) or not isinstance(alone, Understood):
            return "", args
    return word, rest


def _collected(turn: Turn, visit: Visit, text: str) -> Counts | None:
    """What is named is all that was collected. None after asking."""
    planned, known = progress.to_collect(visit), catalogue.vocabulary(turn.desk)
    if turn.answer and all(_EXACT.fullmatch(word) for word in text.split()):
        return {item: int(n) for item, n in _EXACT.findall(text) if int(n) and item in known}
    if (count := arguments.whole(text)) is not None and (count == 0 or len(planned) == 1):
        return dict.fromkeys(planned, count) if count else {}
    reading = read_quantities(text, known)
    if isinstance(reading, Understood):
        return _counts(planned, reading.amounts)
    guesses = [_counts(planned, g) for g in reading.guesses] if isinstance(reading, Doubt) else []
    choices = [
        Button(
            turn.voice.counts(c), f"/done v{visit.id} " + " ".join(f"{i}:{n}" for i, n in c.items())
        )
        for c in guesses
        if c
    ]
    text = turn.voice("road.amount_unread", planned=turn.voice.counts(planned))
    turn.ask(text, choices, prompt=f"/done v{visit.id}")
    return None


def _counts(planned: Counts, amounts: tuple[Amount, ...]) -> Counts:
    """ "5 more" and "0 shields" speak of the planned amounts, so they keep the rest."""
    relative = all(amount.add or not amount.count for amount in amounts)
    counts = dict(planned) if relative else {}
    for a in amounts:
        counts[a.item] = planned.get(a.item, 0) + a.count if a.add else a.count
    return {item: count for item, count in counts.items() if count > 0}
