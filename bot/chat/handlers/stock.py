"""A maker's reports of what is ready."""

from collections.abc import Sequence

from bot.chat import arguments, held_figures
from bot.chat.announcing.makers import note_settled, note_told
from bot.chat.reading.quantities import MAX_COUNT, Amount, Doubt, Understood, read_quantities
from bot.chat.translator import lines
from bot.chat.turn import Turn
from bot.chat.wording import amounts, makers, unticked
from bot.chat.wording.examples import example
from bot.delivery.outbox import Button
from bot.dispatch import catalogue, loads, progress
from bot.dispatch.importing import Held
from bot.dispatch.operations import makers as operations
from bot.dispatch.stock import Change
from storage import ledger
from storage.ledger import Entry
from storage.people import Person
from storage.routes import State, Visit


def stock(turn: Turn, args: str) -> None:
    if not args:
        return show(turn)
    word, choice = arguments.first_word(args)
    if visit_id := arguments.row_id(word, "v"):
        held = held_figures.chosen(turn.uow, turn.person, visit_id, arguments.whole(choice))
        return report(turn, held)
    if turn.answer and (stated := amounts.read_exact(turn, args)) is not None:
        return report(turn, stated, settled=amounts.SETTLED in args.split())
    reading = read_quantities(args, catalogue.vocabulary(turn.uow))
    if isinstance(reading, Understood):
        return report(turn, changes_in(reading.amounts))
    return ask(turn, reading if isinstance(reading, Doubt) else Doubt("unclear"))


def show(turn: Turn, lead: str | None = None) -> None:
    maker = turn.person
    text = lines(lead, makers.stock_now(turn, maker), makers.away_now(turn, maker))
    turn.post.text(text, [makers.write_to_late_driver(turn)])
    note_told(turn.uow, maker)


def changes_in(said: Sequence[Amount]) -> list[Change]:
    return [(amount.item, amount.count, amount.add) for amount in said]


def report(turn: Turn, changes: Sequence[Change], *, settled: bool = False) -> None:
    uow, maker, before = turn.uow, turn.person, turn.person.stock
    taken = None
    if entry := _corrected_entry(turn):
        if entry.undone or entry.changes != [list(change) for change in changes]:
            operations.correct(uow, maker, entry, changes)
    elif recorded := record(turn, maker, changes, settled=settled):
        entry, taken = recorded
    else:
        return
    turn.end_dialogue()  # an older question's buttons would overwrite this
    since = turn.tr("stock.collected_since", amounts=taken.collected) if taken else None
    text = makers.stock_now(turn, maker, before=before, written_at=entry.at)
    turn.post.text(lines(since, text), [makers.write_to_late_driver(turn), turn.undo_row()])
    note_told(uow, maker)


def record(
    turn: Turn, maker: Person, changes: Sequence[Change], *, settled: bool
) -> tuple[Entry, Visit | None] | None:
    """None after asking if the driver has been. Also gives a collection taken off the figure."""
    uow, visit = turn.uow, progress.maybe_collected(turn.uow, maker, changes, turn.at)
    asked = uow.db.get(Visit, turn.answer["visit"]) if "visit" in turn.answer else visit
    if visit and not settled and not _is_what_was_left(turn, visit, changes):
        unticked.ask_if_collected(turn, [Held(visit.id, changes)], **turn.source)
        if maker is turn.person:
            held_figures.hold(uow, visit, changes)
        return None
    not_yet = asked if settled and not turn.answer.get("came") else None
    was_open = not_yet is not None and not_yet.state == State.OPEN
    message_id = turn.source["message_id"] if maker is turn.person else None
    entry = operations.report(
        uow, maker, changes, at=turn.at, message_id=message_id, before_visit=not_yet
    )
    held_figures.release(uow, maker, changes)
    if not_yet and was_open and not_yet.state == State.MISSED and maker is turn.person:
        note_settled(uow, not_yet)
    return entry, not_yet if not_yet and not_yet.collected else None


def _is_what_was_left(turn: Turn, visit: Visit, changes: Sequence[Change]) -> bool:
    """Between two loads, a figure that agrees with the first says that the second is to come."""
    held, planned = visit.maker.stock, progress.to_collect(visit)
    agrees = all(adds or item not in planned or held[item] == n for item, n, adds in changes)
    return agrees and loads.previous(turn.uow, visit) is not None


def ask(turn: Turn, doubt: Doubt) -> None:
    tr = turn.tr
    items = ", ".join(tr.item(item) for item in catalogue.active(turn.uow))
    why = tr(f"doubt.{doubt.reason}", word=doubt.word, items=items, most=MAX_COUNT)
    choices = [
        Button(amounts.describe(turn, guess), f"/stock {amounts.exact(guess)}")
        for guess in map(changes_in, doubt.guesses)
    ]
    how = tr("doubt.pick" if choices else "doubt.retype", example=example(turn))
    if not choices:
        if doubt.reason == "question":  # most likely "when are you coming?"
            how = makers.stock_now(turn, turn.person)
            note_told(turn.uow, turn.person)
        choices = [turn.button("my_stock", "/stock"), turn.button("help", "/help")]
        return turn.post.text(lines(why, how), [choices])
    return turn.ask(lines(why, how), choices)


def edited_away(turn: Turn, reading: object) -> bool:
    """A report was edited into something that is no report. It stands until they undo it."""
    entry = _corrected_entry(turn)
    if entry is None or entry.undone or (isinstance(reading, Doubt) and reading.guesses):
        return False
    again = read_quantities(turn.incoming.text, catalogue.vocabulary(turn.uow))
    if isinstance(again, Understood):  # whatever else it could mean from someone who also drives
        report(turn, changes_in(again.amounts))
        return True
    buttons = [[turn.button("undo_report", f"/undo e{entry.id}")]]
    turn.say("stock.edit_unread", buttons, stock=turn.person.stock)
    return True


def _corrected_entry(turn: Turn) -> Entry | None:
    source = turn.source
    if not source["edited"] or source["message_id"] is None:
        return None
    return ledger.latest(turn.uow.db, turn.person.id, Entry.message_id == source["message_id"])
