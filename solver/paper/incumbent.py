"""The best solution so far: the highest reward, then the least time."""

from dataclasses import dataclass

from solver.problem import Solution


@dataclass
class Incumbent:
    solution: Solution
    reward: float = 0.0
    minutes: float = 0.0

    def offer(self, solution: Solution, reward: float, minutes: float) -> None:
        if (reward, -minutes) > (self.reward, -self.minutes):
            self.solution, self.reward, self.minutes = solution, reward, minutes
