"""How much slower than the average past round each driver will be on the coming day.

The logarithm of a round's time over its expected time is taken as a sum of normal effects:

    the day (level, drift, weekday, that day alone) + the driver (level, drift) + the round
    + its single legs and stops

So a driver with few rounds stays near the community, and one with none has all the doubt.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from bot.dispatch.learning.sample import Floats

# Standard deviations. Of each list, the rounds choose one; the first is assumed until they do.
DRIVER = (0.12, 0.03, 0.2, 0.35)
DRIVER_DRIFT = (0.07, 0.02, 0.14)
ROUND = (0.06, 0.02, 0.12, 0.2)
DRIFT = (0.08, 0.03, 0.15)
WEEKDAY = (0.02, 0.06, 0.15)
SINGLE_DAY = (0.02, 0.06, 0.12)
LEVEL = 0.2
EVIDENCE = 3.0  # the log likelihood that it takes to leave one assumed value
CHOOSING_DRIVERS = 30  # enough to choose by, however large the community

DRIFT_DAYS = 10.0
STEADINESS_ROUNDS = 20  # with so many, a driver's own steadiness counts half
# One freak round counts as no more than this many standard deviations from its driver's median.
FARTHEST = 2.5
MOST_ROUNDS = 120  # of one driver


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
    rounds: Rounds
    shared: Floats  # a row per round, with a 1 for its day: the coming one first, then the past


class _Evidence(NamedTuple):
    """What the rounds say about the days' effects, as a Gaussian likelihood."""

    precision: Floats
    pull: Floats
    log_scale: float
    own: list[Floats]  # the precision of each driver's rounds, given those effects


class _Shared(NamedTuple):
    log_likelihood: float
    mean: Floats
    covariance: Floats


def predict(histories: Sequence[Rounds]) -> Factors:
    ages = np.unique(np.concatenate([each.age_days for each in histories]))
    drivers = [_driver(_tamed(each), ages) for each in histories]
    some = drivers[:: -(-len(drivers) // CHOOSING_DRIVERS)]
    usual = _prior(ages, DRIFT[0], WEEKDAY[0], SINGLE_DAY[0])
    chosen = _likeliest(lambda *sd: _shared(_weigh(some, *sd), usual), DRIVER, DRIVER_DRIFT, ROUND)
    evidence, (between, drift, within) = _weigh(drivers, *chosen), chosen
    days = _likeliest(lambda *sd: _shared(evidence, _prior(ages, *sd)), DRIFT, WEEKDAY, SINGLE_DAY)
    shared = _shared(evidence, _prior(ages, *days))

    def factor(driver: _Driver, precision: Floats, unsteadiness: float) -> Factor:
        towards = _alike(driver.rounds.age_days, between, drift)
        weights = precision @ towards
        # The coming day's effect, less those that their own rounds were measured against.
        effects = -weights @ driver.shared
        effects[0] = 1
        mean = weights @ driver.rounds.excess + effects @ shared.mean
        own = between**2 + drift**2 - weights @ towards + unsteadiness * within**2
        return Factor(float(mean), float(own + effects @ shared.covariance @ effects), unsteadiness)

    none = np.zeros(0)
    newcomer = factor(_driver(Rounds(none, none, none), ages), np.zeros((0, 0)), 1.0)
    known = map(factor, drivers, evidence.own, _unsteadiness(drivers, evidence, shared))
    return Factors(newcomer, list(known))


def _tamed(rounds: Rounds) -> Rounds:
    age, excess, noise = (column[-MOST_ROUNDS:] for column in rounds)
    middle = np.median(np.append(excess, 0.0))
    reach = FARTHEST * np.sqrt(noise + max(ROUND) ** 2)
    return Rounds(age, np.clip(excess, middle - reach, middle + reach), noise)


def _driver(rounds: Rounds, ages: Floats) -> _Driver:
    return _Driver(rounds, np.equal.outer(rounds.age_days, np.append(0, ages)).astype(float))


def _likeliest(fit: Callable[..., _Shared], *choices: Sequence[float]) -> tuple[float, ...]:
    """Changes one value at a time, for as long as that helps."""
    tried: dict[tuple[float, ...], float] = {}

    def merit(values: tuple[float, ...]) -> float:
        if values not in tried:
            moved = sum(value != each[0] for value, each in zip(values, choices, strict=True))
            tried[values] = fit(*values).log_likelihood - EVIDENCE * moved
        return tried[values]

    best = tuple(each[0] for each in choices)
    while True:
        near = [(*best[:i], v, *best[i + 1 :]) for i, each in enumerate(choices) for v in each]
        if (better := max([best, *near], key=merit)) == best:
            return best
        best = better


def _prior(ages: Floats, drift: float, weekday: float, single_day: float) -> Floats:
    """The covariance of the days' effects."""
    ages = np.append(0.0, ages)
    apart = np.abs(ages[:, None] - ages)
    covariance: Floats = (
        LEVEL**2
        + drift**2 * np.exp(-apart / DRIFT_DAYS)
        + weekday**2 * (apart % 7 == 0)
        + single_day**2 * (apart == 0)
    )
    return covariance


def _alike(days_apart: Floats, between: float, drift: float) -> Floats:
    """The covariance of a driver's own effect on two days."""
    return between**2 + drift**2 * np.exp(-np.abs(days_apart) / DRIFT_DAYS)


def _weigh(drivers: Sequence[_Driver], between: float, drift: float, within: float) -> _Evidence:
    """Given the days, drivers are independent. So the work grows only in step."""
    size, own, log_scale = drivers[0].shared.shape[1], list[Floats](), 0.0
    precision, pull = np.zeros((size, size)), np.zeros(size)
    for (age, excess, noise), shared in drivers:
        covariance = _alike(age[:, None] - age, between, drift) + np.diag(noise + within**2)
        own.append(np.linalg.inv(covariance).astype(float))
        precision += shared.T @ own[-1] @ shared
        pull += excess @ own[-1] @ shared
        log_scale -= (excess @ own[-1] @ excess + np.linalg.slogdet(covariance)[1]) / 2
    return _Evidence(precision, pull, log_scale, own)


def _shared(evidence: _Evidence, prior: Floats) -> _Shared:
    gain = np.eye(len(prior)) + prior @ evidence.precision
    covariance = np.linalg.solve(gain, prior).astype(float)
    mean = covariance @ evidence.pull
    fit = (mean @ evidence.pull - np.linalg.slogdet(gain)[1]) / 2
    return _Shared(float(evidence.log_scale + fit), mean, covariance)


def _unsteadiness(drivers: Sequence[_Driver], evidence: _Evidence, shared: _Shared) -> list[float]:
    """From how far each round is from what its driver's other rounds would have predicted."""
    squares = [
        (own @ (driver.rounds.excess - driver.shared @ shared.mean)) ** 2 / own.diagonal()
        for driver, own in zip(drivers, evidence.own, strict=True)
    ]
    usual = (sum(each.sum() for each in squares) + 1) / (sum(map(len, squares)) + 1)
    return [
        float(each.sum() / usual + STEADINESS_ROUNDS) / (len(each) + STEADINESS_ROUNDS)
        for each in squares
    ]
