"""A day in, a plan out."""

import recull_renamed
from solver.budget import Cancel, Progress
from solver.day import MAX_DRIVERS, MAX_STOPS, Day, Driver, Point, Spreads, Stop
from solver.errors import InputError
from solver.files import read_day
from solver.given import evaluate
from solver.options import Options
from solver.plan import Arrival, Plan, Route, Skipped, Unload, WhatIf
from solver.search.cache import needs_compiling
from solver.search.warming import warm_up
from solver.solving import solve

__all__ = [
    "MAX_DRIVERS",
    "MAX_STOPS",
    "Arrival",
    "Cancel",
    "Day",
    "Driver",
    "InputError",
    "Options",
    "Plan",
    "Point",
    "Progress",
    "Route",
    "Skipped",
    "Spreads",
    "Stop",
    "Unload",
    "WhatIf",
    "evaluate",
    "needs_compiling",
    "read_day",
    "solve",
    "warm_up",
]

recull_renamed.install()
