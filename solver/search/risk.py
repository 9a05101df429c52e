"""A rule as the coefficients that the kernel reads."""

import numpy as np

from solver import moments
from solver.noise import PAPER_SHARE
from solver.rule import Rule
from solver.search.layout import RISK, SKEW_STEPS, Record

_MARGIN = 0.03
_WINDOW_MARGIN = 0.08
"""The shares of the allowed chance of failing that are held back for the approximations' error."""


def risk_of(rule: Rule) -> Record:
    risk, noise = np.zeros(1, RISK)[0], rule.noise
    risk["pace"] = noise.pace
    if rule.target is None:
        return risk
    risk["noisy"], risk["allowed"] = 1, (1 - rule.target) * (1 - _WINDOW_MARGIN)
    if noise.name == "paper":
        risk["variance_per_minute"], risk["third_per_minute"] = PAPER_SHARE, 3 * PAPER_SHARE
    else:
        _, risk["variance_per_square"], risk["third_per_cube"] = noise.leg(1.0)
        shared = moments.lognormal(1.0, noise.spreads.route**2)
        _, risk["shared_variance"], risk["shared_third"] = shared
    skews = np.arange(len(risk["scores"])) / SKEW_STEPS
    risk["scores"] = moments.quantile((0.0, 1.0, skews), cautious(rule).z)
    return risk


def cautious(rule: Rule) -> Rule:
    if rule.target is None:
        return rule
    return Rule(rule.noise, rule.target + _MARGIN * min(rule.target, 1 - rule.target))


def third_per_leg(rule: Rule) -> float:
    """The part of a leg's third moment that does not depend on its length."""
    return 1.0 if rule.noise.name == "paper" else 0.0
