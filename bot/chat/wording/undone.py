"""What has become of the stops that an undo did not put back."""

from collections.abc import Sequence

from markupsafe import Markup

from bot.chat.recipient import Recipient
from bot.chat.translator import lines
from storage import people
from storage.routes import NotBack


def not_back(to: Recipient, stops: Sequence[NotBack], sought: Sequence[NotBack] = ()) -> Markup:
    """`sought` are those among them that a repair is about to try."""
    tr = to.tr
    if stops and all(stop.maker_id == to.person.id for stop in stops):
        return tr("undo.visit_moved" if stops[0].moved else "undo.visit_lost", day=stops[0].day)
    groups = {
        "undo.stops_moved": [stop for stop in stops if stop.moved],
        "undo.stops_sought": sought,
        "undo.stops_lost": [stop for stop in stops if not stop.moved and stop not in sought],
    }

    def names(some: Sequence[NotBack]) -> str:
        makers = people.by_ids(to.uow.db, {stop.maker_id for stop in some})
        return tr.some(map(tr.name, makers.values()))

    return lines(*(tr(key, names=names(some)) for key, some in groups.items() if some))
