"""Quantiles of a route's duration from its first three cumulants, without simulation."""

import math

Moments = tuple[float, float, float]
"""Mean, variance and third central moment. Each adds up over independent times."""

NOTHING: Moments = (0.0, 0.0, 0.0)


def lognormal(mean: float, variance: float) -> Moments:
    if mean <= 0:
        return NOTHING
    ratio = variance / mean
    return mean, variance, (3 * mean + ratio) * ratio * ratio


def add(*parts: Moments) -> Moments:
    mean = variance = third = 0.0
    for part in parts:
        mean += part[0]
        variance += part[1]
        third += part[2]
    return mean, variance, third


def multiply(one: Moments, other: Moments) -> Moments:
    """The moments of the product of two independent variables."""
    mean, square, cube = (a * b for a, b in zip(_raw(one), _raw(other), strict=True))
    return mean, square - mean**2, cube - 3 * mean * square + 2 * mean**3


def _raw(moments: Moments) -> Moments:
    mean, variance, third = moments
    return mean, variance + mean**2, third + 3 * mean * variance + mean**3


def quantile(moments: Moments, z: float) -> float:
    """The quantile at normal score `z` of the shifted lognormal with these moments.

    A normal fit ignores the long right tail, and its 95% bound holds only 94% of the time.
    """
    mean, variance, third = moments
    if variance < 1e-12:
        return mean
    deviation = math.sqrt(variance)
    skew = third / deviation**3
    if skew < 1e-6:
        return mean + z * deviation
    # A lognormal with coefficient of variation c has skew c³ + 3c. This is the cubic's root.
    c = 2 * math.sinh(math.asinh(skew / 2) / 3)
    log_variance = math.log1p(c * c)
    return mean + deviation / c * math.expm1(z * math.sqrt(log_variance) - log_variance / 2)
