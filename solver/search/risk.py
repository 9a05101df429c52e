"""An analytic check as the coefficients that the kernel reads."""

import numpy as np

from solver import moments
from solver.analytic_check import AnalyticCheck
from solver.noise import PAPER_KNEE, PAPER_THIRD, PAPER_VARIANCE
from solver.search.layout import RISK, SKEW_STEPS, Record

_MARGIN = 0.03
_WINDOW_MARGIN = 0.08
"""The shares of the allowed chance of failing that are held back for the approximations' error."""


def risk_of(check: AnalyticCheck) -> Record:
    risk, noise = np.zeros(1, RISK)[0], check.noise
    risk["pace"], risk["knee"] = noise.pace, np.inf
    if check.target is None:
        return risk
    risk["noisy"], risk["allowed"] = 1, (1 - check.target) * (1 - _WINDOW_MARGIN)
    if noise.name == "paper":
        risk["knee"] = PAPER_KNEE
        risk["variance_per_minute"], risk["variance_per_square"] = PAPER_VARIANCE
        risk["third_per_minute"], risk["third_per_square"] = PAPER_THIRD
    else:
        _, risk["variance_per_square"], risk["third_per_cube"] = noise.leg(1.0)
    skews = np.arange(len(risk["scores"])) / SKEW_STEPS
    risk["scores"] = moments.quantile((0.0, 1.0, skews), cautious(check).z)
    return risk


def cautious(check: AnalyticCheck) -> AnalyticCheck:
    if check.target is None:
        return check
    return AnalyticCheck(check.noise, check.target + _MARGIN * min(check.target, 1 - check.target))
