"""The savings list, and the orders in which it is read."""

import numpy as np
from numpy.typing import NDArray

from solver.problem import Problem

ALPHA = 0.6
BETA_RANGE = (0.05, 0.25)
MAX_ARCS = 1_000_000
"""Up to 1,000 stops the list is complete. Beyond, each stop keeps its shortest arcs."""

Nodes = NDArray[np.intp]


def ranked_arcs(problem: Problem, nodes: Nodes) -> Nodes:
    """Arcs among `nodes`, best saving first: a row of tails over a row of heads."""
    tails, heads = _candidates(problem, nodes)
    travel, reward = problem.travel, problem.reward
    minutes = travel[tails, problem.end] + travel[0, heads] - travel[tails, heads]
    savings = ALPHA * minutes + (1 - ALPHA) * (reward[tails] + reward[heads])
    order = np.argsort(-savings, kind="stable")
    return np.stack([tails[order], heads[order]])


def _candidates(problem: Problem, nodes: Nodes) -> tuple[Nodes, Nodes]:
    each = min(len(nodes), MAX_ARCS // max(1, len(nodes)))
    if each == len(nodes):
        heads = np.tile(nodes, each)
    else:
        nearest = (np.argpartition(problem.travel[node, nodes], each)[:each] for node in nodes)
        heads = np.concatenate([nodes[columns] for columns in nearest])
    tails = np.repeat(nodes, each)
    return tails[tails != heads], heads[tails != heads]


def biased_order(size: int, rng: np.random.Generator) -> Nodes:
    """Empty a list of `size` places, each time taking one at a geometric distance from the top."""
    beta = rng.uniform(*BETA_RANGE)
    depths = (rng.standard_exponential(size) / -np.log1p(-beta)).astype(np.intp)
    depths %= np.arange(size, 0, -1)  # a draw past the end wraps round
    # Kept upside down, since taking from near the end of a list is quick.
    remaining = list(range(size - 1, -1, -1))
    return np.fromiter(map(remaining.pop, (-1 - depths).tolist()), np.intp, size)
