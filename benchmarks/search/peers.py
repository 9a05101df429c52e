"""Other open solvers on one thread. They need `pip install -e '.[peers]'`.

All three work in whole numbers. Times are rounded up, so that their routes are truly feasible, at a
scale where that costs at most a hundred-thousandth of the limit for each leg.
"""

import warnings
from datetime import timedelta

import numpy as np

from benchmarks.search.referee import Case

LIMIT = 10_000_000
"""The time limit in the peers' units."""

PRIZE_SCALE = 10
"""Prizes sum to this many times the fleet's total limit."""

Routes = list[list[int]]


def pyvrp_routes(case: Case, seconds: float, limit: int = 100_000) -> Routes:
    """Optional clients with prizes. Its penalties are capped, which calls for coarser units."""
    import pyvrp

    times, prizes = _times(case, limit), _prizes(case, limit)
    stops = range(1, len(times) - 1)
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in times],
        clients=[pyvrp.Client(node, prize=prizes[node], required=False) for node in stops],
        depots=[pyvrp.Depot(0), pyvrp.Depot(len(times) - 1)],
        vehicle_types=[pyvrp.VehicleType(case.drivers, end_depot=1, shift_duration=limit)],
        distance_matrices=[times],
        duration_matrices=[times],
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        best = pyvrp.solve(data, pyvrp.stop.MaxRuntime(seconds), collect_stats=False).best
    return [
        [visit.idx + 1 for visit in route.schedule() if visit.is_client()]
        for route in best.routes()
        if route.is_feasible()
    ]


def ortools_routes(case: Case, seconds: float) -> Routes:
    """A disjunction for each stop, and guided local search."""
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    times, prizes, fleet = _times(case, LIMIT), _prizes(case, LIMIT), case.drivers
    index = pywrapcp.RoutingIndexManager(len(times), fleet, [0] * fleet, [len(times) - 1] * fleet)
    model = pywrapcp.RoutingModel(index)
    transit = model.RegisterTransitMatrix(times.tolist())
    model.SetArcCostEvaluatorOfAllVehicles(transit)
    model.AddDimension(transit, 0, LIMIT, True, "time")
    for node in range(1, len(times) - 1):
        model.AddDisjunction([index.NodeToIndex(node)], prizes[node])
    settings = pywrapcp.DefaultRoutingSearchParameters()
    guided = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    settings.local_search_metaheuristic = guided
    settings.time_limit.FromMilliseconds(int(1000 * seconds))
    found = model.SolveWithParameters(settings)
    routes: Routes = [[] for _ in range(fleet)]
    for vehicle, route in enumerate(routes if found else []):
        at = model.Start(vehicle)
        while not model.IsEnd(at := found.Value(model.NextVar(at))):
            route.append(index.IndexToNode(at))
    return [route for route in routes if route]


def vroom_routes(case: Case, seconds: float) -> Routes:
    """Rewards as priorities, which run from 0 to 100, at the deepest level of exploration."""
    import vroom

    limit = LIMIT // 100  # its costs must fit 32 bits
    times, problem = _times(case, limit), vroom.Input()
    problem.set_durations_matrix("car", times.astype(np.uint32))
    for number in range(case.drivers):
        problem.add_vehicle(vroom.Vehicle(number, 0, len(times) - 1, max_travel_time=limit))
    scale = min(1, 100 / case.rewards.max())
    for node in range(1, len(times) - 1):
        problem.add_job(vroom.Job(node, node, priority=round(case.rewards[node] * scale)))
    steps = problem.solve(5, nb_threads=1, timeout=timedelta(seconds=seconds)).routes
    jobs = steps[steps["type"] == "job"].groupby("vehicle_id")["location_index"]
    return [list(map(int, nodes)) for _, nodes in jobs]


PEERS = {"PyVRP": pyvrp_routes, "OR-Tools": ortools_routes, "VROOM": vroom_routes}


def _times(case: Case, limit: int) -> np.ndarray:
    """Each leg includes the service at its end."""
    minutes = case.travel.copy()
    minutes[:, 1:-1] += case.service
    np.fill_diagonal(minutes, 0)
    return np.ceil(minutes * (limit / case.limit)).astype(np.int64)


def _prizes(case: Case, limit: int) -> list[int]:
    share = case.rewards / case.rewards.sum()
    return [round(prize) for prize in share * PRIZE_SCALE * case.drivers * limit]
