"""What solving gives back. Times are minutes."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, PlainSerializer

from solver.day import Point

SkipCode = Literal[
    "no_drivers",
    "out_of_reach",
    "no_time",
    "no_reward",
    "off_road",
    "unreachable",
    "window",
    "capacity",
    "pin",
    "unassigned",
]
Note = Literal["no_stops", "no_drivers", "no_reward", "limit_too_short", "out_of_reach"]


def _plain(number: float) -> int | float:
    return int(number) if float(number).is_integer() else number


Reward = Annotated[float, PlainSerializer(_plain, when_used="json")]


class Result(BaseModel):
    model_config = ConfigDict(frozen=True)


class Arrival(Result):
    """Minutes from the driver's departure to a stop: 5th percentile, mean, 95th percentile.

    A driver who would be early for a window counts as arriving when it opens.
    """

    early: float
    expected: float
    late: float


class Unload(Result):
    before: str
    """The stop that the next trip begins with."""
    centre: Point


class Route(Result):
    driver: str
    stops: list[str]
    minutes: float
    """The duration without noise."""
    expected_minutes: float
    reliability: float
    """The chance of ending within this driver's limit, having met every window."""
    arrivals: list[Arrival]
    destination: Point
    """Where it ends."""
    start_minutes: float | None = None
    """When to leave, for a driver with `end_minutes`."""
    second_windows: list[str] | None = None
    """The stops that are visited in their second window, if any are."""
    unloads: list[Unload] | None = None
    """Where the car is emptied on the way, if it is."""


class Skipped(Result):
    id: str
    reason: str
    """An English sentence. To word it in another language, use `code` and `minutes`."""
    code: SkipCode
    minutes: float | None = None
    """About how many more minutes it would take."""


class WhatIf(Result):
    """About how much reward each change would add."""

    extra_driver: Reward
    """One more driver, on the day's own origin, destination and limit."""
    extra_30_minutes: Reward
    """30 more minutes for every driver."""
    lower_target: Reward
    lower_reliability: float
    """The target that `lower_target` was worked out for."""


class Plan(Result):
    reward: Reward
    reliability: float
    """The chance that every route ends in time."""
    routes: list[Route]
    """One for each driver who is needed, in the day's order."""
    skipped: list[Skipped]
    unmet: list[str] | None = None
    """The must-visit stops among the skipped, if there are any."""
    what_if: WhatIf | None = None
    greedy: "Plan | None" = None
    bds: "Plan | None" = None
    """The paper method's best deterministic solution. The plan itself is then the BSS."""
    note: Note | None = None
    """Why there are no routes, as a code."""
    explanation: str | None = None
    """The note as an English sentence."""
    parts: dict[str, float] | None = None
    """By id, the load of each part of a stop that is taken in parts."""
