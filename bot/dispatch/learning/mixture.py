"""One normal distribution to stand in for a mixture of them."""

from statistics import NormalDist

import numpy as np

from bot.dispatch.learning.sample import Floats

# The chances between which plans are usually quoted.
QUOTED = (0.80, 0.95)
_SCORES = np.linspace(-6, 6, 121)
_CHANCES = np.array([NormalDist().cdf(score) for score in _SCORES])


def upper_tail(means: Floats, variances: Floats, weights: Floats) -> tuple[float, float]:
    """The mean and variance of the normal that shares the mixture's quoted quantiles.

    Matching moments instead would let two quick weekend days make five slow weekdays late.
    """
    deviations = np.sqrt(variances)
    grid = np.linspace(means.min(), (means + 2 * deviations).max(), 100)
    below = np.interp((grid[:, None] - means) / deviations, _SCORES, _CHANCES)
    low, high = np.interp(QUOTED, np.average(below, axis=1, weights=weights), grid)
    low_score, high_score = map(NormalDist().inv_cdf, QUOTED)
    deviation = float(high - low) / (high_score - low_score)
    return float(low) - low_score * deviation, deviation**2
