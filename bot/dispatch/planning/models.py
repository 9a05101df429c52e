"""What passes between the database and the solver's process."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Literal

from pydantic import BaseModel, field_validator

import solver
from bot.dispatch.learning import Quotes
from bot.dispatch.rules.hours import Stretch
from bot.dispatch.trips import carload
from solver.day import Mode
from storage.columns import Counts

Kind = Literal["preview", "send", "cutoff", "adjust", "repair"]
Window = tuple[float, float] | None


class Request(BaseModel):
    """A repair finds room for some makers on the routes already out. An adjust previews one."""

    kind: Kind
    day: date
    makers: list[int] = []  # none: those who await a repair, or with `only` those left out
    not_to: list[int] = []  # the drivers who gave those makers up
    only: int | None = None  # the driver who has offered more time
    asked: bool = False  # by a coordinator, whose pins and exclusions of these makers then count

    @field_validator("not_to", mode="before")
    @classmethod
    def _one_or_many(cls, drivers: object) -> object:
        """Jobs of format 0001 name one driver, or none."""
        return [] if drivers is None else [drivers] if isinstance(drivers, int) else drivers

    @property
    def whole(self) -> bool:
        return self.kind not in ("adjust", "repair")

    @property
    def sends(self) -> bool:
        return self.kind not in ("preview", "adjust")


@dataclass(frozen=True)
class DriverTerms:
    """One shift's terms. On a route under way, the solver sees only what is left of them."""

    driver_id: int
    route_id: int | None
    departs_at: datetime  # at the earliest
    minutes: float  # from then, until they must be done
    behind: dict[str, solver.Point]  # "start", and the makers already ticked off
    stops: list[int]  # the makers they have now
    version: str  # changes when a plan made on these terms no longer fits
    capacity: int | None = None
    mode: Mode = "car"


@dataclass(frozen=True)
class PlanningInput:
    """Terms and proposals are keyed by the solver's id for a shift: see `driver_of`."""

    request: Request
    day: solver.Day
    options: solver.Options
    terms: dict[str, DriverTerms]
    vacated: dict[str, DriverTerms]  # routes whose drivers may not drive them
    keep: dict[str, list[str]]  # the stops that drivers already have
    keep_only: bool
    quantities: dict[int, Counts]  # the most valuable item first
    stretches: dict[
        int, list[Stretch]
    ]  # when each maker is in, those that the solver is given first
    other_windows: dict[str, list[Window]]  # the rest, to try for those left out
    left_out: dict[int, str]  # makers who never reach the solver, and why
    maker_bases: dict[int, str]  # everyone's facts as gathered, for the reconciler to compare
    driver_bases: dict[int, str]
    pace: dict[str, float]
    fingerprint: str
    quotes: Quotes | None = None

    @property
    def all_terms(self) -> dict[str, DriverTerms]:
        return self.terms | self.vacated

    def load(self, key: str, maker_id: int) -> Counts:
        """What that shift would collect from that maker."""
        return carload(
            self.quantities[maker_id], (self.terms.get(key) or self.vacated[key]).capacity
        )


def driver_of(key: str) -> int:
    """A driver's first shift of a date is "7", and their second "7/2"."""
    return int(key.partition("/")[0])


class Proposal(BaseModel):
    makers: list[int]
    reliability: float
    minutes: float
    arrivals: list[solver.Arrival]
    end: solver.Point
    travel: dict[str, dict[str, float]]
    delay: int = 0  # minutes after the earliest departure. The times above count from then.
    unloads: dict[int, solver.Point] = {}  # by the maker who follows
    estimated: bool = False  # the roads are known, but not for this way of travelling


class Outcome(BaseModel):
    routes: dict[str, Proposal] = {}
    stretch: dict[int, int] = {}  # which of a maker's stretches was used, unless the first
    left_out: dict[int, str] = {}
    short_by: dict[int, float] = {}  # the minutes that a maker left out would take
    reward: float = 0
    reliability: float = 1
    what_if: dict[str, float] = {}
    estimated: bool = False  # the road engine failed
    cause: str | None = None  # why, in words fit for the log
    hurried: bool = False  # the solver failed, and this is the quick plan
