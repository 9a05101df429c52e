"""Reads problems and judges routes without any code of the solver's."""

import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np

RUNS = 40_000


@dataclass(frozen=True)
class Case:
    """Node 0 is the origin and the last node the destination. A route is a list of nodes."""

    path: Path
    ids: list[str]
    travel: np.ndarray
    rewards: np.ndarray
    drivers: int
    limit: float
    service: float = 0.0
    best_known: float | None = None
    variant: str = ""
    """What tells it from other cases of the same file."""
    visits: np.ndarray | None = None
    """By node: from and until when service may start, and how long it takes."""
    loads: np.ndarray | None = None
    capacity: float | None = None
    held_out: bool = False
    """Whether it is kept out of all tuning."""

    @property
    def name(self) -> str:
        return self.path.stem + self.variant

    def nodes(self, routes: list[list[str]]) -> list[list[int]]:
        number = {name: node for node, name in enumerate(self.ids, start=1)}
        return [[number[name] for name in route] for route in routes]

    def legs(self, route: list[int]) -> np.ndarray:
        return self.travel[[0, *route], [*route, -1]]

    def services(self, route: list[int]) -> int:
        """Makers at one address, no time apart, cost one stop."""
        return 1 + int(np.count_nonzero(self.legs(route)[1:-1]))

    def reward(self, routes: list[list[int]]) -> float:
        """Raises unless the routes are a valid plan on base times."""
        visited = [node for route in routes for node in route]
        if len(routes) > self.drivers or len(set(visited)) < len(visited):
            raise ValueError(f"{self.name}: too many routes, or a stop is visited twice")
        for route in routes:
            if self.legs(route).sum() + self.service * self.services(route) > self.limit + 1e-8:
                raise ValueError(f"{self.name}: a route is over the limit")
            if self.loads is not None and self.loads[route].sum() > self.capacity:
                raise ValueError(f"{self.name}: a route is over the capacity")
            if self.visits is not None and not self._is_punctual(route):
                raise ValueError(f"{self.name}: a route misses a window")
        return float(self.rewards[visited].sum())

    def _is_punctual(self, route: list[int]) -> bool:
        clock, visits = 0.0, self.visits[[*route, -1]]
        for leg, (opens, closes, service) in zip(self.legs(route), visits, strict=True):
            if (clock := max(clock + leg, opens)) > closes + 1e-8:
                return False
            clock += service
        return True

    def reliability(self, route: list[int], noise: str, runs: int = RUNS) -> float:
        rng = np.random.default_rng([1234, *route])
        legs = self.legs(route)
        legs, stops = legs[legs > 0], np.full(self.services(route), self.service)
        if noise == "paper":
            driving = legs.sum() + _lognormal_sum(rng, 0.05 * legs, 0.05 * legs, runs)
            standing = _lognormal_sum(rng, stops, 0.05 * stops, runs)
        else:
            driving = _lognormal_sum(rng, legs, (0.4 * legs) ** 2, runs)
            driving *= _lognormal_sum(rng, np.ones(1), np.array([0.12**2]), runs)
            standing = _lognormal_sum(rng, stops, (0.6 * stops) ** 2, runs)
        return float(np.mean(driving + standing <= self.limit))


def _lognormal_sum(
    rng: np.random.Generator, means: np.ndarray, variances: np.ndarray, runs: int
) -> np.ndarray:
    sigmas = np.sqrt(np.log(1 + variances / means**2))
    return rng.lognormal(np.log(means) - sigmas**2 / 2, sigmas, (runs, len(means))).sum(axis=1)


def day(path: Path) -> Case:
    fields = json.loads(path.read_text())
    stops = fields["stops"]
    travel = fields.get("travel_minutes") or _estimated(
        [fields["origin"], *stops, fields["destination"]]
    )
    return Case(
        path,
        [stop["id"] for stop in stops],
        np.asarray(travel, dtype=float),
        np.array([0, *(stop["reward"] for stop in stops), 0], dtype=float),
        fields["drivers"],
        fields["max_minutes"],
        fields["service_minutes"],
    )


def _estimated(points: list[dict[str, float]]) -> np.ndarray:
    lat, lon = np.radians([[point["lat"], point["lon"]] for point in points]).T
    across = np.cos(lat[:, None]) * np.cos(lat) * np.sin((lon[:, None] - lon) / 2) ** 2
    km = 2 * 6371.0 * np.arcsin(np.sqrt(np.sin((lat[:, None] - lat) / 2) ** 2 + across))
    return np.where(km > 0, 0.2 + 3.0 * km**0.75, 0.0)
