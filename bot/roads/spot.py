"""What the road code needs of a place, so that it takes the solver's and the chat's alike."""

from typing import Protocol


class Spot(Protocol):
    @property
    def lat(self) -> float: ...

    @property
    def lon(self) -> float: ...
