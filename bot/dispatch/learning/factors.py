"""How much slower than the average past round each driver will be on the coming day.

The logarithm of a round's time over its expected time is taken as a sum of normal effects:

    the day (level, drift, weekday, that day alone) + the driver (level, drift) + the round

So a driver with few rounds stays near the community, and one with none has all the doubt.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bot.dispatch.learning.sample import Floats

# Standard deviations. Of each list, the rounds choose one; the first is assumed until they do.
DRIVER = (0.12, 0.03, 0.06, 0.2)
ROUND = (0.06, 0.02, 0.12, 0.2)
DRIFT = (0.08, 0.03, 0.15)
WEEKDAY = (0.02, 0.06, 0.15)
SINGLE_DAY = (0.02, 0.06, 0.12)
LEVEL = 0.2
# The log likelihood that it takes to leave one assumed value.
EVIDENCE = 1.5
DRIFT_DAYS = 30.0
DRIFTING_SHARE = 0.3  # of the variance between drivers
# One freak round counts as no more than this many standard deviations from its driver's median.
FARTHEST = 3.5
MOST_ROUNDS = 120  # of one driver
CHOOSING_DRIVERS = 30  # enough to choose among the deviations, however large the community
STEADINESS_ROUNDS = 20  # with so many, a driver's own steadiness counts half


class Rounds(NamedTuple):
    """One driver's, oldest first."""

    age_days: Floats
    excess: Floats  # the logarithm
    noise: Floats  # the variance that single legs and stops account for


class Factor(NamedTuple):
    """The mean and variance of the logarithm of what a coming round's times are multiplied by."""

    mean: float
    variance: float
    unsteadiness: float = 1.0  # how much their rounds vary, over how much everyone's do


class Factors(NamedTuple):
    newcomer: Factor
    drivers: list[Factor]


class _Driver(NamedTuple):
    """What one driver's rounds say, given the days' effects."""

    day: NDArray[np.intp]
    excess: Floats
    precision: Floats
    towards: Floats  # each round's covariance with their coming one


class _Evidence(NamedTuple):
    """What all rounds say about the days' effects, as a Gaussian likelihood."""

    drivers: list[_Driver]
    precision: Floats
    pull: Floats
    log_scale: float
    between: float  # the variance between drivers
    within: float  # and between one driver's rounds


class _Days(NamedTuple):
    log_likelihood: float
    mean: Floats
    covariance: Floats
    evidence: _Evidence


def predict(drivers: Sequence[Rounds]) -> Factors:
    drivers = [_tamed(each) for each in drivers]
    ages = np.unique(np.concatenate([each.age_days for each in drivers]))
    usual = _calendar(ages, DRIFT[0], WEEKDAY[0], SINGLE_DAY[0])
    some = drivers[:: -(-len(drivers) // CHOOSING_DRIVERS)]
    first = _likeliest(lambda *sd: _days(_weigh(some, ages, *sd), usual), DRIVER, ROUND).evidence
    evidence = _weigh(drivers, ages, first.between**0.5, first.within**0.5)
    days = _likeliest(lambda *sd: _days(evidence, _calendar(ages, *sd)), DRIFT, WEEKDAY, SINGLE_DAY)
    unknown = evidence.between + evidence.within
    newcomer = Factor(float(days.mean[0]), float(days.covariance[0, 0]) + unknown)
    known = zip(evidence.drivers, _unsteadiness(days), strict=True)
    return Factors(newcomer, [_own(driver, days, unsteady) for driver, unsteady in known])


def _tamed(rounds: Rounds) -> Rounds:
    age, excess, noise = (column[-MOST_ROUNDS:] for column in rounds)
    middle = np.median(np.append(excess, 0.0))
    reach = FARTHEST * np.sqrt(noise + max(ROUND) ** 2)
    return Rounds(age, np.clip(excess, middle - reach, middle + reach), noise)


def _likeliest(fit: Callable[..., _Days], *choices: Sequence[float]) -> _Days:
    def tried() -> Iterable[tuple[float, _Days]]:
        for values in product(*choices):
            days = fit(*values)
            moved = sum(value != each[0] for value, each in zip(values, choices, strict=True))
            yield days.log_likelihood - EVIDENCE * moved, days

    return max(tried(), key=lambda pair: pair[0])[1]


def _calendar(ages: Floats, drift: float, weekday: float, single_day: float) -> Floats:
    """The covariance of the days' effects: the coming day first, then `ages`."""
    ages = np.append(0.0, ages)
    apart = np.abs(ages[:, None] - ages)
    covariance: Floats = (
        LEVEL**2
        + drift**2 * np.exp(-apart / DRIFT_DAYS)
        + weekday**2 * (apart % 7 == 0)
        + single_day**2 * np.eye(len(ages))
    )
    return covariance


def _weigh(drivers: Sequence[Rounds], ages: Floats, between: float, within: float) -> _Evidence:
    """Given the days, drivers are independent. So the work grows only in step with them."""

    def alike(apart: Floats) -> Floats:
        return between**2 * (1 - DRIFTING_SHARE + DRIFTING_SHARE * np.exp(-abs(apart) / DRIFT_DAYS))

    size, each, log_scale = len(ages) + 1, [], 0.0
    precision, pull = np.zeros((size, size)), np.zeros(size)
    for age, excess, noise in drivers:
        covariance = alike(age[:, None] - age) + np.diag(noise + within**2)
        own, day = np.linalg.inv(covariance), np.searchsorted(ages, age) + 1
        on_day = np.equal.outer(np.arange(size), day).astype(float)
        precision += on_day @ own @ on_day.T
        pull += on_day @ (own @ excess)
        log_scale -= (excess @ own @ excess + np.linalg.slogdet(covariance)[1]) / 2
        each.append(_Driver(day, excess, own, alike(age)))
    return _Evidence(each, precision, pull, log_scale, between**2, within**2)


def _days(evidence: _Evidence, prior: Floats) -> _Days:
    gain = np.eye(len(prior)) + prior @ evidence.precision
    covariance = np.linalg.solve(gain, prior)
    mean = covariance @ evidence.pull
    fit = (mean @ evidence.pull - np.linalg.slogdet(gain)[1]) / 2
    return _Days(float(evidence.log_scale + fit), mean, covariance, evidence)


def _unsteadiness(days: _Days) -> list[float]:
    """From how far each round is from what its driver's other rounds would have predicted."""
    squares = [
        (each.precision @ (each.excess - days.mean[each.day])) ** 2 / each.precision.diagonal()
        for each in days.evidence.drivers
    ]
    usual = (sum(map(np.sum, squares)) + 1) / (sum(map(len, squares)) + 1)
    return [
        float(own.sum() / usual + STEADINESS_ROUNDS) / (len(own) + STEADINESS_ROUNDS)
        for own in squares
    ]


def _own(driver: _Driver, days: _Days, unsteadiness: float) -> Factor:
    weights = driver.precision @ driver.towards
    # The coming day's effect, less those that their own rounds were measured against.
    of_days = -np.bincount(driver.day, weights, minlength=len(days.mean))
    of_days[0] = 1
    unknown = days.evidence.between - weights @ driver.towards + unsteadiness * days.evidence.within
    mean = weights @ driver.excess + of_days @ days.mean
    variance = unknown + of_days @ days.covariance @ of_days
    return Factor(float(mean), float(variance), unsteadiness)
