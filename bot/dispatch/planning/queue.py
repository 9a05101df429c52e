"""Who a plan is for, and how much it may collect from each."""

from collections.abc import Sequence
from datetime import date

from bot.dispatch import cutoff, stock
from bot.dispatch.planning.models import Request
from bot.dispatch.unit_of_work import UnitOfWork
from bot.roads.places import Place, km_between
from solver import MAX_STOPS
from storage import people, routes
from storage.columns import Counts
from storage.people import Person
from storage.routes import Route, State, Visit


def for_plan(
    uow: UnitOfWork, request: Request, out: list[Route], own: dict[int, Visit]
) -> tuple[list[Person], dict[int, Counts], dict[int, str]]:
    """The makers to plan, what to collect from each, and those left out from the start."""
    if request.whole:
        makers = list(people.with_stock(uow.db))
    else:
        makers = list(people.by_ids(uow.db, {*own, *request.makers}).values())
    available = _available(uow, request, makers, own)
    tried = set[int]()
    if request.day <= uow.today:
        tried = {v.maker_id for r in out for v in r.visits if v.state in (State.DONE, State.MISSED)}
    tried -= set(own)
    quantities, left_out = {}, {}
    for maker in makers:
        if not maker.is_maker or maker.id in tried or maker.id not in available:
            continue
        if reason := _obstacle(uow, maker, request.day):
            left_out[maker.id] = reason
        elif not available[maker.id]:
            left_out[maker.id] = "unticked"
        else:
            quantities[maker.id] = available[maker.id]
    # Past the solver's limit, those who have waited least wait for the next plan.
    queue = sorted(
        (maker for maker in makers if maker.id in quantities),
        key=lambda m: (m.id not in own, not m.urgent, m.waiting_since or uow.now),
    )
    for maker in queue[MAX_STOPS:]:
        left_out[maker.id] = "no_time"
        del quantities[maker.id]
    return sorted(queue[:MAX_STOPS], key=lambda maker: maker.id), quantities, left_out


def _available(
    uow: UnitOfWork, request: Request, makers: Sequence[Person], own: dict[int, Visit]
) -> dict[int, Counts]:
    """Stock in time for this plan, less what an unticked stop may have collected already."""
    counts = {maker.id: maker.stock for maker in makers}
    if request.kind == "cutoff":
        for i, before in stock.as_of(uow, cutoff.reports_close(uow, request.day)).items():
            promised = own[i].planned if i in own else {}  # by a plan sent after the cutoff
            in_time = stock.total([promised, stock.less(before, promised)])
            if i in counts:
                counts[i] = stock.common(counts[i], in_time)
    if not request.whole:
        counts |= {i: visit.planned for i, visit in own.items()}
    counts = {i: waiting for i, waiting in counts.items() if waiting}
    for visit in routes.all_open_visits(uow.db):
        if visit.maker_id not in counts or visit is own.get(visit.maker_id):
            continue
        if visit.route.day == request.day:  # with a driver whom this plan leaves alone
            del counts[visit.maker_id]
        elif request.whole or visit.maker_id not in own:
            counts[visit.maker_id] = stock.less(counts[visit.maker_id], visit.planned)
    return counts


def _obstacle(uow: UnitOfWork, maker: Person, day: date) -> str | None:
    """Why no route can visit this maker, whatever room there is."""
    origin = uow.settings.origin
    if maker.excluded:
        return "excluded"
    if maker.away_on == day:
        return "away"
    if maker.home is None:
        return "no_home"
    if origin and km_between(Place(*maker.home), Place(*origin)) > uow.settings.max_km:
        return "too_far"
    return None
