"""Routes that the caller hands in: reading them, and simulating them as they are."""

from collections.abc import Mapping, Sequence

import numpy as np

from solver import report
from solver.day import Day
from solver.errors import InputError
from solver.options import Options
from solver.parts import in_parts, with_loads
from solver.plan import Plan, Skipped
from solver.problem import Problem, Solution

Routes = Mapping[str, Sequence[str]]
"""For some drivers, by id, the ids of their stops in order."""

_RUNS = 10_000
_DEFAULTS = Options()


def evaluate(day: Day, routes: Routes, options: Options = _DEFAULTS) -> Plan:
    """Simulate the routes with no search. A driver named with no stops drives straight to the end.

    Only `noise`, `seed` and, to choose departures, `reliability` are read from the options.
    Capacities and pins are not checked.
    """
    whole, day = day, in_parts(day)
    problem = Problem.of(day, options.noise, options.reliability)
    rng = np.random.default_rng(options.seed)
    solution = read_routes(day, routes, "routes")
    simulated = [
        report.route(problem, solution[index], index, _RUNS, rng)
        for index, driver in enumerate(day.roster())
        if driver.id in routes
    ]
    skipped = [
        Skipped(id=day.stops[node - 1].id, code="unassigned", reason="It is on no route.")
        for node in problem.left_out(solution).tolist()
    ]
    return with_loads(report.assemble(problem, solution, simulated, skipped), whole, day)


def read_routes(day: Day, routes: Routes, name: str) -> Solution:
    """`name` is the argument's, for errors."""
    if not isinstance(routes, Mapping):
        raise InputError(f"{name}: should map driver ids to lists of stop ids")
    nodes = {stop.id: node for node, stop in enumerate(day.stops, start=1)}
    tours: dict[str, list[int]] = {driver.id: [] for driver in day.roster()}
    seen = set[str]()
    for driver, stops in routes.items():
        if driver not in tours:
            raise InputError(f"{name}: there is no driver {driver!r}")
        if isinstance(stops, str) or not isinstance(stops, Sequence):
            raise InputError(f"{name}[{driver!r}]: should be a list of stop ids")
        for stop in stops:
            if stop not in nodes:
                raise InputError(f"{name}[{driver!r}]: there is no stop {stop!r}")
            if stop in seen:
                raise InputError(f"{name}[{driver!r}]: the stop {stop!r} is repeated")
            seen.add(stop)
            tours[driver].append(nodes[stop])
    return list(tours.values())
