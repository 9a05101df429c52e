"""Maps of plans and routes, drawn here with no tile server."""

from bot.roads.pictures.maps import (
    plan_picture,
    plans_picture,
    route_picture,
    trips_picture,
)
from bot.roads.pictures.style import Labels

__all__ = [
    "Labels",
    "plan_picture",
    "plans_picture",
    "route_picture",
    "trips_picture",
]
