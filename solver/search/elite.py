"""The best solutions so far, kept different from one another."""

from typing import NamedTuple

import numpy as np

from solver.matrix import Ints
from solver.problem import Solution
from solver.search.layout import NOBODY
from solver.search.running import Found

_ALIKE = 0.1
"""Solutions that differ in no more than this share of their legs count as one."""


class Member(NamedTuple):
    found: Found
    before: Ints
    after: Ints


class Elite:
    def __init__(self, stops: int, room: int) -> None:
        self.members: list[Member] = []
        self.room = room
        self.idle = 0
        """Offers since the best member last gained worth."""
        self._stops = stops

    def offer(self, found: Found) -> None:
        """A newcomer competes with the members that resemble it, or else with the worst."""
        gained = not self.members or found.score[0] > self.members[0].found.score[0]
        self.idle = 0 if gained else self.idle + 1
        new = self._member(found)
        unlike = []
        for member in self.members:
            if _distance(new, member) > _ALIKE:
                unlike.append(member)
            elif member.found.score >= found.score:
                return
        ranked = sorted([*unlike, new], key=lambda member: member.found.score, reverse=True)
        self.members = ranked[: self.room]

    def parents(self, rng: np.random.Generator) -> tuple[Solution, Solution]:
        one, other = rng.permutation(len(self.members))[:2].tolist()
        return self.members[one].found.solution, self.members[other].found.solution

    def _member(self, found: Found) -> Member:
        before, after = np.full((2, self._stops), NOBODY)
        for tour in filter(None, found.solution):
            before[tour], after[tour] = [self._stops, *tour[:-1]], [*tour[1:], self._stops]
        return Member(found, before, after)


def _distance(one: Member, other: Member) -> float:
    """The share of one's legs that the other does not drive, either way."""
    visited = one.after != NOBODY
    own = visited & (one.after != other.after) & (one.after != other.before)
    return int(own.sum()) / max(1, int(visited.sum()))
