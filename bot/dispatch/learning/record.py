"""Lets earlier quotes correct the coming ones, by conformal prediction.

If the model were right, rounds' scores would be standard normal. Where their 80th and 95th
percentiles lie instead is where the coming bounds belong.
"""

from collections.abc import Sequence
from statistics import NormalDist

import numpy as np

from bot.dispatch.learning.mixture import QUOTED
from bot.dispatch.learning.quote import Correction
from bot.dispatch.learning.rounds import Round

# The model counts as this many rounds that went just as it said.
PRIOR_ROUNDS = 60
HALF_LIFE_DAYS = 42.0
MOST_JUDGED = 1000
SMOOTHING = 0.25
SCALES = (0.7, 2.0)
LARGEST_SHIFT = 2.0
_GRID = np.linspace(-6, 8, 141)
_NORMAL = np.array([NormalDist().cdf(score) for score in _GRID])


def correction(rounds: Sequence[Round]) -> Correction:
    """`rounds` come oldest first."""
    judged = [each for each in rounds[-MOST_JUDGED:] if each.score is not None]
    if not judged:
        return Correction()
    scores = np.array([each.score for each in judged])
    weight = np.exp2([(each.day - judged[-1].day).days / HALF_LIFE_DAYS for each in judged])
    # Smoothing widens, so the scores are first drawn in by as much.
    centres = scores * (1 - SMOOTHING**2) ** 0.5
    below = np.interp((_GRID[:, None] - centres) / SMOOTHING, _GRID, _NORMAL) @ weight
    share = (below + PRIOR_ROUNDS * _NORMAL) / (weight.sum() + PRIOR_ROUNDS)
    low, high = np.interp(QUOTED, share, _GRID)
    low_score, high_score = map(NormalDist().inv_cdf, QUOTED)
    scale = float(np.clip((high - low) / (high_score - low_score), *SCALES))
    shift = float(np.clip(high - scale * high_score, -LARGEST_SHIFT, LARGEST_SHIFT))
    return Correction(shift, scale, scores.size)
