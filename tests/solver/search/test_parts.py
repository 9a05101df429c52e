"""The kernel's approximations against simulation, the route pool, and the cache."""

import numpy as np
import pytest

from solver import Options, evaluate
from solver.analytic_check import AnalyticCheck
from solver.problem import Problem
from solver.search import cache, layout, warming
from solver.search.pool import Pool
from solver.search.risk import cautious
from solver.search.running import AnnealingTask, run
from solver.search.tables import Tables
from tests.solver.days import even_legs, street, town, with_terms


def tables_of(day, noise):
    problem = Problem.of(day, noise)
    nodes, drivers = np.arange(1, problem.end), np.arange(len(problem.limits))
    fixed = np.zeros(problem.end + 1, dtype=bool)
    return Tables.of(problem, AnalyticCheck.reliable(problem.noise, 0.95), nodes, drivers, fixed)


@pytest.mark.parametrize("noise", ["none", "paper", "field"])
def test_running_sums_still_give_the_analytic_figure_after_many_moves(noise):
    day = town(30, drivers=2)
    tables, problem = tables_of(day, noise), Problem.of(day, noise)
    found = run(AnnealingTask(tables, [[], []], steps=3_000, cold=0.05, time_price=0.01))
    check = cautious(AnalyticCheck.reliable(problem.noise, 0.95))
    needs = [check.need_of(problem, tour) for tour in tables.outward(found.solution)]
    assert found.effort == pytest.approx(sum(needs), abs=0.01)
    assert max(needs) <= 120.01


@pytest.mark.parametrize("opens", [0, 35, 50, 80])
def test_the_kernel_accepts_a_window_about_when_simulation_does(opens):
    def day(closes):
        terms = [{}, {}, {"window": (opens, 500)}, {}, {}, {"window": (0, closes)}]
        return with_terms(even_legs(6, 10, service_minutes=5, max_minutes=500), *terms)

    def accepted(closes):
        return run(AnnealingTask(tables_of(day(closes), "field"), [list(range(6))])).first_worth > 0

    earliest = next(closes for closes in range(100, 200) if accepted(closes))
    plan = evaluate(day(earliest), {"1": list("123456")}, Options())
    assert 0.945 < plan.reliability < 0.97


def test_the_pool_packs_routes_that_no_one_solution_held():
    tables = tables_of(street([1, 2, 3, 4, 5], [4, 4, 4, 4, 1], drivers=2), "none")
    routes = [[1, 2, 4], [0], [0, 1], [2, 3], [0, 1, 2]]
    rows = np.zeros((len(routes), layout.FIRST_STOP + layout.LONGEST_HARVESTED), dtype=np.int64)
    for key, (row, route) in enumerate(zip(rows, routes, strict=True), start=1):
        row[: 2 + len(route)] = [key, len(route), *route]
    pool, unit = Pool(tables), tables.stops["worth"][4]
    pool.add(rows)
    assert sorted(pool.better_than(13 * unit)) == [[0, 1], [2, 3]]
    assert pool.better_than(16 * unit) is None


@pytest.fixture
def fresh_cache(monkeypatch):
    warming.warm_up()  # so that the kernel keeps its real folder
    for variable in ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "LOCALAPPDATA"):
        monkeypatch.delenv(variable, raising=False)
    real = cache.folder()
    monkeypatch.setattr(cache, "folder", cache.folder.__wrapped__)
    return real


def test_compiling_is_announced_only_when_the_cache_is_empty(fresh_cache, monkeypatch, tmp_path):
    monkeypatch.setenv("HOME", str(tmp_path))
    assert cache.needs_compiling()
    assert cache.folder().is_relative_to(tmp_path / ".cache")
    monkeypatch.setattr(cache, "folder", lambda: fresh_cache)
    assert not cache.needs_compiling()


def test_without_a_writable_home_the_cache_goes_to_a_lasting_temporary_folder(
    fresh_cache, monkeypatch, tmp_path
):
    (tmp_path / "home").write_text("a file, so nothing can be made under it")
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    assert cache.folder().parent.parent == tmp_path
    assert cache.folder() == cache.folder()
