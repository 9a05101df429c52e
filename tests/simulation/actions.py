"""Everything that people do. A row gives who, how often, and how to make the step from dice."""

from tests.simulation import vehicles
from tests.simulation.story import DAY
from tests.simulation.town import BOSS, BOT, DESTINATIONS, DRIVERS, HOMES, ITEMS, MAKERS, PEOPLE

ON_THE_ROAD = "drivers who have stops"
_SHIFTS = [(9, 10), (9, 10), (9, 11), (9, 13), (8, 11), (10, 12), (16, 19)]
_ODD_SHIFTS = [(22, 26), (1, 5), (23, 24)]  # over midnight, and over a clock change
_HOURS = [((9, 11),), ((10, 14),), ((17, 20),), ((8, 12),), ((9, 11), (16, 19))]


def say(text, *means):
    return "say", (text,), means or ("nothing",)


def report(d, maker=None, lead=""):
    """A total, an addition, none left, or one item for the other."""
    item, other = d.sample(ITEMS, 2) if d.random() < 0.4 else ITEMS
    count = d.randint(2, 30)
    counts = d.choices([{item: count}, {item: 0}, {item: 0, other: count}], [8, 1, 1])[0]
    adds = all(counts.values()) and d.random() < 0.25
    text = ", ".join(f"{'+' * adds}{n} {name}" for name, n in counts.items())
    return say(lead + text, "report", maker or d.who, counts, adds)


def hours(d, day=None):
    stretches = d.choice(_HOURS)
    text = f"/hours {f'{day:%A} ' if day else ''}{_spans(stretches)}"
    return say(text, "hours", day and day.weekday(), _minutes(stretches))


def hours_on_a_date(d):
    day, stretches = d.today + DAY, d.choice(_HOURS)
    return say(f"/hours {_date(day)} {_spans(stretches)}", "hours", day, _minutes(stretches))


def offer(d, choices=_SHIFTS, count=1, day=None):
    day, shifts = day or d.day(), sorted(d.sample(choices, count))
    return say(f"{d.name(day)} {_spans(shifts)}", "offer", day, *_minutes(shifts))


def second_shift(d):
    booked = [day for day in (d.today, d.today + DAY) if d.facts.shifts(d.who, day)]
    return booked and offer(d, [(7, 9), (13, 15), (16, 19), (22, 26)], day=d.choice(booked))


def series(d):
    """Weekly or fortnightly, perhaps with a first or a last date."""
    day, shifts = d.today + d.randint(1, 3) * DAY, [d.choice(_SHIFTS)]
    every, last = d.choice([1, 1, 2]), d.choice([None, None, day + 8 * DAY])
    text = f"every {'other ' * (every - 1)}{day:%A} {_spans(shifts)}"
    if d.random() < 0.25:
        day, last = day + 7 * DAY, last and last + 7 * DAY
        text += f" starting {_date(day)}"
    text += f" until {_date(last)}" if last else ""
    return say(text, "series", day, *_minutes(shifts), every, last)


def on_a_day(d, command, kind):
    day = d.day()
    return say(f"{command} {d.name(day)}", kind, day)


def until(d, command, kind):
    last = d.today + d.randint(2, 4) * DAY
    return say(f"{command} until {_date(last)}", kind, d.today, last)


def some_days(d, command, kind):
    first = d.day()
    last = first + d.choice([0, 0, 1, 2]) * DAY
    named = _date(first) if first == last else f"from {_date(first)} to {_date(last)}"
    return say(f"{command} {named}", kind, first, last)


def reopen(d):
    closed = [key[1] for key, on in d.facts.items() if on and key[0] == "closed"]
    day = max([d.today, *closed])
    return say(f"/open {d.name(day)}", "open", day, day)


def setting(d):
    name = d.choice(["unticked", "settle_hours"])
    value = d.choice(["queue", "collected"] if name == "unticked" else [2, 12, 48])
    return say(f"/set {name} {value}", "set", name, value)


def capacity(d):
    most = d.choice([None, 15, 40])
    return say(f"/capacity {most or 'none'}", "capacity", d.who, most)


def forward(d):
    return "forward", *report(d)[1:]


def move(d, maker=None, lead="/home"):
    home = d.choice(HOMES[maker or d.who])
    return say("{} {},{}".format(lead, *home), "home", maker or d.who, home)


def pin(d):
    home = d.choice(HOMES[d.who])
    return "pin", (home, d.choice(["plain", "live", "forwarded", "rough"])), ("home", d.who, home)


def amount(d):
    counts = {ITEMS[0]: d.choice([3, 12, 1000])}
    return say(f"/done {d.randint(1, 2)} {counts[ITEMS[0]]} {ITEMS[0]}", "tick", counts)


def for_a_maker(d, action):
    maker = d.choice(MAKERS)
    return action(d, maker, f"/maker {maker}: ")


def exclude(d):
    out = [name for name in PEOPLE if d.facts.get(("excluded", name))]
    name = d.choice(out or PEOPLE[1:])
    return say(f"/{'include' if out else 'exclude'} {name}", "exclude", name, not out)


def destination(d):
    place = d.choice(DESTINATIONS)
    return say("/destination {},{} the centre".format(*place), "destination", place)


def edit(d):
    """A change of mind about a report, hours or a shift."""
    redo = {"report": report, "hours": hours, "offer": offer}
    if old := d.own_message(*redo):
        _, (text,), means = redo[old.means[0]](d.as_of(old))
        return "edit", (old.args[-1], text), means if text != old.args[-1] else ("nothing",)
    return None


def empty_edit(d):
    old = d.own_message()
    return old and ("edit", (old.args[-1], old.args[-1]), ("nothing",))


def one_of(kind, *texts):
    return lambda d: say(d.choice(texts), kind)


ACTIONS = {
    "report": (MAKERS, 10, report),
    "hours": (MAKERS, 2, hours),
    "hours on a weekday": (MAKERS, 1, lambda d: hours(d, d.today + DAY)),
    "hours on a date": (MAKERS, 1, hours_on_a_date),
    "any hours": (MAKERS, 1, lambda d: say("/hours none", "hours", None, ())),
    "away": (MAKERS, 2, lambda d: on_a_day(d, "/away", "away")),
    "away next time": (MAKERS, 1, one_of("away", "/away")),
    "away until": (MAKERS, 1, lambda d: until(d, "/away", "away")),
    "away for days": (MAKERS, 1, lambda d: some_days(d, "/away", "away")),
    "back": (MAKERS, 1, one_of("back", "/away no")),
    "back for a day": (MAKERS, 1, lambda d: on_a_day(d, "/away no", "back")),
    "forward": (MAKERS, 0.5, forward),
    "move": (MAKERS, 2, move),
    "pin": (MAKERS, 1, pin),
    "door notes": (
        MAKERS,
        1,
        lambda d: say(f"/address code of {d.who} {d.randint(1, 9)}", "other"),
    ),
    "answer for a stop": (MAKERS, 1, one_of("tick", "/collected yes", "/collected no")),
    "maker looks": (MAKERS, 1, one_of("nothing", "/stock", "/collected", "thanks!")),
    "message": (PEOPLE[1:], 1, one_of("message", "/tell ring twice")),
    "swipe-reply": (PEOPLE[1:], 1, lambda d: ("reply", ("Sorry, I can't",), ("message",))),
    "offer": (DRIVERS, 5, offer),
    "offer at night": (DRIVERS, 1, lambda d: offer(d, _ODD_SHIFTS)),
    "offer two": (DRIVERS, 1, lambda d: offer(d, [(8, 10), (16, 19)], 2)),
    "second shift": (DRIVERS, 2, second_shift),
    "series": (DRIVERS, 2, series),
    "capacity": (DRIVERS, 0.3, capacity),
    "no series": (DRIVERS, 0.5, one_of("no series", "/weekly no")),
    "withdraw": (
        DRIVERS,
        2,
        lambda d: on_a_day(d, d.choice(["/unavailable", "I can't"]), "withdraw"),
    ),
    "withdraw next": (ON_THE_ROAD, 1, one_of("withdraw one", "/unavailable", "Sorry, I can't")),
    "withdraw until": (DRIVERS, 0.5, lambda d: until(d, "/unavailable", "withdraw")),
    "withdraw all": (DRIVERS, 0.5, one_of("withdraw all", "/unavailable all")),
    "driver looks": (DRIVERS, 2, one_of("nothing", "/route", "/next", "/shifts", "/collected")),
    "contact": (ON_THE_ROAD, 1, one_of("nothing", "/contact")),
    "knock": (ON_THE_ROAD, 0.5, one_of("message", "/knock")),
    "go": (ON_THE_ROAD, 3, one_of("other", "/go", "/go", "/confirm", "/delivered")),
    "tick": (ON_THE_ROAD, 5, one_of("tick", "/done", "/done", "/done 2", "/missed", "/finish all")),
    "another amount": (ON_THE_ROAD, 1, amount),
    "hand back": (ON_THE_ROAD, 2, one_of("hand back", "/drop 1", "/drop 2", "/full")),
    "late": (ON_THE_ROAD, 1, one_of("late", "/late 20", "/late 45")),
    "deliver": (DRIVERS, 1, one_of("other", "/delivered")),
    "preview": ([BOSS], 1, one_of("preview", "/solve", "/solve today", "/status")),
    "send": ([BOSS], 2, one_of("send", "/send", "/solve send", "/solve send today")),
    "pin a stop": (
        [BOSS],
        1,
        lambda d: say(f"/pin {d.choice(MAKERS)}, {d.choice(DRIVERS)}", "preview"),
    ),
    "urgent": ([BOSS], 1, lambda d: say(f"/urgent {d.choice(MAKERS)}", "preview")),
    "exclude": ([BOSS], 1, exclude),
    "report for a maker": ([BOSS], 1, lambda d: for_a_maker(d, report)),
    "move a maker": ([BOSS], 0.5, lambda d: for_a_maker(d, move)),
    "destination": ([BOSS], 0.5, destination),
    "close": ([BOSS], 1, lambda d: some_days(d, "/close", "close")),
    "open": ([BOSS], 1, reopen),
    "coordinator looks": ([BOSS], 1, one_of("nothing", "/collected", "/collected", "/close")),
    "setting": ([BOSS], 0.7, setting),
    "undo": (PEOPLE, 2, one_of("undo", "/undo")),
    "new button": (PEOPLE, 6, lambda d: d.button(among=2)),
    "old button": (PEOPLE, 5, lambda d: d.button()),
    "edit": (PEOPLE[1:], 2, edit),
    "empty edit": (PEOPLE, 2, empty_edit),
    "restart": ([BOT], 1, lambda d: ("restart", (), ("nothing",))),
    "slow solve": ([BOT], 1, lambda d: ("slow", (), ("nothing",))),
    **vehicles.actions(say, offer, ON_THE_ROAD),
}


def _date(day):
    return f"{day.day} {day:%b}"


def _spans(stretches):
    return " and ".join(f"{start:02}:00-{end % 24:02}:00" for start, end in stretches)


def _minutes(stretches):
    return tuple((start * 60, end * 60) for start, end in stretches)
