"""Why a stop is left out, and why a plan is empty."""

import math

import numpy as np

from solver.matrix import Floats
from solver.plan import Note, Skipped
from solver.problem import NO_WAY, TOLERANCE, Problem, Solution
from solver.rule import Rule

EXPLANATIONS: dict[Note, str] = {
    "no_stops": "There is nothing to collect.",
    "no_drivers": "There are no drivers.",
    "no_reward": "No stop has any reward.",
    "limit_too_short": "The time limit is too short even for the direct trip to the destination.",
    "out_of_reach": "No stop can be reached within the time limit.",
}


def skipped_stops(problem: Problem, solution: Solution, rule: Rule) -> list[Skipped]:
    visited = {node for tour in solution for node in tour}
    left = [node for node in range(1, problem.end) if node not in visited]
    detours = _cheapest_detours(problem, solution, left)
    return [_why(problem, rule, *pair) for pair in zip(left, detours.tolist(), strict=True)]


def why_empty(problem: Problem, rule: Rule) -> Note:
    if not problem.day.stops:
        return "no_stops"
    if not problem.limits.size:
        return "no_drivers"
    if not problem.reward.any():
        return "no_reward"
    if rule.need_of(problem, []) > problem.limits.max() + TOLERANCE:
        return "limit_too_short"
    return "out_of_reach"


def _why(problem: Problem, rule: Rule, node: int, detour: float) -> Skipped:
    name = problem.day.stops[node - 1].id
    if not problem.limits.size:
        return Skipped(id=name, code="no_drivers", reason=EXPLANATIONS["no_drivers"])
    if not problem.reward[node]:
        return Skipped(id=name, code="no_reward", reason="It has no reward.")
    if problem.legs([node]).max() >= NO_WAY:
        reason = "There is no way to it from the origin, or on to the destination."
        return Skipped(id=name, code="unreachable", reason=reason)
    over = rule.need_of(problem, [node]) - float(problem.limits.max())
    if over > TOLERANCE:
        reason = f"Even on its own it needs about {_spell(over)} more than the time limit."
        return Skipped(id=name, code="out_of_reach", reason=reason, minutes=_whole(over))
    if detour >= NO_WAY / 2:
        return Skipped(id=name, code="no_time", reason="No driver has time left for it.")
    reason = f"No driver has time left: it would add about {_spell(detour)}."
    return Skipped(id=name, code="no_time", reason=reason, minutes=_whole(detour))


def _cheapest_detours(problem: Problem, solution: Solution, nodes: list[int]) -> Floats:
    """For each node, the fewest expected minutes that it adds to any route."""
    travel, cheapest = problem.travel, np.full(len(nodes), NO_WAY)
    for tour in filter(None, solution):
        there = travel[np.ix_([0, *tour], nodes)]
        back = travel[np.ix_(nodes, [*tour, problem.end])].T
        cheapest = np.minimum(cheapest, (there + back - problem.legs(tour)[:, None]).min(axis=0))
    detours: Floats = problem.noise.pace * cheapest + problem.service[nodes]
    return detours


def _whole(minutes: float) -> int:
    return max(1, math.ceil(minutes - TOLERANCE))


def _spell(minutes: float) -> str:
    return "1 minute" if _whole(minutes) == 1 else f"{_whole(minutes):,} minutes"
