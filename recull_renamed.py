"""Keeps every released module and name importable from where it used to be.

A row of RENAMED takes one of these forms, whether or not the old module still exists:

    "old.module": "new.module"                  names that it lacks are looked for there
    "old.module": "one.module another.module"   or in each of these, in order
    "old.module:Old": "new.module:New"          one name
    "old.module:Old": ":New"                    one name, in the module or where that went

A row may lead to an old name, so a second renaming only adds a row.
"""

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

RENAMED = {
    # bot.chat
    "bot.chat.handlers.contact:tell": "bot.chat.handlers.tell:tell",
    "bot.chat.handlers.road:photo_received": "bot.chat.handlers.photos:keep_as_proof",
    "bot.chat.handlers.setup": "bot.chat.handlers.settings",
    "bot.chat.handlers.stock:describe": "bot.chat.wording.amounts:describe",
    "bot.chat.line": "bot.chat.recipient",
    "bot.chat.line:Line": ":Recipient",
    "bot.chat.voice": "bot.chat.translator",
    "bot.chat.voice:Voice": ":Translator",
    # bot.cli
    "bot.cli.solve_input": "bot.cli.solve.input",
    "bot.cli.solve_progress": "bot.cli.solve.progress",
    "bot.cli.solve_run": "bot.cli.solve.run",
    "bot.cli.solve_sheet": "bot.cli.solve.sheet",
    "bot.cli.solve_tables": "bot.cli.solve.tables",
    # bot.dispatch
    "bot.dispatch.catalogue": "bot.dispatch.operations.items",
    "bot.dispatch.desk": "bot.dispatch.unit_of_work",
    "bot.dispatch.desk:Desk": ":UnitOfWork",
    "bot.dispatch.planning.brief": "bot.dispatch.planning.models",
    "bot.dispatch.planning.brief:Brief": ":PlanningInput",
    "bot.dispatch.planning.brief:Seat": ":DriverTerms",
    "bot.dispatch.planning.seats": "bot.dispatch.planning.driver_terms",
    "bot.dispatch.planning.seats:seat": ":of",
    "bot.dispatch.progress": "bot.dispatch.operations.road",
    "bot.dispatch.shifts": "bot.dispatch.operations.drivers",
    "bot.dispatch.shifts:Offer": ":OfferedShift",
    "bot.dispatch.standings": "bot.dispatch.notices",
    "bot.dispatch.standings:touch": ":flag",
    # bot.roads
    "bot.roads.osrm.tether": "bot.roads.osrm.child_process",
    "bot.roads.places_coordinates": "bot.roads.places.coordinates",
    "bot.roads.places_links": "bot.roads.places.links",
    "bot.roads.places_plus_codes": "bot.roads.places.plus_codes",
    "bot.roads.places_point": "bot.roads.places.point",
    # bot.sheets
    "bot.sheets.axes": "bot.sheets.locating",
    "bot.sheets.cells:words": "bot.accents:words",
    "bot.sheets.decoding": "bot.sheets.files",
    "bot.sheets.delimited": "bot.sheets.files",
    "bot.sheets.errors:Problem": ":RowProblem",
    "bot.sheets.formats": "bot.sheets.files",
    "bot.sheets.limits": "bot.sheets.errors",
    "bot.sheets.numbers": "bot.sheets.cells",
    "bot.sheets.place_columns": "bot.sheets.locating",
    "bot.sheets.positions": "bot.sheets.locating",
    "bot.sheets.rows": "bot.sheets.makers",
    "bot.sheets.tabs": "bot.sheets.tables",
    "bot.sheets.workbook": "bot.sheets.files",
    # bot.tasks
    "bot.tasks.office": "bot.tasks.context",
    "bot.tasks.office:Office": ":JobContext",
    # solver
    "solver.filling": "solver.greedy_insert",
    "solver.filling:fill": ":insert_greedily",
    "solver.judge": "solver.simulated_check",
    "solver.judge:Judge": ":SimulatedCheck",
    "solver.mending": "solver.repair",
    "solver.mending:mend": ":repair",
    "solver.rule": "solver.analytic_check",
    "solver.rule:Rule": ":AnalyticCheck",
    "solver.search.breeding": "solver.search.genetic",
    "solver.search.breeding:Breeding": ":GeneticSearch",
    "solver.search.crew": "solver.search.runner",
    "solver.search.crew:Crew": ":SearchRunner",
    "solver.search.crossing": "solver.search.crossover",
    "solver.search.keeping": "solver.search.warm_start",
    "solver.search.keeping:rescued": ":reordered_if_full",
    "solver.search.kernel.chance": "solver.search.kernel.random_numbers",
    "solver.search.kernel.placing:Bid": ":InsertionRequest",
    "solver.search.kernel.placing:Place": ":Position",
    "solver.search.kernel.placing:strict_bid": ":strict_request",
    "solver.search.kernel.ruin:offer_strangers": ":offer_unvisited",
    "solver.search.layout:Shelf": ":PricedRoutes",
    "solver.search.running:Job": ":AnnealingTask",
    "solver.skipping": "solver.skip_reasons",
    # storage
    "storage.community:Mark": ":OnceKey",
    "storage.plans:Standing": ":Notice",
    "storage.plans:standings": ":notices",
    "storage.queues:Letter": ":OutboxMessage",
    "storage.queues:add_letter": ":add_message",
    "storage.queues:drop_letters": ":drop_messages",
    "storage.queues:letters_waiting": ":messages_waiting",
    "storage.queues:next_letter": ":next_message",
}

_OLD_MODULES = {old.partition(":")[0] for old in RENAMED}


def install() -> None:
    """Imports nothing: a row is followed only when its old name is asked for."""
    if not any(isinstance(finder, _Finder) for finder in sys.meta_path):
        sys.meta_path.insert(0, _Finder())
    for name in _OLD_MODULES & sys.modules.keys():
        _forward(sys.modules[name])


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in _OLD_MODULES or path is None:  # top packages call install() themselves
            return None
        spec = PathFinder.find_spec(name, path)
        if spec is None or spec.loader is None:  # no loader: a folder that only caches are left in
            is_package = any(old.startswith(f"{name}.") for old in _OLD_MODULES)
            spec = ModuleSpec(name, None, is_package=is_package)
        spec.loader = _Loader(spec.loader)  # type: ignore[assignment]
        return spec


class _Loader:
    """Runs the module's file, if it still has one, and then adds its old names."""

    def __init__(self, real: Any) -> None:
        self._real = real

    def __getattr__(self, name: str) -> Any:
        return getattr(self._real, name)

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        if self._real:
            self._real.exec_module(module)
        _forward(module)


def _forward(module: ModuleType) -> None:
    vars(module)["__getattr__"] = partial(_find, module)


def _find(module: ModuleType, name: str) -> Any:
    old = module.__name__
    if row := RENAMED.get(f"{old}:{name}"):
        home, _, new_name = row.partition(":")
        return getattr(import_module(home) if home else module, new_name)
    if name == "__all__":
        return _public_names(module)
    if not name.startswith("__"):
        for new in _successors(old):
            if hasattr(new, name):
                return getattr(new, name)
    raise AttributeError(f"module {old!r} has no attribute {name!r}")


def _successors(old: str) -> list[ModuleType]:
    return [import_module(name) for name in RENAMED.get(old, "").split()]


def _public_names(module: ModuleType) -> list[str]:
    """What `import *` brings."""
    prefix = f"{module.__name__}:"
    names = {old.removeprefix(prefix) for old in RENAMED if old.startswith(prefix)}
    names.update(vars(module), *map(_public_names, _successors(module.__name__)))
    return sorted(name for name in names if not name.startswith("_"))
