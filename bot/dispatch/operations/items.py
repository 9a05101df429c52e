"""Adding and removing items, and saying what they are worth."""

from collections.abc import Sequence

from bot.dispatch import catalogue
from bot.dispatch.catalogue import MAX_ITEMS, MAX_SYNONYMS, MAX_VALUE, NAME_LENGTH, find
from bot.dispatch.operations import journal
from bot.dispatch.operations.journal import operation
from bot.dispatch.refusal import Refusal
from bot.dispatch.text import folded, within
from bot.dispatch.unit_of_work import UnitOfWork
from storage import people
from storage.community import Item


@operation("items")
def add(uow: UnitOfWork, names: Sequence[str]) -> Item:
    """The first name is the one shown. If an item has it already, the rest become synonyms."""
    names = [within(name, NAME_LENGTH) for name in names]
    if not names or not all(any(c.isalpha() for c in name) for name in names):
        raise Refusal("item_name")
    item = find(uow, names[0])
    for name in names:
        if (owner := find(uow, name)) and owner is not item:
            raise Refusal("name_taken", word=name, item=owner.key)
    item = item or _create(uow, names[0])
    known = set(map(folded, catalogue.names_of(item)))
    synonyms = [*item.synonyms, *dict.fromkeys(n for n in names if folded(n) not in known)]
    if len(synonyms) > MAX_SYNONYMS:
        raise Refusal("too_many", most=MAX_SYNONYMS)
    journal.change(uow, item, synonyms=synonyms)
    return item


@operation("items")
def remove(uow: UnitOfWork, name: str) -> Item:
    """Drops a synonym, or retires the item when given its own name."""
    item = catalogue.named(uow, name)
    own = {folded(n) for forms in [*item.names.values(), [item.key]] for n in forms}
    if folded(name) in own:
        require_unheld(uow, item)
        journal.change(uow, item, retired=True)
    else:
        journal.change(uow, item, synonyms=[s for s in item.synonyms if folded(s) != folded(name)])
    return item


@operation("value")
def fix_value(uow: UnitOfWork, item: Item, value: float | None) -> None:
    if value is not None and not 0 <= value <= MAX_VALUE:
        raise Refusal("value_range", most=MAX_VALUE)
    journal.change(uow, item, fixed_value=value)


@operation("value")
def set_need(uow: UnitOfWork, item: Item, need: int | None, stock: int | None = None) -> None:
    journal.change(uow, item, need=need, at_centres=item.at_centres if stock is None else stock)


def require_unheld(uow: UnitOfWork, item: Item) -> None:
    if holders := people.count_holding(uow.db, item.key):
        raise Refusal("item_in_stock", count=holders)


def _create(uow: UnitOfWork, name: str) -> Item:
    """An item's row is never deleted, as old records name it. So undoing this retires it."""
    if len(catalogue.active(uow)) >= MAX_ITEMS:
        raise Refusal("too_many", most=MAX_ITEMS)
    key = folded(name).replace(" ", "_")
    item = next((item for item in uow.items if item.key == key), None)
    if item is None:
        item = Item(key=key, names={"": [name, name]}, retired=True)
        uow.db.add(item)
        uow.db.flush()
        uow.items = [*uow.items, item]
    free = [synonym for synonym in item.synonyms if not find(uow, synonym)]
    journal.change(uow, item, retired=False, synonyms=free)
    return item
