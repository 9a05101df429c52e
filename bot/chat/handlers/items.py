"""The catalogue, unit values and the centres' needs."""

import re

from markupsafe import Markup

from bot.chat import arguments
from bot.chat.reading.quantities import Understood, read_quantities
from bot.chat.translator import lines, paragraphs
from bot.chat.turn import Turn
from bot.dispatch import catalogue
from bot.dispatch.operations import items as operations
from bot.dispatch.refusal import Refusal
from bot.dispatch.stock import MAX_STOCK
from storage.community import Item


def items(turn: Turn, args: str) -> None:
    """`/items add NAME, SYNONYM, …` and `/items remove NAME`"""
    word, rest = arguments.first_word(args)
    action = arguments.keyword(word, "add", "remove")
    if args and not (action and rest):
        raise Refusal("items_usage")
    if action == "add":
        names = [name.strip() for name in re.split(r"[,;:=\n]", rest) if name.strip()]
        return turn.post.text(_entry(turn, operations.add(turn.uow, names)), [turn.undo_row()])
    if action == "remove":
        item = operations.remove(turn.uow, rest)
        removed = turn.tr("items.removed", item=turn.tr.item(item))
        return turn.post.text(removed if item.retired else _entry(turn, item), [turn.undo_row()])
    entries = (_entry(turn, item) for item in catalogue.active(turn.uow))
    return turn.post.text(paragraphs(*entries, turn.tr("items.how")))


def value(turn: Turn, args: str) -> None:
    if not args:
        return _values(turn, "items.how_to_value")
    name, word = arguments.last_word(args)
    number = arguments.decimal(word)
    if not name or (number is None and not arguments.keyword(word, "auto")):
        raise Refusal("value_usage")
    item = _named(turn, name)
    operations.fix_value(turn.uow, item, number)
    return turn.post.text(_worth(turn, item), [turn.undo_row()])


def need(turn: Turn, args: str) -> None:
    """`/need ITEM NEED [STOCK]`"""
    if not args:
        return _values(turn, "items.how_to_need")
    name, word = arguments.last_word(args)
    if arguments.keyword(word, "none"):
        item = _named(turn, name)
        operations.set_need(turn.uow, item, None)
        return turn.post.text(_worth(turn, item), [turn.undo_row()])
    numbers = [arguments.whole(word)]
    shorter, before = arguments.last_word(name)
    if arguments.whole(before) is not None and not catalogue.find(turn.uow, name):
        name, numbers = shorter, [arguments.whole(before), *numbers]
    counts = [n for n in numbers if n is not None and n <= 100 * MAX_STOCK]
    if not name or len(counts) < len(numbers):
        raise Refusal("need_usage")
    item = _named(turn, name)
    operations.set_need(turn.uow, item, *counts)
    return turn.post.text(_worth(turn, item), [turn.undo_row()])


def _named(turn: Turn, name: str) -> Item:
    """Forgives plurals and typos as a maker's report would."""
    reading = read_quantities(f"2 {name}", catalogue.vocabulary(turn.uow))
    if isinstance(reading, Understood) and not catalogue.find(turn.uow, name):
        name = " ".join(amount.item for amount in reading.amounts)
    return catalogue.named(turn.uow, name)


def _values(turn: Turn, hint: str) -> None:
    listing = lines(*(_worth(turn, item) for item in catalogue.active(turn.uow)))
    turn.post.text(paragraphs(listing, turn.tr(hint)))


def _worth(turn: Turn, item: Item) -> Markup:
    tr = turn.tr
    said = tr("items.worth", item=tr.item(item), value=catalogue.value_of(item))
    if item.need is None:
        return said
    key = "items.need" if item.fixed_value is None else "items.need_overridden"
    return lines(said, tr(key, stock=item.at_centres, need=item.need, key=item.key))


def _entry(turn: Turn, item: Item) -> Markup:
    names = ", ".join(catalogue.names_of(item))
    return lines(_worth(turn, item), turn.tr("items.names", key=item.key, names=names))
