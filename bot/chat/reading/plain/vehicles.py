"""How a driver says that they travel, and how much they can carry."""

from dataclasses import replace

from bot.chat.reading.plain.meanings import Context, Intent, Meaning
from bot.chat.reading.plain.words import Words


def modes(said: Words) -> list[str]:
    """With only "no car", either of the others."""
    denied = said.has("not", "no", "without")
    named = ["bicycle"] * said.has("bicycle") + ["foot"] * said.has("on_foot")
    if named or not said.has("car"):
        return [] if denied and not said.has("comma", "but", "so") else named
    return ["bicycle", "foot"] if denied else ["car"]


def travel(meaning: Meaning, said: Words, context: Context) -> list[tuple[Meaning, bool]]:
    """Never sure, since it would hold for all their routes and they may mean only one."""
    others = [mode for mode in modes(said) if mode != "car" or context.mode != "car"]
    return [(replace(meaning, mode=mode), False) for mode in others]


def capacity(meaning: Meaning, said: Words, context: Context) -> list[tuple[Meaning, bool]]:
    """Boxes are no count of items, and on the road a bare figure is likelier about this stop."""
    counts = [token.value for token in said.tokens if token.has("number")]
    if len(counts) != 1 or not counts[0] or said.has("pack", "more", "stops", "hour", "unknown"):
        return []
    of_the_stop = context.on_the_road and not said.has("car", "boot", "in_the_car")
    return [] if of_the_stop else [(replace(meaning, capacity=counts[0]), False)]


def beside_a_shift(said: Words, context: Context) -> Meaning | None:
    """The "by bike" of "tomorrow 9-13 by bike", which the reader of shifts passes over."""
    named = modes(said)
    differs = len(named) == 1 and named[0] != context.mode
    return Meaning(Intent.TRAVEL, mode=named[0]) if differs else None
