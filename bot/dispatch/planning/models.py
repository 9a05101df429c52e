"""What passes between the database and the solver's process."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Literal

from pydantic import BaseModel

import solver
from storage.columns import Counts

Kind = Literal["preview", "send", "cutoff", "adjust", "repair"]


class Request(BaseModel):
    """A repair finds room for some makers on the routes already out. An adjust previews one."""

    kind: Kind
    day: date
    makers: list[int] = []
    not_to: int | None = None  # the driver who gave those makers up

    @property
    def whole(self) -> bool:
        return self.kind not in ("adjust", "repair")

    @property
    def sends(self) -> bool:
        return self.kind not in ("preview", "adjust")


@dataclass(frozen=True)
class DriverTerms:
    """One driver's terms. On a route under way, the solver sees only what is left of them."""

    departs_at: datetime
    minutes: float
    behind: dict[str, solver.Point]  # "start", and the makers already ticked off
    stops: list[int]  # the makers they have now
    version: str  # changes when a plan made on these terms no longer fits


@dataclass(frozen=True)
class PlanningInput:
    request: Request
    day: solver.Day
    options: solver.Options
    terms: dict[int, DriverTerms]
    vacated: list[int]  # drivers who have a route but may not drive it
    keep: dict[str, list[str]]  # the stops that drivers already have
    keep_only: bool
    quantities: dict[int, Counts]
    left_out: dict[int, str]  # makers who never reach the solver, and why
    pace: dict[str, float]
    fingerprint: str


class Proposal(BaseModel):
    makers: list[int]
    reliability: float
    minutes: float
    arrivals: list[solver.Arrival]
    end: solver.Point
    travel: dict[str, dict[str, float]]


class Outcome(BaseModel):
    routes: dict[int, Proposal] = {}
    left_out: dict[int, str] = {}
    short_by: dict[int, float] = {}  # the minutes that a maker left out would take
    reward: float = 0
    reliability: float = 1
    what_if: dict[str, float] = {}
    estimated: bool = False  # the road engine failed
    cause: str | None = None  # why, in words fit for the log
    hurried: bool = False  # the solver failed, and this is the quick plan
