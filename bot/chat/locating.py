"""Turns a pin, coordinates, a link or an address into a checked place, asking when unsure."""

import re
from dataclasses import dataclass

from markupsafe import Markup

from bot.chat.translator import lines, paragraphs
from bot.chat.turn import Turn
from bot.chat.wording import links
from bot.delivery.outbox import Button
from bot.dispatch.refusal import Refusal
from bot.dispatch.text import NAME_LENGTH, one_line
from bot.roads.osrm.client import REFUSE_METRES, WARN_METRES
from bot.roads.places import Place, PlaceDoubt, km_between, looks_swapped, read_place

_ADDRESS_LENGTH = 200  # leaves room in the door notes for a pin's own name

# A name may follow plain coordinates or a link. "N" or "W" is a hemisphere, not a name.
_NAMED = re.compile(r"(-?\d+\.\d+, ?-?\d+\.\d+|https?://\S+) (?![NSEWO]$)([^\d°].*|\d+ *[^\W\d].*)")


@dataclass(frozen=True)
class Found:
    pair: tuple[float, float]
    name: str
    notes: str  # the address and door, when it was looked up
    far_from_road: bool


def near(turn: Turn) -> Place | None:
    settings = turn.uow.settings
    known = settings.origin or settings.destination
    return Place(*known) if known else None


def is_address(turn: Turn, text: str) -> bool:
    """For a maker who has a home, only a match down to the house number counts."""
    candidates = turn.services.atlas.look_up(text, near(turn)).candidates
    return any(candidate.exact or turn.person.home is None for candidate in candidates)


def is_place(turn: Turn, text: str) -> bool:
    candidates = turn.services.atlas.look_up(text, near(turn)).candidates
    return bool(candidates) or read_place(text, near(turn)) is not None


def is_far(turn: Turn, place: Place) -> bool:
    centre = near(turn)
    return centre is not None and km_between(place, centre) > turn.uow.settings.max_km


def locate(turn: Turn, command: str, text: str, *, anywhere: bool = False) -> Found | None:
    """None when it has asked something instead. The answer runs `command` again."""
    text = one_line(text)
    if not text:
        _ask_for_pin(turn, command, turn.tr(f"place.ask_{command.split()[0][1:]}"))
        return None
    named = _NAMED.fullmatch(text)
    where, name = (named[1], named[2][:NAME_LENGTH]) if named else (text, "")
    place = read_place(where, near(turn), expected=True)
    if isinstance(place, PlaceDoubt):
        _doubt(turn, command, place, name)
        return None
    if place is None:
        _look_up(turn, command, text)
        return None
    centre = near(turn)
    if centre and is_far(turn, place):
        if not turn.answer.get("confirmed") and looks_swapped(place, centre):
            _swapped(turn, command, place, name, anywhere=anywhere)
            return None
        if not anywhere:
            km, most = km_between(place, centre), turn.uow.settings.max_km
            raise Refusal(
                "too_far", distance=turn.tr.distance(1000 * km), most=turn.tr.distance(1000 * most)
            )
    fit = turn.services.atlas.fit(place, None if anywhere else centre)
    if fit in ("off_road", "unreachable"):
        raise Refusal(fit, distance=turn.tr.distance(REFUSE_METRES))
    door = turn.answer.get("door")
    notes = "" if door is None else ", ".join(filter(None, [name, door]))
    return Found((place.lat, place.lon), name, notes, fit == "far_from_road")


def confirm(
    turn: Turn, found: Found, key: str, more: str | None = None, *, first: bool = False
) -> None:
    """A first place was asked for with a keyboard. Only a message with no buttons hides that."""
    tr = turn.tr
    if turn.incoming.kind != "place":  # a pin already shows on a map
        turn.post.location(*found.pair)
    said = tr(key, place=link(found.name or tr.plain("place.this_spot"), found.pair))
    warning = (
        tr("place.far_from_road", distance=tr.distance(WARN_METRES))
        if found.far_from_road
        else None
    )
    turn.post.text(
        paragraphs(lines(said, warning), more),
        [] if first else [turn.undo_row()],
        hide_keyboard=True,
    )


def link(label: str, pair: tuple[float, float]) -> Markup:
    return links.anchor(label.strip(), links.map_of(pair))


def ask_for_location(turn: Turn, html: str) -> None:
    turn.post.text(html, ask_location=turn.tr.plain("button.share_location"))


def _ask_for_pin(turn: Turn, command: str, html: str) -> None:
    turn.prompt(command)
    how = "place.how_or_address" if turn.services.atlas.addresses else "place.how"
    ask_for_location(turn, lines(html, turn.tr(how)))


def _choice(label: str, command: str, place: Place, name: str) -> Button:
    return Button(label, f"{command} {place.lat:.7f},{place.lon:.7f} {name}")


def _doubt(turn: Turn, command: str, doubt: PlaceDoubt, name: str) -> None:
    why = turn.tr(f"place.{doubt.reason}")
    if doubt.guess is None:
        return _ask_for_pin(turn, command, why)
    turn.post.location(doubt.guess.lat, doubt.guess.lon)
    choice = _choice(turn.tr.plain("button.use_this"), command, doubt.guess, name)
    return turn.ask(lines(why, turn.tr("place.or_pin")), [choice], prompt=command)


def _swapped(turn: Turn, command: str, place: Place, name: str, *, anywhere: bool) -> None:
    right = Place(place.lon, place.lat)
    options = [right, place] if anywhere else [right]
    choices = [_choice(f"{p.lat:.5f}, {p.lon:.5f}", command, p, name) for p in options]
    turn.post.location(right.lat, right.lon)
    turn.ask(turn.tr("place.swapped"), choices, prompt=command, confirmed=True)


def _look_up(turn: Turn, command: str, text: str) -> None:
    found = turn.services.atlas.look_up(text, near(turn))
    candidates, door = found.candidates, found.door_notes
    exact = [candidate for candidate in candidates if candidate.exact]
    if not candidates:
        return _ask_for_pin(turn, command, turn.tr("place.not_found"))
    if not exact:
        turn.prompt(command, door=text[:_ADDRESS_LENGTH])
        return ask_for_location(turn, turn.tr("place.street_only", street=candidates[0].label))
    choices = [_choice(c.label, command, c.place, c.label) for c in exact]
    return turn.ask(turn.tr("place.which_address"), choices, prompt=command, door=door)
