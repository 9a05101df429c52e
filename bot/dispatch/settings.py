"""The community's settings, with their defaults and bounds."""

from datetime import datetime
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

LatLon = tuple[float, float]


class Adjustable(BaseModel):
    """What /set changes. Times of day are minutes after local midnight."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    cutoff: int = Field(20 * 60, ge=0, lt=24 * 60)
    start: int = Field(9 * 60, ge=0, lt=24 * 60)
    max_minutes: int = Field(300, ge=1, le=1440)
    service_minutes: float = Field(7, ge=0, le=120)
    reliability: float = Field(0.95, ge=0.5, le=0.999)
    noise: Literal["field", "paper", "none"] = "field"
    method: Literal["search", "paper"] = "search"
    seconds: float = Field(60, ge=0.1, le=600)
    slowdown: float = Field(1.3, ge=0.5, le=5)
    max_km: float = Field(100, ge=1, le=2000)
    even: bool = False
    learning: bool = True
    unticked: Literal["queue", "collected"] = "queue"
    settle_hours: int = Field(24, ge=1, le=48)
    region: str = Field("", pattern="^([A-Z]{2})?$")  # empty: the time zone's country
    keep_days: int = Field(90, ge=14, le=3650)


class Settings(Adjustable):
    origin: LatLon | None = None
    origin_name: str = ""
    destination: LatLon | None = None
    destination_name: str = ""
    zone: str = ""
    cutoff_set_at: datetime | None = None
    pace: dict[str, float] = {}  # the travel and service figures behind the routes now out

    @property
    def missing(self) -> list[str]:
        return [name for name in ("origin", "destination") if getattr(self, name) is None]
