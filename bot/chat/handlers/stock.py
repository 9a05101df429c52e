"""A maker's reports of what is ready."""

import re
from collections.abc import Sequence

from bot.chat.reading.quantities import MAX_COUNT, Amount, Doubt, Understood, read_quantities
from bot.chat.translator import Translator, lines
from bot.chat.turn import Turn
from bot.chat.wording import makers
from bot.chat.wording.examples import example
from bot.delivery.outbox import Button
from bot.dispatch import catalogue, changes, progress
from bot.dispatch import stock as rules
from bot.dispatch.refusal import Refusal
from bot.dispatch.unit_of_work import UnitOfWork
from storage import ledger, routes
from storage.ledger import Entry
from storage.routes import Visit

# How a button states amounts: "face_shield:20 ear_saver:+5".
_EXACT = re.compile(r"(\w+):([+-]?)(\d{1,6})")
_SETTLED = "settled"


def stock(turn: Turn, args: str) -> None:
    if not args:
        return turn.post.text(makers.stock_now(turn, turn.person))
    words = args.split()
    if turn.answer and all(_EXACT.fullmatch(word) or word == _SETTLED for word in words):
        amounts = [Amount(m[1], int(m[2] + m[3]), bool(m[2])) for m in _EXACT.finditer(args)]
        if not {amount.item for amount in amounts} <= set(catalogue.vocabulary(turn.uow)):
            raise Refusal("old_button")
        return report(turn, amounts, settled=_SETTLED in words)
    reading = read_quantities(args, catalogue.vocabulary(turn.uow))
    if isinstance(reading, Understood):
        return report(turn, reading.amounts)
    return ask(turn, reading if isinstance(reading, Doubt) else Doubt("unclear"))


def report(turn: Turn, amounts: Sequence[Amount], *, settled: bool = False) -> None:
    uow, maker = turn.uow, turn.person
    told = [(amount.item, amount.count, amount.add) for amount in amounts]
    entry = _corrected_entry(turn)
    if entry is None and not settled and (visit := _maybe_collected(turn, amounts)):
        return _ask_if_collected(turn, visit, amounts)
    before = maker.stock
    turn.end_dialogue()  # an older question's buttons would overwrite this
    if entry:
        rules.correct(uow, maker, entry, told)
    else:
        message_id = turn.answer.get("message_id", turn.incoming.message_id)
        entry = rules.record(uow, maker, told, at=turn.at, message_id=message_id)
    changes.stock_changed(uow, maker, corrected=turn.incoming.edited)
    text = makers.stock_now(turn, maker, before=before, written_at=entry.at)
    return turn.post.text(text, [[turn.button("undo", f"/undo e{entry.id}")]])


def ask(turn: Turn, doubt: Doubt) -> None:
    tr = turn.tr
    items = ", ".join(tr.item(item) for item in catalogue.active(turn.uow))
    why = tr(f"doubt.{doubt.reason}", word=doubt.word, items=items, most=MAX_COUNT)
    choices = [
        Button(describe(turn.uow, tr, guess), f"/stock {_exact(guess)}") for guess in doubt.guesses
    ]
    how = tr("doubt.pick" if choices else "doubt.retype", example=example(turn))
    if not choices:
        if doubt.reason == "question":  # most likely "when are you coming?"
            how = makers.stock_now(turn, turn.person)
        choices = [turn.button("my_stock", "/stock"), turn.button("help", "/help")]
        return turn.post.text(lines(why, how), [choices])
    return turn.ask(lines(why, how), choices)


def edited_away(turn: Turn, reading: object) -> bool:
    """A report was edited into something that is no report. It stands until they undo it."""
    entry = _corrected_entry(turn)
    if entry is None or entry.undone or (isinstance(reading, Doubt) and reading.guesses):
        return False
    buttons = [[turn.button("undo_report", f"/undo e{entry.id}")]]
    turn.say("stock.edit_unread", buttons, stock=turn.tr.counts(turn.person.stock))
    return True


def describe(uow: UnitOfWork, tr: Translator, amounts: Sequence[Amount]) -> str:
    items = {item.key: item for item in uow.items}
    return ", ".join(
        f"{'+' if a.add and a.count >= 0 else ''}{tr.show(a.count)} "
        + tr.item(items[a.item], abs(a.count))
        for a in amounts
    )


def _exact(amounts: Sequence[Amount]) -> str:
    return " ".join(f"{a.item}:{a.count:+}" if a.add else f"{a.item}:{a.count}" for a in amounts)


def _corrected_entry(turn: Turn) -> Entry | None:
    message_id = turn.answer.get("message_id", turn.incoming.message_id)
    if not turn.answer.get("edited", turn.incoming.edited) or message_id is None:
        return None
    return ledger.latest(turn.uow.db, turn.person.id, Entry.message_id == message_id)


def _maybe_collected(turn: Turn, amounts: Sequence[Amount]) -> Visit | None:
    """A new total may or may not include what an unticked driver has already taken."""
    totals = {amount.item for amount in amounts if not amount.add}
    for visit in routes.open_visits(turn.uow.db, turn.person.id):
        route = visit.route
        on_the_road = route.under_way or route.departs_at < turn.at
        if on_the_road and totals & set(progress.to_collect(visit)):
            return visit
    return None


def _ask_if_collected(turn: Turn, visit: Visit, amounts: Sequence[Amount]) -> None:
    command = f"/stock {_exact(amounts)} {_SETTLED}"
    text = turn.tr(
        "stock.driver_been",
        planned=turn.tr.counts(progress.to_collect(visit)),
        amounts=describe(turn.uow, turn.tr, amounts),
    )
    choices = [
        turn.button("driver_came", f"/collected v{visit.id} yes\n{command}"),
        turn.button("driver_not_yet", command),
    ]
    turn.ask(text, choices, cancel=False)
