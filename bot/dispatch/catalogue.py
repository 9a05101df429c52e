"""The community's items, and what a unit of each is worth today."""

from collections.abc import Mapping, Sequence

from bot import locales
from bot.dispatch.refusal import Refusal
from bot.dispatch.text import folded, within
from bot.dispatch.unit_of_work import UnitOfWork
from storage import community, people
from storage.columns import Counts
from storage.community import Item

DEFAULT_VALUE = 10.0
COVERED_VALUE = 1.0  # still worth a visit when there is time to spare
LACKING_VALUE = 20.0
MAX_VALUE = 1_000_000
MAX_ITEMS = 50
MAX_SYNONYMS = 100
_NAME_LENGTH = 40


def begin(uow: UnitOfWork) -> None:
    if community.first_time(uow.db, "catalogue", uow.now):
        for key, (names, synonyms) in locales.starter_items().items():
            uow.db.add(Item(key=key, names=names, synonyms=synonyms))


def active(uow: UnitOfWork) -> list[Item]:
    return [item for item in uow.items if not item.retired]


def names_of(item: Item) -> list[str]:
    shown = [name for forms in item.names.values() for name in forms]
    return list(dict.fromkeys([*shown, item.key.replace("_", " "), *item.synonyms]))


def vocabulary(uow: UnitOfWork) -> Mapping[str, Sequence[str]]:
    return {item.key: names_of(item) for item in active(uow)}


def find(uow: UnitOfWork, name: str) -> Item | None:
    wanted = folded(name)
    return next((i for i in active(uow) if wanted in map(folded, names_of(i))), None)


def named(uow: UnitOfWork, name: str) -> Item:
    if item := find(uow, name):
        return item
    raise Refusal("no_such_item", word=name[:_NAME_LENGTH])


def value_of(item: Item) -> float:
    """A coordinator's figure, or else in line with the share of the need that is lacking."""
    if item.fixed_value is not None:
        return item.fixed_value
    if item.need is None:
        return DEFAULT_VALUE
    lacking = max(0, item.need - item.at_centres) / item.need if item.need else 0
    return round(COVERED_VALUE + (LACKING_VALUE - COVERED_VALUE) * lacking, 1)


def worth(uow: UnitOfWork, counts: Counts) -> float:
    return sum(value_of(item) * counts.get(item.key, 0) for item in uow.items)


def fix_value(item: Item, value: float | None) -> None:
    if value is not None and not 0 <= value <= MAX_VALUE:
        raise Refusal("value_range", most=MAX_VALUE)
    item.fixed_value = value


def add(uow: UnitOfWork, names: Sequence[str]) -> Item:
    """The first name is the one shown. If an item has it already, the rest become synonyms."""
    names = [within(name, _NAME_LENGTH) for name in names]
    if not names or not all(any(c.isalpha() for c in name) for name in names):
        raise Refusal("item_name")
    item = find(uow, names[0])
    for name in names:
        if (owner := find(uow, name)) and owner is not item:
            raise Refusal("name_taken", word=name, item=owner.key)
    item = item or _create(uow, names[0])
    known = set(map(folded, names_of(item)))
    item.synonyms = [*item.synonyms, *dict.fromkeys(n for n in names if folded(n) not in known)]
    if len(item.synonyms) > MAX_SYNONYMS:
        raise Refusal("too_many", most=MAX_SYNONYMS)
    return item


def remove(uow: UnitOfWork, name: str) -> Item:
    """Drops a synonym, or retires the item when given its own name."""
    item = named(uow, name)
    others = [synonym for synonym in item.synonyms if folded(synonym) != folded(name)]
    own = {folded(n) for forms in [*item.names.values(), [item.key]] for n in forms}
    if folded(name) not in own:
        item.synonyms = others
    elif holders := sum(item.key in maker.stock for maker in people.with_stock(uow.db)):
        raise Refusal("item_in_stock", count=holders)
    else:
        item.retired = True
    return item


def _create(uow: UnitOfWork, name: str) -> Item:
    if len(active(uow)) >= MAX_ITEMS:
        raise Refusal("too_many", most=MAX_ITEMS)
    key = folded(name).replace(" ", "_")
    if retired := next((item for item in uow.items if item.key == key), None):
        retired.synonyms = [s for s in retired.synonyms if not find(uow, s)]
        retired.retired = False
        return retired
    item = Item(key=key, names={"": [name, name]})
    uow.db.add(item)
    uow.items = [*uow.items, item]
    return item
