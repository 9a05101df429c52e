"""Quantiles of a route's duration from its first three cumulants, without simulation."""

from typing import Any

import numpy as np

from solver.matrix import Floats

Numbers = Any
"""A float, or an array of them to judge many routes at once."""

Moments = tuple[Numbers, Numbers, Numbers]
"""Mean, variance and third central moment. Each adds up over independent times."""

NOTHING: Moments = (0.0, 0.0, 0.0)


def lognormal(mean: Numbers, variance: Numbers) -> Moments:
    ratio = variance / (mean + 1e-300)  # a mean of zero has no variance either
    return mean, variance, (3 * mean + ratio) * ratio * ratio


def add(*parts: Moments) -> Moments:
    mean = variance = third = 0.0
    for part in parts:
        mean, variance, third = mean + part[0], variance + part[1], third + part[2]
    return mean, variance, third


def subtract(whole: Moments, part: Moments) -> Moments:
    return whole[0] - part[0], whole[1] - part[1], whole[2] - part[2]


def multiply(one: Moments, other: Moments) -> Moments:
    """The moments of the product of two independent variables."""
    mean, square, cube = (a * b for a, b in zip(_raw(one), _raw(other), strict=True))
    return mean, square - mean**2, cube - 3 * mean * square + 2 * mean**3


def _raw(moments: Moments) -> Moments:
    mean, variance, third = moments
    return mean, variance + mean**2, third + 3 * mean * variance + mean**3


def quantile(moments: Moments, z: float) -> Floats:
    """The quantile at normal score `z` of the shifted lognormal with these moments.

    A normal fit ignores the long right tail, and its 95% bound holds only 94% of the time.
    """
    mean, variance, third = moments
    deviation = np.sqrt(np.maximum(variance, 1e-30))
    skew = np.clip(third / deviation**3, 1e-6, 1e6)
    # A lognormal with coefficient of variation c has skew c³ + 3c. This is the cubic's root.
    c = 2 * np.sinh(np.arcsinh(skew / 2) / 3)
    log_variance = np.log1p(c * c)
    above: Floats = deviation / c * np.expm1(z * np.sqrt(log_variance) - log_variance / 2)
    return np.add(mean, above, dtype=np.float64)
