"""Single measurements. The solver gets only the problem, and the referee scores its answer."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import solver
from benchmarks.search import referee
from benchmarks.search.peers import PEERS
from benchmarks.search.referee import Case
from benchmarks.search.results import Row
from solver.analytic_check import AnalyticCheck
from solver.paper.construction import Construction
from solver.problem import Problem


def instance(case: Case, seconds: float, threads: int, stop_at_best: bool = False) -> Row:
    day, trace = day_of(case), []
    solver.warm_up()
    began = time.perf_counter()
    plan = solver.solve(
        day,
        solver.Options(noise="none", seconds=seconds, threads=threads),
        progress=lambda _, reward: trace.append((round(time.perf_counter() - began, 3), reward)),
        cancel=lambda: stop_at_best and bool(trace) and trace[-1][1] >= case.best_known,
    )
    took, routes = time.perf_counter() - began, [route.stops for route in plan.routes]
    gains = [
        now for before, now in zip([(0, -1), *trace], trace, strict=False) if now[1] > before[1]
    ]
    return _scored(case, case.nodes(routes), took) | {"trace": gains}


def day_of(case: Case) -> solver.Day:
    """The solver reads the file itself, unless it is of a format with windows or loads."""
    if case.visits is None and case.loads is None:
        return solver.read_day(case.path)
    stops = []
    for node, name in enumerate(case.ids, start=1):
        # Each has its own address, as customers at one point do not share a service here.
        stop = {"id": name, "lat": 0, "lon": node / 1000, "reward": case.rewards[node]}
        if case.visits is not None:
            *stop["window"], stop["service_minutes"] = case.visits[node].tolist()
        if case.loads is not None:
            stop["load"] = case.loads[node]
        stops.append(solver.Stop(**stop))
    depot = solver.Point(lat=0, lon=0)
    return solver.Day(
        origin=depot,
        destination=depot,
        drivers=[solver.Driver(id=str(n), capacity=case.capacity) for n in range(case.drivers)],
        max_minutes=case.limit,
        stops=stops,
        travel_minutes=case.travel,
    )


def peer(case: Case, name: str, seconds: float) -> Row:
    began = time.perf_counter()
    routes = PEERS[name](case, seconds)
    return _scored(case, routes, time.perf_counter() - began)


def noisy_day(path: Path, noise: str, seconds: float, threads: int) -> Row:
    options = solver.Options(noise=noise, seconds=seconds, threads=threads)
    solver.warm_up()
    began = time.perf_counter()
    plan = solver.solve(solver.read_day(path), options)
    return {"seconds": time.perf_counter() - began} | _verified(path, plan.model_dump(), noise)


def published(path: Path, noise: str, seconds: float) -> Row:
    """The paper's multi-start, with every join held to 95% instead of to the bare limit."""
    problem = Problem.of(solver.read_day(path), noise)
    construction, check = Construction(problem), AnalyticCheck.reliable(problem.noise, 0.95)
    rng, until = np.random.default_rng(0), time.perf_counter() + seconds
    best = construction.build(check)
    while time.perf_counter() < until:
        best = max(best, construction.build(check, rng), key=problem.reward_of)
    return {"reward": referee.day(path).reward([tour for tour in best if tour])}


def repair(path: Path) -> Row:
    """One driver withdraws and an idle one steps in, with the 1.5 s that the bot allows."""
    day, options = solver.read_day(path), solver.Options(seconds=1.5, threads=2)
    _, *staying = solver.solve(day, options).routes
    start = {route.driver: route.stops for route in staying}
    began = time.perf_counter()
    plan = solver.solve(day, options, start=start)
    took, now = time.perf_counter() - began, {route.driver: route.stops for route in plan.routes}
    if not all(set(stops) <= set(now[driver]) for driver, stops in start.items()):
        raise ValueError("a driver lost a stop")
    return {"seconds": took} | _verified(path, plan.model_dump(), "field")


def command(path: Path, seconds: float) -> Row:
    solver.warm_up()
    plan, row = _recull_solve(path, seconds, os.environ)
    return row | _verified(path, plan, "field")


def start_up(path: Path) -> Row:
    """A run with no search time: first with an empty cache, then again."""
    with tempfile.TemporaryDirectory() as cache:
        environment = {**os.environ, "NUMBA_CACHE_DIR": cache}
        first, later = (_recull_solve(path, 0, environment)[1]["seconds"] for _ in range(2))
    return {"first": first, "later": later}


def _recull_solve(path: Path, seconds: float, environment: dict[str, str]) -> tuple[Row, Row]:
    recull = shutil.which("recull", path=Path(sys.executable).parent) or "recull"
    words = [recull, "solve", str(path), "--json", "--threads=2", f"--seconds={seconds}"]
    began = time.perf_counter()
    with subprocess.Popen(words, stdout=subprocess.PIPE, env=environment) as process:
        plan, usage = json.load(process.stdout), os.wait4(process.pid, 0)[2]
    return plan, {"seconds": time.perf_counter() - began, "megabytes": usage.ru_maxrss / 1024}


def _scored(case: Case, routes: list[list[int]], seconds: float) -> Row:
    return {
        "reward": case.reward(routes),
        "best": case.best_known,
        "held_out": case.held_out,
        "seconds": seconds,
        "routes": routes,
    }


def _verified(path: Path, plan: Row, noise: str) -> Row:
    case = referee.day(path)
    routes = case.nodes([route["stops"] for route in plan["routes"]])
    true = np.array([case.reliability(route, noise) for route in routes])
    error = abs(true - [route["reliability"] for route in plan["routes"]]).max()
    return {"reward": case.reward(routes), "lowest": true.min(), "quote_error": error}
