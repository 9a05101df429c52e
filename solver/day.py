"""One morning's problem. `Day` is the day file, field for field. Times are minutes."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sized
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Discriminator, Field, Tag, field_validator, model_validator

from solver.checked import Checked, Number, Whole
from solver.matrix import Floats, Matrix

MAX_STOPS = 6_000
MAX_DRIVERS = 1_000
MAX_CENTRES = 100
MAX_VISITS = 20
MAX_MINUTES = 10_000_000

Id = Annotated[str, Field(min_length=1)]
Latitude = Annotated[Number, Field(ge=-90, le=90)]
Longitude = Annotated[Number, Field(ge=-180, le=180)]
Minutes = Annotated[Number, Field(ge=0, le=MAX_MINUTES)]
Amount = Annotated[Number, Field(ge=0, le=1e12)]
Spread = Annotated[Number, Field(ge=0, le=3)]
Mode = Literal["car", "bicycle", "foot"]

MATRICES: dict[Mode, str] = {
    "car": "travel_minutes",
    "bicycle": "bicycle_minutes",
    "foot": "foot_minutes",
}
"""The field of a day that holds each mode's travel times."""


class Point(Checked):
    lat: Latitude
    lon: Longitude


class Stop(Checked):
    id: Id
    lat: Latitude
    lon: Longitude
    reward: Amount
    load: Amount = 0
    """What it adds to the car, in the unit of `Driver.capacity`."""
    service_minutes: Minutes | None = None
    """This stop's own mean service time, in place of the day's."""
    window: tuple[Minutes, Minutes] | None = None
    """From and until when a driver may arrive, on the day's own clock. Early means waiting."""
    must_visit: bool = False
    driver: Id | None = None
    """The only driver who may take it."""
    second_window: tuple[Minutes, Minutes] | None = None
    """A later stretch that will do as well. The plan chooses one of the two."""
    max_visits: Annotated[Whole, Field(ge=1, le=MAX_VISITS)] | None = None
    """Given this, a load too large for any car is taken a carload at a time, so many at most."""

    @field_validator("window", "second_window", mode="before")
    @classmethod
    def _read_window(cls, window: object) -> object:
        if isinstance(window, Mapping) and set(window) == {"from", "until"}:
            return window["from"], window["until"]
        if window is None or (isinstance(window, list | tuple) and len(window) == 2):
            return window
        raise ValueError("should be two times in minutes: [from, until]")

    @field_validator("window", "second_window")
    @classmethod
    def _refuse_backwards(cls, window: tuple[float, float] | None) -> tuple[float, float] | None:
        if window and window[1] < window[0]:
            raise ValueError(f"closes at {window[1]:g}, before it opens at {window[0]:g}")
        return window

    @model_validator(mode="after")
    def _refuse_overlap(self) -> Self:
        if self.second_window and not (self.window and self.window[1] < self.second_window[0]):
            raise ValueError("second_window: should open after a first `window` has closed")
        return self


class Driver(Checked):
    id: Id
    max_minutes: Minutes | None = None
    """This driver's own limit, in place of the day's."""
    start_minutes: Minutes = 0
    """When they leave, on the day's own clock."""
    origin: Point | None = None
    destination: Point | None = None
    """Without their own, they end at the day's destination or a centre, whichever is nearest."""
    capacity: Amount | None = None
    pace: Annotated[Number, Field(ge=0.1, le=10)] = 1.0
    """Multiplies their travel and service times: at 1.2 they take a fifth longer."""
    spread: Spread | None = None
    """Their own route-wide spread, in place of `Spreads.route`."""
    end_minutes: Minutes | None = None
    """When they must be done. Given this, they leave at `start_minutes` or any time after it."""
    mode: Mode = "car"
    load: Amount = 0
    """What they carry already."""

    @model_validator(mode="after")
    def _refuse_backwards(self) -> Self:
        if self.end_minutes is not None and self.end_minutes < self.start_minutes:
            raise ValueError(f"end_minutes: is before the start at {self.start_minutes:g}")
        return self


class Spreads(Checked):
    """The `field` noise model's standard deviations, as shares of the mean."""

    leg: Spread = 0.40
    service: Spread = 0.60
    route: Spread = 0.12


# The discriminator makes a fault be reported for the form that was meant, not for both.
Drivers = Annotated[
    Annotated[Whole, Field(ge=0, le=MAX_DRIVERS), Tag("count")]
    | Annotated[list[Driver], Field(max_length=MAX_DRIVERS), Tag("list")],
    Discriminator(lambda value: "list" if isinstance(value, list | tuple) else "count"),
]


class Day(Checked):
    origin: Point
    destination: Point
    centres: Annotated[list[Point], Field(max_length=MAX_CENTRES)] = Field(default_factory=list)
    """Further destinations."""
    drivers: Drivers
    max_minutes: Minutes
    service_minutes: Minutes = 0
    stops: list[Stop]
    travel_minutes: Matrix | None = Field(default=None, repr=False)
    """Ordered as `points()`. Without it, times are estimated from distance."""
    slowdown: Annotated[Number, Field(gt=0, le=100)] = 1.0
    """Multiplies every travel time, given or estimated."""
    spreads: Spreads = Spreads()
    bicycle_minutes: Matrix | None = Field(default=None, repr=False)
    foot_minutes: Matrix | None = Field(default=None, repr=False)
    """As `travel_minutes`, for drivers of those modes."""
    same_address_metres: Annotated[Number, Field(ge=0, le=200)] = 0
    """Stops this near to an earlier one are at its address."""
    unload_minutes: Minutes | None = None
    """Given this, a full car may unload at the destination or a centre, and go out again."""

    def points(self) -> list[Point | Stop]:
        """Every place of the day, in the order of the rows of `travel_minutes`.

        The origin, the stops, the destination and the centres; then, driver by driver, their own
        origin and their own destination, where they have them.
        """
        own = (end for each in self.roster() for end in (each.origin, each.destination) if end)
        return [self.origin, *self.stops, self.destination, *self.centres, *own]

    def roster(self) -> list[Driver]:
        """The drivers as a list. A bare count gets the ids "1", "2" and so on."""
        if isinstance(self.drivers, int):
            return [Driver(id=str(number + 1)) for number in range(self.drivers)]
        return self.drivers

    def limit_of(self, driver: Driver) -> float:
        return self.max_minutes if driver.max_minutes is None else driver.max_minutes

    def minutes_by(self, mode: Mode) -> Floats | None:
        matrix: Floats | None = getattr(self, MATRICES[mode])
        return matrix

    def replace(self, **changes: Any) -> Self:
        """A changed copy. Unlike `model_copy`, it is checked."""
        return type(self)(**(dict(self) | changes))

    @field_validator("stops", mode="before")
    @classmethod
    def _refuse_too_many(cls, stops: object) -> object:
        if isinstance(stops, Sized) and len(stops) > MAX_STOPS:
            raise ValueError(f"there are {len(stops):,}, and a day holds at most {MAX_STOPS:,}")
        return stops

    @model_validator(mode="after")
    def _check_the_whole(self) -> Self:
        _refuse_repeats("stops", (stop.id for stop in self.stops))
        _refuse_repeats("drivers", (driver.id for driver in self.roster()))
        self._refuse_unknown_pins()
        size = len(self.points())
        for mode, name in MATRICES.items():
            if (matrix := self.minutes_by(mode)) is not None and len(matrix) != size:
                extra = size - len(self.stops) - 2
                others = f", with {extra} centres and drivers' own ends," if extra else ""
                raise ValueError(
                    f"{name}: has {len(matrix)} rows, but the origin, "
                    f"{len(self.stops)} stops and the destination{others} need {size}"
                )
        return self

    def _refuse_unknown_pins(self) -> None:
        known = {None, *(driver.id for driver in self.roster())}
        for index, stop in enumerate(self.stops):
            if stop.driver not in known:
                place = f"stops[{index}] (id {stop.id!r})"
                raise ValueError(f"{place}: driver: there is no driver {stop.driver!r}")

    def __eq__(self, other: object) -> bool:
        # An array has no single truth value, so the inherited comparison would raise.
        if not isinstance(other, Day):
            return NotImplemented
        return all(_same(value, getattr(other, name)) for name, value in self)


def _refuse_repeats(field: str, ids: Iterable[str]) -> None:
    for name, count in Counter(ids).items():
        if count > 1:
            raise ValueError(f"{field}: the id {name!r} is repeated")


def _same(one: Any, other: Any) -> bool:
    if isinstance(one, np.ndarray) or isinstance(other, np.ndarray):
        return np.array_equal(one, other)
    return bool(one == other)
