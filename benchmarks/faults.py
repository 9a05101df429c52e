"""Puts ten faults into the bot, one at a time, and plays simulated weeks until each is found.

python -m benchmarks.faults [--seed S] [--most 30] [NAME ...]
"""

import argparse
import secrets
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any
from unittest.mock import patch

from bot.chat.announcing import drivers, makers
from bot.chat.wording import links, routes
from bot.dispatch import progress, stock
from bot.dispatch.operations import undoing
from bot.dispatch.planning import queue
from bot.dispatch.rules import stops as rules
from storage import queues
from tests.simulation import search

Real = Callable[..., Any]


def _say_nothing_when_off(real: Real, uow: Any, maker: Any, notice: Any) -> Any:
    return {} if notice.told.get("state") == "planned" else real(uow, maker, notice)


def _send_no_changed_route(real: Real, uow: Any, route: Any, lead: Any, **how: bool) -> None:
    if lead is None:
        real(uow, route, lead, **how)


def _queue_no_repair(real: Real, db: Any, kind: str, *args: Any, **values: Any) -> None:
    if kind != "repair":
        real(db, kind, *args, **values)


def _keep_the_old_hours(real: Real, stop: Any, stretches: Any) -> Any:
    return stop.window


def _overlook_absences(real: Real, maker: Any) -> Any:
    return real(replace(maker, away=False))


def _clear_all_stock_at_a_tick(real: Real, uow: Any, maker: Any, changes: Any, **more: Any) -> Any:
    if more.get("visit_id"):
        changes = [(item, 0, False) for item in maker.stock]
    return real(uow, maker, changes, **more)


def _undo_no_deletion(real: Real, uow: Any, record: Any, **options: Any) -> None:
    record.steps = [s for s in record.steps if s["undo"] != "row" or s["after"] is not None]
    real(uow, record, **options)


def _link_to_ticked_homes(real: Real, recipient: Any, visit: Any, beside: Any) -> Any:
    return real(recipient, visit, beside) + " " + links.anchor("Map", links.map_of(visit.place))


def _plan_one_item_only(real: Real, uow: Any, request: Any, own: Any, driving: Any) -> Any:
    found = real(uow, request, own, driving)
    found.quantities = {i: dict([min(counts.items())]) for i, counts in found.quantities.items()}
    return found


def _never_ask_first(real: Real, uow: Any, route: Any) -> bool:
    return False


# Each replaces one function, which it is given as `real`.
FAULTS: dict[str, tuple[object, str, Real]] = {
    "dropped notice": (makers, "_tell_of_no_visit", _say_nothing_when_off),
    "route change not sent": (drivers, "_send_route", _send_no_changed_route),
    "skipped repair": (queues, "add_job", _queue_no_repair),
    "new hours ignored": (rules, "_window", _keep_the_old_hours),
    "absence ignored": (rules, "_no_visit", _overlook_absences),
    "stock lost at a tick": (stock, "record", _clear_all_stock_at_a_tick),
    "undo forgets deleted rows": (undoing, "take_back", _undo_no_deletion),
    "home shown after the tick": (routes, "_stop", _link_to_ticked_homes),
    "stock left out of the plan": (queue, "for_plan", _plan_one_item_only),
    "early tick not questioned": (progress, "is_early", _never_ask_first),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", metavar="NAME", help="of faults; all unless given")
    parser.add_argument("--seed", type=int, help="of the first week; fresh unless given")
    parser.add_argument("--most", type=int, default=30, help="weeks for each fault")
    args = parser.parse_args()
    if unknown := set(args.names) - set(FAULTS):
        parser.error(f"no such fault: {min(unknown)}. There are: {', '.join(FAULTS)}")
    first = secrets.randbelow(10**9) if args.seed is None else args.seed
    names, seeds = args.names or list(FAULTS), range(first, first + args.most)
    print(f"Weeks from seed {first}", flush=True)
    found = sum(find(name, seeds) for name in names)
    print(f"{found} of {len(names)} faults were found.")
    raise SystemExit(found < len(names))


def find(name: str, seeds: range) -> bool:
    """A failure counts only if the same story passes without the fault."""
    owner, function, faulty = FAULTS[name]
    for weeks, seed in enumerate(seeds, 1):
        with patch.object(owner, function, partial(faulty, getattr(owner, function))):
            result = search.play(seed)
        if result.check and not search.replay(result.story).check:
            fired = f"invariant {result.invariant}, {result.check.replace('_', ' ')}"
            print(f"{name:28} week {weeks:<3} {fired}", flush=True)
            return True
    print(f"{name:28} not found in {len(seeds)} weeks", flush=True)
    return False


if __name__ == "__main__":
    main()
