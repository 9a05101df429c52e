"""What a route needs and what it is worth, in constant time from its running sums."""

import math
from typing import NamedTuple

from solver.problem import TOLERANCE
from solver.search.kernel.jit import inline
from solver.search.layout import MAX_SKEW, SKEW_STEPS, Record


class Sums(NamedTuple):
    legs: float
    squares: float
    cubes: float
    service: float
    service_variance: float
    service_third: float


@inline
def sums_of(route: Record) -> Sums:
    return Sums(
        route.legs,
        route.squares,
        route.cubes,
        route.service,
        route.service_variance,
        route.service_third,
    )


@inline
def square(risk: Record, leg: float) -> float:
    return float(leg * min(leg, risk.knee))


@inline
def with_stop(
    risk: Record, sums: Sums, stop: Record, there: float, on: float, cut: float, sign: float
) -> Sums:
    """Add (`sign` 1) or remove (-1) a stop whose legs `there` and `on` replace the leg `cut`."""
    return Sums(
        sums.legs + sign * (there + on - cut),
        sums.squares + sign * (square(risk, there) + square(risk, on) - square(risk, cut)),
        sums.cubes + sign * (there * there * there + on * on * on - cut * cut * cut),
        sums.service + sign * stop.service,
        sums.service_variance + sign * stop.service_variance,
        sums.service_third + sign * stop.service_third,
    )


@inline
def moments(risk: Record, route: Record, sums: Sums) -> tuple[float, float, float]:
    """Mean, variance and third central moment of (shared factor × legs) + services."""
    mean = risk.pace * sums.legs
    variance = risk.variance_per_minute * sums.legs + risk.variance_per_square * sums.squares
    third = risk.third_per_minute * sums.legs + risk.third_per_square * sums.squares
    third += risk.third_per_cube * sums.cubes
    second = 1 + route.shared_variance
    cube = 1 + 3 * route.shared_variance + route.shared_third
    third *= cube
    third += mean * (3 * variance * (cube - second) + route.shared_third * mean * mean)
    variance = variance * second + route.shared_variance * mean * mean
    return mean + sums.service, variance + sums.service_variance, third + sums.service_third


@inline
def need_of(risk: Record, route: Record, sums: Sums) -> float:
    """The duration's quantile at the target reliability."""
    if not risk.noisy:
        return sums.legs + sums.service
    mean, variance, third = moments(risk, route, sums)
    if variance < 1e-9:
        return mean
    deviation = math.sqrt(variance)
    place = SKEW_STEPS * min(max(third / (variance * deviation), 0.0), float(MAX_SKEW))
    index = int(place)
    low, high = risk.scores[index], risk.scores[index + 1]
    return float(mean + deviation * (low + (high - low) * (place - index)))


@inline
def excess(route: Record) -> float:
    """The minutes by which a route misses its terms."""
    return float(max(route.need - route.limit, route.lateness, 0.0))


@inline
def is_overdue(route: Record) -> bool:
    return excess(route) > TOLERANCE / 2


@inline
def surplus(route: Record) -> float:
    """The load that is over its capacity."""
    return float(max(route.load - route.capacity, 0.0))


@inline
def is_overfull(route: Record) -> bool:
    return bool(route.load > route.capacity)


@inline
def is_unfit(route: Record) -> bool:
    """Whether it breaks a term other than time."""
    return bool(route.misplaced or is_overfull(route))


@inline
def is_walked(route: Record) -> bool:
    """Whether waiting or unloading may spoil its running sums."""
    return bool(route.timed or route.aboard + route.load > route.hold)


@inline
def effort(route: Record, need: float) -> float:
    """What breaks ties in reward: time, weighted steeply when work is to be shared evenly."""
    used = need * route.steepness
    return float(route.pace * need * (used * used * used if route.steepness else 1.0))


@inline
def value(state: Record, route: Record) -> float:
    time = state.time_price * effort(route, route.need + route.further)
    penalty = state.penalty * excess(route) + state.load_penalty * surplus(route)
    return float(route.worth - time - penalty)
