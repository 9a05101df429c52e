"""What each kind of message means once the bot has confirmed it, and what each button says."""

import re
from collections.abc import Callable
from typing import NamedTuple

from tests.simulation import reading
from tests.simulation.facts import HORIZON
from tests.simulation.story import DAY, days


class Meaning(NamedTuple):
    confirmed_by: str  # a pattern in the reply
    changes: Callable = lambda said, *args: {}  # the facts that it sets
    clear: bool = False  # the bot may ask about it, but not turn it down


def _hours(said, weekday, stretches):
    weekdays = range(7) if weekday is None else [weekday]
    return {("hours", said.who, n): stretches for n in weekdays}


def _away(said, first=None, last=None):
    """With no day named, it is the one in the reply."""
    first = first or said.dates[0]
    return {("away", said.who, day): True for day in days(first, last or first)}


def _back(said):
    return {key: None for key in said.facts if key[:2] == ("away", said.who)}


def _offer(said, day, *shifts):
    """A shift that is not named stays, unless they chose otherwise or it overlaps a new one."""
    had = () if said.choice == "Instead" else said.facts.shifts(said.who, day)
    kept = [old for old in had if all(old[1] <= new[0] or new[1] <= old[0] for new in shifts)]
    return {("dated", said.who, day): (*kept, *shifts)}


def _series(said, first, shift, every=1):
    dates = days(first, first + HORIZON)[:: 7 * every]
    return {("series", said.who, day): (shift,) for day in dates} | _offer(said, first, shift)


def _no_series(said):
    return {key: None for key in said.facts if key[:2] == ("series", said.who)}


def _withdraw(said, first=None, last=None):
    first = first or said.dates[0]
    return {("dated", said.who, day): () for day in days(first, last or first)}


def _withdraw_all(said):
    dated = {key: None for key in said.facts if key[:2] == ("dated", said.who)}
    return _no_series(said) | dated


def _late(said):
    start, end = reading.minutes(re.search("You now leave.*", said.reply)[0])
    for day in (said.today, said.today + DAY):
        shifts = said.facts.shifts(said.who, day)
        if any(s[1] == end for s in shifts) and day in said.route_days:
            return {("dated", said.who, day): [(start, end) if s[1] == end else s for s in shifts]}
    return {}


def _set(kind):
    return lambda said, *args: {(kind, *args[:-1]): args[-1]}


MEANINGS = {
    "nothing": Meaning("(?!)"),
    "preview": Meaning("(?!)"),
    "undo": Meaning("↩️ Undone"),
    # Stock is kept in the model's ledger, and ticks are followed there.
    "report": Meaning("Ready: |You have nothing waiting", clear=True),
    "tick": Meaning("✅|✖️|back in the queue"),
    "hand back": Meaning("to another driver|to other drivers"),
    "other": Meaning(""),
    "send": Meaning(""),
    "hours": Meaning("Drivers (will|may) come", _hours, clear=True),
    "away": Meaning("No driver will come", _away),
    "back": Meaning("you can be visited again", _back),
    "home": Meaning(r"I will collect from|^#\d", _set("home"), clear=True),
    "offer": Meaning("You drive on", _offer),
    "series": Meaning("You drive on", _series),
    "no series": Meaning("Your shifts|no shifts coming", _no_series),
    "withdraw": Meaning("You are not driving", _withdraw),
    "withdraw all": Meaning("You are not driving|no shift to withdraw", _withdraw_all),
    "late": Meaning("You now leave", _late),
    "exclude": Meaning("is left out of plans|is back in plans", _set("excluded"), clear=True),
    "destination": Meaning("Drivers deliver to", _set("destination"), clear=True),
}


def of_button(label, text, today):
    """What someone means by tapping `label` under `text`."""
    dates = reading.dates(label, today) or reading.dates(text, today)
    if "Undo" in label:
        return ("undo",)
    if label == "I will not be in":
        return ("away", dates[0])
    if label == "I can't drive" or label.startswith("Withdraw"):
        return ("withdraw", *dates[:1])
    if re.fullmatch(f"{reading.DATE}, {reading.SPAN}", label):
        return ("offer", dates[0], reading.span(label))
    if label == "Every week":
        return ("series", dates[0], reading.span(text))
    kinds = (kind for pattern, kind in _BUTTONS.items() if re.match(pattern, label))
    return (next(kinds, "nothing"),)


_BUTTONS = {
    "✅ I'll drive|🚗 Start|✅ Delivered|Finish the rest": "other",
    "✅|Nobody home|Yes, collected|No, still here|Not collected|I collected them all": "tick",
    "Car is full|Hand them back|Drop stop": "hand back",
    "Stop weekly shifts": "no series",
    r"\d+ min": "late",
    "Send|Plan afresh": "send",
    "Preview|Mark urgent": "preview",
}
