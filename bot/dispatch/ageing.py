"""Raises the priority of makers who were skipped, so that nobody waits for ever."""

from collections.abc import Sequence
from statistics import fmean

PATIENCE_DAYS = 5.0
STEEPNESS = 3.0
# Keeps priorities within a range where the search can still tell fresh makers apart.
LONGEST_COUNTED_DAYS = 60


def aged_rewards(rewards: Sequence[float], days_skipped: Sequence[int]) -> list[float]:
    """The rewards to plan with, for one day's whole queue."""
    positive = [reward for reward in rewards if reward > 0]
    typical = fmean(positive) if positive else 0.0
    return [
        reward + typical * _urgency(days) if reward > 0 else float(reward)
        for reward, days in zip(rewards, days_skipped, strict=True)
    ]


def _urgency(days: int) -> float:
    return float((min(max(days, 0), LONGEST_COUNTED_DAYS) / PATIENCE_DAYS) ** STEEPNESS)
