"""Stories written out in full, with the same gestures and meanings as the dice give."""

from datetime import date, timedelta

from tests.simulation.actions import say
from tests.simulation.story import DAY, Step, Story, moment
from tests.simulation.town import BOT, ITEMS

SUN, MON, TUE, WED = (date(2026, 12, 20) + n * DAY for n in range(4))
UNDO = say("/undo", "undo")
SLOW_SOLVE = (BOT, ("slow",))


def story(*rows):
    """A row is a day and a time, or else who does what, ten seconds after the row before."""
    steps, now = [], moment(SUN, 15 * 60)
    for first, second in rows:
        if isinstance(first, date):
            hour, minute = map(int, second.split(":"))
            now = moment(first, hour * 60 + minute)
            steps.append(Step(now, BOT, "wait"))
        else:
            now += timedelta(seconds=10)
            steps.append(Step(now, first, *second))
    return Story(SUN, steps)


def has(maker, count, item=ITEMS[0], adds=False):
    return maker, say(f"{'+' * adds}{count} {item}", "report", maker, {item: count}, adds)


def offers(driver, day, start, end):
    text = f"{day.day} {day:%b} {start:02}:00-{end % 24:02}:00"
    return driver, say(text, "offer", day, (start * 60, end * 60))


def writes(who, text, *means):
    return who, say(text, *means)


def taps(who, label, newer=0):
    return who, ("tap", (label, newer))
