"""A maker's figure that awaits "Has the driver been?". Unanswered, it is offered again.

It is kept with what they were told of that stop, as a question lasts only until the next one.
"""

from collections.abc import Sequence

from bot.chat.recipient import Recipient
from bot.chat.wording import amounts
from bot.dispatch.notices import Told
from bot.dispatch.refusal import Refusal
from bot.dispatch.stock import Change
from bot.dispatch.unit_of_work import DAY, UnitOfWork
from storage import plans
from storage.people import Person, Role
from storage.plans import Notice
from storage.queues import Priority
from storage.routes import State, Visit

_HELD = "held"
_LASTS = 7 * DAY


def hold(uow: UnitOfWork, visit: Visit, changes: Sequence[Change]) -> None:
    if notice := plans.notice(uow.db, visit.route.day, visit.maker_id, Role.MAKER):
        older = _without(notice.told.get(_HELD, {}).get("changes", []), changes)
        held = {"visit": visit.id, "changes": [*older, *map(list, changes)]}
        notice.told = notice.told | {_HELD: held}


def part_of(told: Told) -> Told:
    """What must outlast any other news."""
    return {_HELD: told[_HELD]} if _HELD in told else {}


def release(uow: UnitOfWork, maker: Person, reported: Sequence[Change]) -> None:
    """A newer figure for an item takes the place of the one held."""
    for day in plans.days_told_of(uow.db, maker.id, _HELD):
        if notice := plans.notice(uow.db, day, maker.id, Role.MAKER):
            told = dict(notice.told)
            held = told.pop(_HELD)
            if left := _without(held["changes"], reported):
                choices = [_without(choice, reported) for choice in held.get("choices", [])]
                told[_HELD] = held | {"changes": left, "choices": choices}
            notice.told = told


def offer_again(uow: UnitOfWork, notice: Notice) -> Told:
    """Once its stop is no longer open. Returns what is still held."""
    held = notice.told.get(_HELD)
    visit = uow.db.get(Visit, held["visit"]) if held else None
    if not held or not visit or visit.state == State.OPEN or held.get("choices"):
        return part_of(notice.told)
    changes, maker, taken = held["changes"], visit.maker, visit.collected
    if all(not adds and maker.stock.get(item, 0) == n for item, n, adds in changes):
        return {}
    # They may have counted before the driver came, or after.
    rest = [[i, n if adds else max(0, n - taken.get(i, 0)), adds] for i, n, adds in changes]
    choices = [changes] if rest == changes else [changes, rest]
    to = Recipient(uow, maker, Priority.NOTICE)
    buttons = [
        [to.button("i_have", f"/stock v{visit.id} {n}", amounts=amounts.describe(to, choice))]
        for n, choice in enumerate(choices)
    ]
    to.say("stock.held", buttons, amounts=amounts.describe(to, changes), stock=maker.stock)
    return {_HELD: held | {"choices": choices}}


def chosen(uow: UnitOfWork, maker: Person, visit_id: int, choice: int | None) -> list[Change]:
    """The figure behind a button."""
    visit = uow.db.get(Visit, visit_id)
    notice = visit and plans.notice(uow.db, visit.route.day, maker.id, Role.MAKER)
    held = notice.told.get(_HELD, {}) if notice and uow.today - notice.day <= _LASTS else {}
    choices = held.get("choices", []) if held.get("visit") == visit_id else []
    if choice is None or choice not in range(len(choices)):
        raise Refusal("question_closed")
    return [tuple(change) for change in choices[choice]]


def _without(changes: Sequence[Change], newer: Sequence[Change]) -> list[Change]:
    items = {item for item, _, _ in newer}
    return [change for change in changes if change[0] not in items]
