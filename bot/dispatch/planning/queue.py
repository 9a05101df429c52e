"""Who a plan is for, how much it may collect from each, and when."""

from dataclasses import dataclass, field

from bot.dispatch import cutoff, presence, progress, shifts, stock
from bot.dispatch.planning.models import Request
from bot.dispatch.rules import hours
from bot.dispatch.rules.hours import Stretch
from bot.dispatch.unit_of_work import UnitOfWork
from solver import MAX_STOPS
from storage import people, plans, routes
from storage.columns import Counts
from storage.database import give_way
from storage.people import Person, Role
from storage.plans import PENDING
from storage.routes import State, Visit


@dataclass
class Queue:
    makers: list[Person] = field(default_factory=list)
    quantities: dict[int, Counts] = field(default_factory=dict)
    stretches: dict[int, list[Stretch]] = field(default_factory=dict)
    left_out: dict[int, str] = field(default_factory=dict)  # from the start
    bases: dict[int, str] = field(default_factory=dict)


def whom_to_repair(uow: UnitOfWork, request: Request) -> Request:
    """Names the makers of a repair that names none. Nobody gets back a stop that they gave up."""
    if request.whole or request.makers or request.asked:
        return request
    known = plans.standings_on(uow.db, request.day, Role.MAKER)
    declined = routes.declined_on(uow.db, request.day)
    if request.only:
        waiting = (i for i, (reason, _) in known.items() if reason not in ("", PENDING))
        makers = [i for i in waiting if request.only not in declined.get(i, ())]
        return request.model_copy(update={"makers": makers})
    pending = sorted(i for i, (reason, _) in known.items() if reason == PENDING)
    not_to = declined.get(pending[0], set()) if pending else set()
    makers = [i for i in pending if declined.get(i, set()) == not_to]
    return request.model_copy(update={"makers": makers, "not_to": sorted(not_to)})


def to_review(uow: UnitOfWork, person_id: int) -> Request | None:
    """The preview that shows what a coordinator's instruction about this person would do."""
    person = uow.db.get_one(Person, person_id)
    live = [day for day in plans.days_sent(uow.db, uow.yesterday) if shifts.any_left(uow, day)]
    for day in live:
        visits = routes.visits_on(uow.db, person.id, day)
        ticked = any(visit.state in (State.DONE, State.MISSED) for visit in visits)
        has_part = any(plans.notice(uow.db, day, person.id, role) for role in person.roles)
        if not ticked and (has_part or person.urgent):
            given_up = routes.all_of_driver(uow.db, person.id, day) if person.excluded else []
            makers = [visit.maker_id for route in given_up for visit in route.open]
            return Request(kind="adjust", day=day, makers=[person.id] * person.is_maker + makers)
    day = cutoff.next_morning(uow)
    return None if uow.settings.missing or day in live else Request(kind="preview", day=day)


def for_plan(
    uow: UnitOfWork, request: Request, own: dict[int, Visit], driving: list[tuple[float, float]]
) -> Queue:
    """`own` holds the open stops of the routes that this plan may change."""
    day, queue = request.day, Queue()
    named = people.by_ids(uow.db, {*own, *request.makers}).values()
    taken = routes.makers_on(uow.db, day) - set(own)  # ticked, or with a driver left alone
    everyone = people.with_stock(uow.db) if request.whole else named
    makers = [m for m in everyone if m.is_maker and m.stock and m.id not in taken]
    facts, in_time = presence.facts_of_all(uow, makers, day), _in_time(uow, request, own)
    elsewhere = routes.open_by_maker(uow.db, besides=day)
    for maker in makers:
        give_way(uow.db)
        i = maker.id
        if not (counted := stock.common(maker.stock, in_time.get(i, maker.stock))):
            continue
        amounts = presence.to_plan(uow, counted, day, elsewhere[i])
        queue.bases[i] = presence.basis(
            facts[i], presence.to_plan(uow, maker.stock, day, elsewhere[i])
        )
        obstacle = presence.obstacle(uow, maker, facts[i], amounts)
        stretches = hours.ranked(facts[i].stretches, driving)
        if (visit := own.get(i)) and not request.whole:
            instructed = request.asked and i in request.makers
            obstacle = "excluded" if instructed and maker.excluded else None
            amounts = progress.to_collect(visit)
        if visit and (
            window := hours.holding(facts[i].stretches, (visit.window[0], visit.window[1]))
        ):
            stretches = [window, *(other for other in stretches if other != window)]
        if obstacle:
            queue.left_out[i] = obstacle
        else:
            queue.makers.append(maker)
            queue.quantities[i], queue.stretches[i] = amounts, stretches
    _trim(uow, queue, own)
    return queue


def _in_time(uow: UnitOfWork, request: Request, own: dict[int, Visit]) -> dict[int, Counts]:
    """For the cutoff's plan: the most that counts from each maker who has reported since."""
    if request.kind != "cutoff":
        return {}
    before = stock.as_of(uow, cutoff.reports_close(uow, request.day))
    promised = {i: own[i].planned if i in own else {} for i in before}  # by a plan sent meanwhile
    return {i: stock.total([promised[i], stock.less(before[i], promised[i])]) for i in before}


def _trim(uow: UnitOfWork, queue: Queue, own: dict[int, Visit]) -> None:
    """Past the solver's limit, those who have waited least wait for the next plan."""
    queue.makers.sort(key=lambda m: (m.id not in own, not m.urgent, m.waiting_since or uow.now))
    for maker in queue.makers[MAX_STOPS:]:
        queue.left_out[maker.id] = "no_time"
        del queue.quantities[maker.id], queue.stretches[maker.id]
    queue.makers = sorted(queue.makers[:MAX_STOPS], key=lambda maker: maker.id)
