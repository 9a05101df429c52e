"""Short stories of faults that the simulation found. Every invariant is checked at each step."""

import pytest

from tests.simulation import search
from tests.simulation.script import (
    MON,
    SLOW_SOLVE,
    SUN,
    TUE,
    UNDO,
    WED,
    has,
    offers,
    story,
    taps,
    writes,
)

ANA_IS_DUE_ON_MONDAY = [has("Ana", 10), offers("Dani", MON, 9, 13), (SUN, "20:05")]

STORIES = {
    "a stop is collected, called off, ticked, and the tick undone": [
        *ANA_IS_DUE_ON_MONDAY,
        (MON, "09:00"),
        writes("Dani", "/go", "other"),
        (MON, "09:20"),
        writes("Ana", "/away today", "away", MON),
        taps("Dani", "✅ Collected"),
        taps("Dani", "Yes, it is collected"),
        ("Dani", UNDO),
    ],
    "one very late tick does not make every stop too long": [
        *ANA_IS_DUE_ON_MONDAY,
        (MON, "08:55"),
        writes("Dani", "/go", "other"),
        (MON, "16:20"),
        writes("Dani", "/done", "tick"),
        has("Bea", 5),
        offers("Hugo", TUE, 9, 11),
        (MON, "20:05"),
    ],
    "a shift offered during the cutoff's solve is used": [
        has("Ana", 10),
        writes("Ana", "/hours 16-19", "hours", None, ((960, 1140),)),
        offers("Dani", MON, 9, 10),
        (SUN, "19:59"),
        SLOW_SOLVE,
        (SUN, "20:01"),
        offers("Dani", MON, 16, 19),
        taps("Dani", "As well"),
        (SUN, "20:05"),
    ],
    "undoing a report takes off the stop that only it called for": [
        *ANA_IS_DUE_ON_MONDAY,
        (MON, "15:00"),
        offers("Hugo", TUE, 9, 13),
        (MON, "20:05"),
        has("Ana", 9, adds=True),
        ("Ana", UNDO),
    ],
    "undoing a collection brings back the earlier stop that it settled": [
        *ANA_IS_DUE_ON_MONDAY,
        (MON, "15:00"),
        has("Ana", 9, adds=True),
        offers("Hugo", TUE, 9, 13),
        (TUE, "09:10"),
        writes("Hugo", "/done", "tick"),
        ("Hugo", UNDO),
    ],
    "a maker who is back hears of a day with no drivers": [
        writes("Ana", "/away 21 Dec", "away", MON),
        has("Ana", 10),
        (MON, "20:05"),
    ],
    "undoing a late start names the stops that went to others": [
        *(has(name, 10) for name in ("Ana", "Bea")),
        offers("Dani", MON, 9, 10),
        (SUN, "20:05"),
        offers("Hugo", MON, 16, 19),
        writes("Dani", "/late 30", "late"),
        ("Dani", UNDO),
    ],
    "a visit after midnight is called off by the date that was promised": [
        has("Ana", 10),
        writes("Ana", "/hours Monday 9-11", "hours", 0, ((540, 660),)),
        offers("Dani", MON, 22, 26),
        (SUN, "20:05"),
        writes("Dani", "/unavailable 21 Dec", "withdraw", MON),
    ],
    "a visit after midnight is called off when its maker is away the day before": [
        has("Ana", 10),
        writes("Ana", "/hours Monday 9-11", "hours", 0, ((540, 660),)),
        offers("Dani", MON, 22, 26),
        (SUN, "20:05"),
        writes("Ana", "/away 21 Dec", "away", MON),
    ],
    "undoing a withdrawal adds no day of waiting": [
        *ANA_IS_DUE_ON_MONDAY,
        writes("Dani", "/unavailable 21 Dec", "withdraw", MON),
        ("Dani", UNDO),
    ],
    "undoing an answer for a stop keeps the day of waiting": [
        *ANA_IS_DUE_ON_MONDAY,
        offers("Dani", TUE, 9, 13),
        (TUE, "08:00"),
        taps("Ana", "No, still here"),
        ("Ana", UNDO),
    ],
    "undoing a withdrawal brings back the route as it was": [
        *(has(name, 10) for name in ("Ana", "Bea", "Cesc", "Flor", "Eva")),
        offers("Dani", MON, 9, 10),
        (SUN, "20:05"),
        *(writes(name, "/away 21 Dec", "away", MON) for name in ("Ana", "Bea")),
        writes("Dani", "/unavailable 21 Dec", "withdraw", MON),
        ("Dani", UNDO),
    ],
    "undoing a delivery brings back the earlier stop that it settled": [
        *ANA_IS_DUE_ON_MONDAY,
        (MON, "15:00"),
        has("Ana", 5, "ear savers", adds=True),
        offers("Dani", TUE, 9, 13),
        (TUE, "09:10"),
        writes("Dani", "/delivered", "other"),
        taps("Dani", "I collected them all"),
        ("Dani", UNDO),
    ],
    "a maker who is next hears when that slips": [
        has("Bea", 5),
        *ANA_IS_DUE_ON_MONDAY,
        (MON, "09:00"),
        writes("Dani", "/go", "other"),
        *(writes(name, "/stock", "nothing") for name in ("Ana", "Bea")),
        (MON, "09:50"),
        writes("Dani", "/drop 2", "hand back"),
    ],
    "a stop that only suits a driver who left hours early is not planned for ever": [
        has("Ana", 10),
        has("Bea", 5),
        has("Flor", 5),
        writes("Flor", "/hours 8-9", "hours", None, ((480, 540),)),
        offers("Dani", MON, 16, 19),
        (MON, "09:50"),
        writes("Dani", "/done", "tick"),
        taps("Dani", "Yes, it is collected"),
        writes("Flor", "/hours 10-14", "hours", None, ((600, 840),)),
    ],
    "undoing a hand-back keeps the stop that was promised for the rest": [
        *ANA_IS_DUE_ON_MONDAY,
        (MON, "09:10"),
        writes("Dani", "/done 1 3 face shields", "tick", {"face shields": 3}),
        offers("Hugo", MON, 10, 12),
        writes("Dani", "/full", "hand back"),
        ("Dani", UNDO),
    ],
    "undoing two carloads after the route's time leaves one stop to settle": [
        writes("Dani", "/capacity 8", "capacity", "Dani", 8),
        *ANA_IS_DUE_ON_MONDAY,
        (MON, "09:10"),
        *[writes("Dani", "/done", "tick")] * 2,
        (MON, "17:00"),
        *[("Dani", UNDO)] * 2,
    ],
    "a stop that is reopened after a repair counts towards the load": [
        writes("Dani", "/capacity 15", "capacity", "Dani", 15),
        *ANA_IS_DUE_ON_MONDAY,
        (MON, "08:50"),
        writes("Dani", "/finish all", "tick"),
        writes("Coordinator", "/urgent Bea", "preview"),
        has("Bea", 10),
        ("Dani", UNDO),
    ],
    "a maker hears that a stop was missed, though a later one for the rest came off": [
        writes("Dani", "/capacity 8", "capacity", "Dani", 8),
        *ANA_IS_DUE_ON_MONDAY,
        (MON, "09:10"),
        writes("Dani", "/done", "tick"),
        ("Dani", UNDO),
        writes("Dani", "/missed", "tick"),
    ],
    "a late answer against the rule can be undone": [
        *ANA_IS_DUE_ON_MONDAY,
        (WED, "10:00"),
        taps("Ana", "Yes, collected"),
        ("Ana", UNDO),
    ],
}


@pytest.mark.parametrize("name", STORIES)
def test_a_story_breaks_no_invariant(name):
    result = search.replay(story(*STORIES[name]))
    assert not result.check, f"{result.chats}\n\n{result}"
