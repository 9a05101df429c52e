"""Keeps each maker's days of waiting true to where they stand in the live plans."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date

from bot.dispatch.rules.waiting import first_skipped
from bot.dispatch.unit_of_work import UnitOfWork
from storage import waits


def reconcile(uow: UnitOfWork, maker_ids: Collection[int]) -> None:
    changed: dict[date | None, list[int]] = defaultdict(list)
    for i, wait in waits.of(uow.db, maker_ids, uow.yesterday).items():
        began = uow.local(wait.began).date()
        reasons = {day: why for day, why in wait.reasons.items() if day >= began}
        if (first := first_skipped(wait.skipped_since, reasons)) != wait.skipped_since:
            changed[first].append(i)
    for first, ids in changed.items():
        waits.set_skipped(uow.db, ids, first)
