"""Actions of actions.py, said in plain words and in three languages."""

from tests.simulation.actions import ON_THE_ROAD, one_of, say
from tests.simulation.meanings import NEXT_VISIT
from tests.simulation.story import DAY
from tests.simulation.town import DRIVERS, ITEMS, MAKERS, PEOPLE


def report(d):
    count = d.randint(2, 30)
    text = d.choice(["Hi! I've got {} {} ready, thanks", "hola, tengo {} {}", "ja tinc {} {} 🙂"])
    return say(text.format(count, ITEMS[0]), "report", d.who, {ITEMS[0]: count}, False)


def hours(d):
    start, end = d.choice([(9, 11), (10, 14), (17, 20)])
    text, when = d.choice(
        [("I'm only home from {} to {}", None), ("estoy en casa de {} a {}", NEXT_VISIT)]
    )
    return say(text.format(f"{start}:00", f"{end}:00"), "hours", when, ((start * 60, end * 60),))


def on_a_day(kind, *texts):
    def action(d):
        day = d.day()
        return say(d.choice(texts).format(d.name(day)), kind, day)

    return action


def away_until(d):
    last = d.today + d.randint(2, 4) * DAY
    return say(f"I'm away until {last:%A}", "away", d.today, last)


PLAIN_TALK = {
    "says what is ready": (MAKERS, 2, report),
    "says when they are in": (MAKERS, 1, hours),
    "says they are out": (
        MAKERS,
        1,
        on_a_day("away", "I won't be home {}", "{} no estaré en casa"),
    ),
    "says they are away": (MAKERS, 0.5, away_until),
    "says they cannot drive": (
        DRIVERS,
        1,
        on_a_day("withdraw", "sorry, I can't drive {}, my kid is ill", "{} no puc conduir"),
    ),
    "says they are off": (ON_THE_ROAD, 1, one_of("other", "setting off now", "ja surto")),
    "says how a stop went": (
        ON_THE_ROAD,
        2,
        one_of("tick", "picked up", "recogido", "nobody home"),
    ),
    "says the car is full": (ON_THE_ROAD, 0.5, one_of("hand back", "car is full", "me salto esta")),
    "says undo": (PEOPLE, 0.5, one_of("undo", "undo that", "deshaz eso")),
}
