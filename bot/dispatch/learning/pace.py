"""What goes into learning and what comes out."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Interval:
    """The time between two consecutive ticks of one route.

    It spans a leg and the service at its end (`services` is 1), or the last leg alone (0).
    `base_minutes` is the leg's time before any slowdown.
    """

    route: int
    age_days: float
    base_minutes: float
    services: int
    minutes: float


@dataclass(frozen=True)
class Pace:
    """The `field` model's parameters, and how many intervals were trusted to find them.

    Each spread is a standard deviation as a share of its mean.
    """

    slowdown: float
    service_minutes: float
    leg_spread: float = 0.40
    service_spread: float = 0.60
    route_spread: float = 0.12
    intervals: int = 0
