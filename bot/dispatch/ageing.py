"""Raises the priority of makers who were skipped, so that nobody waits for ever."""

from collections.abc import Sequence
from statistics import fmean

# A maker gains about one mean reward after this many usual waits.
PATIENCE = 3.2
# Every early visit to a poor stop costs reward, so the lift is slight at first, then steep.
EARLY_SLOPE = 0.1
STEEPNESS = 8
SHORTEST_USUAL = 0.5
# Else a few makers whom no route can reach would make everyone's wait look short.
LONGEST_COUNTED_IN_USUAL = 7
# Beyond this the lift grows only in proportion, so the search can still tell fresh makers apart.
STEEP_UNTIL = 1.5


def aged_rewards(
    rewards: Sequence[float], days_skipped: Sequence[int], *, patience: float = PATIENCE
) -> list[float]:
    """The rewards to plan with, for one day's whole queue.

    The lift is added, not multiplied: it is the makers with little to give who get left behind.
    It is measured in the queue's own rewards and waits, so it suits any units and any backlog.
    """
    queue = [
        (float(reward), max(days, 0)) for reward, days in zip(rewards, days_skipped, strict=True)
    ]
    waiting = [(reward, days) for reward, days in queue if reward > 0]
    if not waiting:
        return [reward for reward, _ in queue]
    typical = fmean(reward for reward, _ in waiting)
    usual_wait = SHORTEST_USUAL + fmean(min(days, LONGEST_COUNTED_IN_USUAL) for _, days in waiting)
    return [
        reward + typical * _urgency(days / (patience * usual_wait)) if reward > 0 else reward
        for reward, days in queue
    ]


def _urgency(overdue: float) -> float:
    return overdue * (EARLY_SLOPE + min(overdue, STEEP_UNTIL) ** (STEEPNESS - 1))
