"""Replies whose work grows with the route or the community. They follow the update at once."""

from collections.abc import Callable

from markupsafe import Markup

from bot.chat.recipient import Recipient
from bot.chat.wording import cards, routes, status, unticked
from bot.delivery.outbox import Keyboard
from bot.dispatch import forecast
from bot.dispatch.unit_of_work import UnitOfWork
from bot.tasks.context import JobContext
from storage.people import Person
from storage.queues import Job
from storage.routes import Route, State

_WORDINGS: dict[str, Callable[[Recipient], tuple[Markup, Keyboard]]] = {
    "status": status.status,
    "unticked": unticked.listing,
}


async def card(context: JobContext, job: Job) -> None:
    """New times for the route, where they are due, have been worked out by an earlier job."""
    args = job.args

    def advise(uow: UnitOfWork) -> cards.Advice | None:
        route = uow.db.get_one(Route, args["route"])
        if args.get("whole") or not forecast.at_risk(uow, route):
            return None
        visits, chance = forecast.worth_dropping(uow, route)
        return cards.Advice([visit.id for visit in visits], chance)

    def post(uow: UnitOfWork) -> None:
        route = uow.db.get_one(Route, args["route"])
        if not route.driver.is_driver:
            return
        to, lead = Recipient(uow, route.driver, silent=True), Markup(args.get("lead", ""))
        visit = next((v for v in route.visits if v.id == args.get("visit")), None)
        if args.get("whole") and route.stops:
            to.post.text(*routes.message(to, route, lead))
        else:
            visit = visit if visit and visit.state == State.OPEN else None
            undo = args.get("undo", "")
            to.post.text(*cards.card(to, route, lead, visit=visit, undo=undo, advice=advice))

    advice = await context.read(advise)
    await context.write(post, finishing=job)


async def overview(context: JobContext, job: Job) -> None:
    def reader(uow: UnitOfWork) -> Recipient:
        return Recipient(uow, uow.db.get_one(Person, job.asked_by))

    def word(uow: UnitOfWork) -> tuple[object, tuple[Markup, Keyboard]]:
        return reader(uow).person.roles, _WORDINGS[job.kind](reader(uow))

    roles, message = await context.read(word)
    with context.transaction(finishing=job) as uow:
        if roles == job.args["roles"] == reader(uow).person.roles:  # they may still see it
            reader(uow).post.text(*message)
