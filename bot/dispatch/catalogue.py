"""The community's items, and what a unit of each is worth today."""

from collections.abc import Mapping, Sequence

from bot import locales
from bot.dispatch.refusal import Refusal
from bot.dispatch.text import folded
from bot.dispatch.unit_of_work import UnitOfWork
from storage import community
from storage.columns import Counts
from storage.community import Item

DEFAULT_VALUE = 10.0
COVERED_VALUE = 1.0  # still worth a visit when there is time to spare
LACKING_VALUE = 20.0
MAX_VALUE = 1_000_000
MAX_ITEMS = 50
MAX_SYNONYMS = 100
NAME_LENGTH = 40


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
    raise Refusal("no_such_item", word=name[:NAME_LENGTH])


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
