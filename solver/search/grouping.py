"""Which stops the search considers, with those at one address joined into one."""

from collections import defaultdict
from functools import reduce

import numpy as np

from solver.analytic_check import AnalyticCheck
from solver.matrix import Flags, Floats, Ints
from solver.problem import TOLERANCE, Problem, Tour

_RELAXATIONS = 6


def groups_of(problem: Problem, check: AnalyticCheck, nodes: Ints, fixed: Flags) -> list[Tour]:
    """Stops are joined only if taking one without the others could never be better."""
    if not fixed[nodes].all():
        nodes = nodes[(fixed | (problem.wanted & _within_reach(problem, check)))[nodes]]
    weighed = bool(np.isfinite([problem.capacities, problem.holds]).any())
    hours = problem.opens, problem.pauses, problem.resumes, problem.closes
    alike: dict[object, list[Tour]] = defaultdict(list)
    for node in nodes.tolist():
        terms = *hours, problem.pins, problem.service, fixed
        apart = node if weighed and problem.load[node] else None
        groups = alike[problem.address[node], apart, *(term[node] for term in terms)]
        if groups and _interchangeable(problem, groups[-1][0], node):
            groups[-1].append(node)
        else:
            groups.append([node])
    return sorted(group for groups in alike.values() for group in groups)


def _interchangeable(problem: Problem, one: int, other: int) -> bool:
    sides = (side for way in problem.ways.values() for side in (way.travel, way.travel.T))
    return all(np.array_equal(side[one], side[other]) for side in sides)


def _within_reach(problem: Problem, check: AnalyticCheck) -> Flags:
    """False only where no route can do: the way through another stop may be the shorter one."""
    size, travel = (
        problem.end + 1,
        reduce(np.minimum, (way.travel for way in problem.ways.values())),
    )
    if check.target is not None and check.target < 0.8:  # such a quantile may lie below the mean
        return np.ones(size, dtype=bool)
    if np.isfinite(problem.holds).any():  # the way may lead through a centre
        return np.ones(size, dtype=bool)
    spare = problem.base_limits.max() + TOLERANCE - problem.service
    there = travel[np.unique(problem.starts), :size].min(axis=0)
    back = travel[:size, np.unique(problem.ends)].min(axis=1)
    if np.any((there + back > spare)[1:-1]):
        there, back = (
            _shortest(there, travel[:size, :size]),
            _shortest(back, travel[:size, :size].T),
        )
    return np.asarray(there + back <= spare)


def _shortest(direct: Floats, travel: Floats) -> Floats:
    """By Bellman and Ford's method. If it takes many rounds, give up and rule nothing out."""
    for _ in range(_RELAXATIONS):
        shorter = direct
        for first in range(1, len(direct) - 1, 256):
            rows = slice(first, min(first + 256, len(direct) - 1))
            shorter = np.minimum(shorter, (direct[rows, None] + travel[rows]).min(axis=0))
        if np.all(shorter >= direct - 1e-12):
            return shorter
        direct = shorter
    return np.zeros_like(direct)
