"""How to solve a day."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from solver.checked import Checked, Number, Whole

Method = Literal["search", "paper"]
NoiseName = Literal["field", "paper", "none"]

DEFAULT_SECONDS = 5.0


class Options(Checked):
    method: Method = "search"
    noise: NoiseName = "field"
    reliability: Annotated[Number, Field(gt=0, le=1)] = 0.95
    """The chance of ending in time that `search` demands of each route."""
    seconds: Annotated[Number, Field(ge=0)] | None = None
    iterations: Annotated[Whole, Field(ge=0)] | None = None
    seed: Annotated[Whole, Field(ge=0)] = 0
    threads: Annotated[Whole, Field(ge=1, le=256)] | None = None
    """None uses every core."""
    even: bool = False
    """Share the work evenly among the drivers, as far as that costs no reward."""
    what_if: bool = False
    """Spend part of the time on `Plan.what_if`."""
    fewest_drivers: bool = False
    """When every stop fits, use as few drivers as that takes, and share the work among those."""

    @property
    def time_limit(self) -> float:
        """Seconds of search. An iteration count alone runs to its end, so that it repeats."""
        if self.seconds is not None:
            return self.seconds
        return DEFAULT_SECONDS if self.iterations is None else math.inf

    @model_validator(mode="after")
    def _refuse_certainty(self) -> Self:
        if self.reliability == 1 and self.noise != "none":
            raise ValueError("reliability: should be less than 1, as no noisy route is certain")
        return self
