"""What each kind of message means once the bot has confirmed it, and what each button says."""

import re
from collections.abc import Callable
from typing import NamedTuple

from tests.simulation import reading, vehicles
from tests.simulation.facts import HORIZON, joined
from tests.simulation.story import DAY, days

NEXT_VISIT = "next visit"  # hours with no day, and no word that makes them a habit
_SHIFTS = ("dated", "series")


class Meaning(NamedTuple):
    confirmed_by: str  # a pattern in the reply
    changes: Callable = lambda said, *args: {}  # the facts that it sets
    clear: bool = False  # the bot may ask about it, but not turn it down


def _hours(said, weekday, stretches):
    """A weekday's own hours outlast new usual ones, but not "any time"."""
    if weekday == NEXT_VISIT:
        near = (day for day in said.visit_days if day in (said.today, said.today + DAY))
        weekday = next((day for day in near if day in said.dates), None)
    cleared = {} if stretches else {k: None for k in said.facts if k[:2] == ("hours", said.who)}
    return cleared | {("hours", said.who, weekday): stretches}


def _away(said, first=None, last=None):
    """With no day named, it is the one in the reply."""
    first = first or said.dates[0]
    return {("away", said.who, day): True for day in days(first, last or first)}


def _back(said, day=None):
    own = [key for key in said.facts if key[:2] == ("away", said.who)]
    return {key: None for key in own if day in (None, key[2])}


def _closing(closed):
    return lambda said, first, last: {("closed", day): closed for day in days(first, last)}


def _with(said, had, shifts, as_well):
    """A shift that is not named stays, unless they chose otherwise or it overlaps a new one."""
    if as_well or "As well" in said.choices:
        return joined([*had, *shifts])
    apart = [old for old in had if all(old[1] <= new[0] or new[1] <= old[0] for new in shifts)]
    return (*(() if said.choices else apart), *shifts)


def _offer(said, day, *shifts, as_well=False):
    now = _with(said, said.facts.shifts(said.who, day), shifts, as_well)
    return {("dated", said.who, day): now, ("off", said.who, day): None}


def _series(said, first, shift, every=1, last=None):
    """Unless it is as well, it replaces a series that it meets, for as long as it lasts."""
    keys = [("series", said.who, day) for day in days(first, last or first + HORIZON)[::7]]
    met = {old for key in keys[::every] for old in said.facts.get(key) or ()}
    if "As well" in said.choices or said.tapped:
        met = {old for old in met if old[0] < shift[1] and shift[0] < old[1]}
    changes = {key: tuple(s for s in said.facts.get(key) or () if s not in met) for key in keys}
    changes |= {key: (*changes[key], shift) for key in keys[::every]}
    if said.facts.get(("dated", said.who, first)):
        return changes | _offer(said, first, shift, as_well=said.tapped)
    return changes | {("off", said.who, first): "still not driving" in said.reply}


def _no_series(said):
    """A shift whose route is out stays."""
    kept = {("dated", said.who, day): said.facts.shifts(said.who, day) for day in said.route_days}
    return kept | {key: None for key in said.facts if key[:2] == ("series", said.who)}


def _withdraw(said, first, last=None):
    """In the small hours, "today" takes in a shift from last night, if the reply says so."""
    named, eve = days(first, last or first), said.today - DAY
    if said.today in named and said.dates[:1] == [eve]:
        named.append(eve)
    gone = {("dated", said.who, day): None for day in named}
    return gone | {("off", said.who, day): True for day in named}


def _withdraw_one(said, day=None):
    """The reply says which of that day's shifts are left."""
    day, stated = day or said.dates[0], re.findall("you now drive (.*)", said.reply)
    ends = [reading.span(words)[1] % 1440 for words in stated]
    left = tuple(s for s in said.facts.shifts(said.who, day) if s[1] % 1440 in ends)
    return {("dated", said.who, day): left} if left else _withdraw(said, day)


def _withdraw_all(said):
    own = (key for key in said.facts if key[0] in _SHIFTS and key[1] == said.who)
    named = reading.runs(said.reply, said.today)
    return dict.fromkeys(own) | {("off", said.who, day): True for day in named}


def _late(said):
    """The route that ends when the reply says."""
    start, end = reading.minutes(re.search("You now leave.*", said.reply)[0])
    day = said.retimed or said.today
    shifts = said.facts.shifts(said.who, day)
    later = [(s[1] - (end - start) % 1440, s[1]) if s[1] % 1440 == end else s for s in shifts]
    return {("dated", said.who, day): tuple(later)} if said.retimed else {}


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
    "message": Meaning("Sent to|I have told"),
    "send": Meaning(""),
    "hours": Meaning("Drivers (will|may) come", _hours, clear=True),
    "away": Meaning("No driver will come", _away),
    "away and off": Meaning(
        "No driver will come|You are not driving",
        lambda said, *span: _away(said, *span) | _withdraw(said, *span),
    ),
    "back": Meaning("you can be visited again|You are away", _back),
    "home": Meaning(r"I will collect from|^#\d", _set("home"), clear=True),
    "offer": Meaning("You drive on", _offer),
    "series": Meaning("You drive on|Every ", _series),
    "no series": Meaning("Your shifts|no shifts coming", _no_series),
    "withdraw": Meaning("You are not driving", _withdraw),
    "withdraw one": Meaning("You are not driving|you now drive", _withdraw_one),
    "withdraw all": Meaning("You are not driving|no shift to withdraw|is stopped", _withdraw_all),
    "capacity": Meaning("carry at most|no limit", _set("capacity"), clear=True),
    "close": Meaning("Closed: ", _closing(True), clear=True),
    "open": Meaning("Open again: ", _closing(None)),
    "set": Meaning("", lambda said, name, value: {(name,): value}),
    "late": Meaning("You now leave", _late),
    "exclude": Meaning("is left out of plans|is back in plans", _set("excluded"), clear=True),
    "destination": Meaning("Drivers deliver to", _set("destination"), clear=True),
}


def of_button(who, label, text, today):
    """What someone means by tapping `label` under `text`."""
    dates = reading.dates(label, today) or reading.dates(text, today)
    if "Undo" in label:
        return ("undo",)
    if label.startswith("I have room"):
        return ("other",)
    if kind := _FOR_DAYS.get(label.partition(":")[0]) if ": " in label else None:
        return (kind, dates[0], dates[-1])
    if label.startswith("I have "):
        return ("report", who, reading.amounts(label), False)
    if label == "Leave this driver out":
        return ("exclude", re.search(r"(\w+) was to set off", text)[1], True)
    if label == "I will not be in":
        return ("away", dates[0])
    if label == "I can't drive" or label.startswith("Withdraw"):
        whole_day = "Can you drive" in text
        return ("withdraw" if whole_day else "withdraw one", *dates[:1])
    if label.startswith("Open "):
        return ("open", dates[0], dates[-1])
    if re.fullmatch(f"{reading.DATE}, {reading.SPAN}", label):
        return ("offer", dates[0], reading.span(label))
    if label.startswith("At home: ") and reading.dates(label, today):
        spans = re.findall(reading.SPAN, label.replace("23:59", "24:00"))  # the end of the day
        return ("hours", dates[0], tuple(map(reading.span, spans)))
    if label == "Every week":
        return ("series", dates[0], reading.span(text))
    if re.match(r"✅ \w+: collected ", label):
        return ("tick", reading.amounts(label))
    kinds = (kind for pattern, kind in _BUTTONS.items() if re.match(pattern, label))
    return (next(kinds, "nothing"),)


_FOR_DAYS = {"I can't drive": "withdraw", "No collection": "away"}
_BUTTONS = {
    "✅ I'll drive|🚗 Start|✅ Delivered|Finish the rest|.* reminders": "other",
    "✅|Nobody home|Yes, collected|No, still here|No(t|ne) collected|I collected ": "tick",
    "Car is full|Hand (it|them) back|Drop stop|Only skip stop": "hand back",
    "Skip my next collection": "away",
    "I can't go on": "withdraw one",
    "🔔|Send to ": "message",
    "Stop weekly shifts": "no series",
    r"\d+ min": "late",
    "Send|Plan afresh": "send",
    "Preview|Mark urgent": "preview",
    **vehicles.BUTTONS,
}
