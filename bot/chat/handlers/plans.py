"""A coordinator's hand on the plan. Solving is queued as a job, so that chat keeps answering."""

from datetime import date

from bot.chat import arguments
from bot.chat.reading.shifts import read_days
from bot.chat.turn import Turn
from bot.chat.wording import status as wording
from bot.dispatch import changes, cutoff
from bot.dispatch.planning import records
from bot.dispatch.refusal import Refusal
from bot.dispatch.unit_of_work import DAY
from storage import plans, queues, routes
from storage.people import Person, Role
from storage.plans import Notice, Plan
from storage.routes import State

_PHOTOS = 10


def status(turn: Turn, args: str) -> None:
    turn.post.text(*wording.status(turn))


def solve(turn: Turn, args: str) -> None:
    """`/solve [send] [DAY]`"""
    uow, words = turn.uow, args.split()
    when = " ".join(word for word in words if not arguments.keyword(word, "send"))
    sends = len(when.split()) < len(words)
    days = read_days(when, turn.written) if when else [cutoff.next_morning(uow)]
    if len(days) != 1 or not uow.today <= days[0] <= uow.today + 7 * DAY:
        raise Refusal("solve_usage")
    if missing := uow.settings.missing:
        raise Refusal("no_" + "_".join(missing))
    _queue(turn, "send" if sends else "preview", days[0])


def send(turn: Turn, args: str) -> None:
    """Sends a preview: the one that a button names, or else the latest."""
    db, plan_id = turn.uow.db, arguments.row_id(args, "p")
    plan = db.get(Plan, plan_id) if plan_id else plans.last_preview(db)
    if plan is None or plan.day < turn.uow.today:
        raise Refusal("no_preview")
    if plan.sent_at:
        raise Refusal("already_sent")
    request = records.request_of(plan)
    if request.whole:
        queues.add_job(db, "send_preview", turn.person.id, plan=plan.id)
    else:
        queues.add_job(db, "repair", turn.person.id, day=str(plan.day), makers=request.makers)


def urgent(turn: Turn, args: str) -> None:
    who, word = arguments.last_word(args)
    off = bool(who and arguments.keyword(word, "no"))
    if not args:
        raise Refusal("urgent_usage")
    again = "/urgent {} no" if off else "/urgent {}"
    if maker := arguments.person(turn, who if off else args, again, Role.MAKER):
        maker.urgent = not off
        _changed(turn, "not_urgent" if off else "urgent", maker, f"/urgent #{maker.id} no")


def pin(turn: Turn, args: str) -> None:
    """`/pin MAKER, DRIVER` pins or moves a stop. `/pin MAKER, none` frees it."""
    who, whom = args.split(",", 1) if "," in args else arguments.last_word(args)
    if not who.strip() or not whom.strip():
        raise Refusal("pin_usage")
    if not (maker := arguments.person(turn, who, f"/pin {{}}, {whom}", Role.MAKER)):
        return
    if arguments.keyword(whom, "none", "no"):
        maker.pinned_to = None
        _changed(turn, "unpinned", maker)
    elif driver := arguments.person(turn, whom, f"/pin #{maker.id}, {{}}", Role.DRIVER):
        maker.pinned_to = driver.id
        _changed(turn, "pinned", maker, f"/pin #{maker.id}, none", turn.tr.name(driver))


def exclude(turn: Turn, args: str) -> None:
    if person := _maker_or_driver(turn, args, "exclude"):
        person.excluded = True
        _changed(turn, "excluded", person, f"/include #{person.id}")


def include(turn: Turn, args: str) -> None:
    if person := _maker_or_driver(turn, args, "include"):
        person.excluded = False
        _changed(turn, "included", person)


def report(turn: Turn, args: str) -> None:
    queues.add_job(turn.uow.db, "report", turn.person.id)


def photos(turn: Turn, args: str) -> None:
    """Drivers' latest photos, of everyone or of one maker."""
    maker = arguments.person(turn, args, "/photos {}", Role.MAKER) if args else None
    if args and maker is None:
        return
    visits = routes.with_photos(turn.uow.db, maker.id if maker else None, _PHOTOS)
    if not visits:
        raise Refusal("no_photos")
    for visit in visits:
        caption = f"{turn.tr.show(visit.route.day)} · {turn.tr.name(visit.maker)}"
        turn.post.photo(visit.photo, caption)


def _maker_or_driver(turn: Turn, args: str, command: str) -> Person | None:
    if not args:
        raise Refusal("exclude_usage")
    return arguments.person(turn, args, f"/{command} {{}}", Role.MAKER, Role.DRIVER)


def _changed(turn: Turn, what: str, person: Person, undo: str = "", driver: str = "") -> None:
    """Shows the effect on the plan before anything is sent."""
    uow = turn.uow
    buttons = [[turn.button("undo", undo)]] if undo and what != "not_urgent" else []
    turn.say(f"plan.{what}", buttons, name=turn.tr.name(person), driver=driver)
    live = changes.live_days(uow)
    if day := next((day for day in live if what == "urgent" or _has_part(turn, person, day)), None):
        route = routes.of_driver(uow.db, person.id, day)
        makers = [person.id] if person.is_maker else []
        makers += [visit.maker_id for visit in route.open] if route and person.excluded else []
        queues.add_job(uow.db, "adjust", turn.person.id, day=str(day), makers=makers)
    elif not uow.settings.missing and (day := cutoff.next_morning(uow)) not in live:
        queues.add_job(uow.db, "preview", turn.person.id, day=str(day))


def _has_part(turn: Turn, person: Person, day: date) -> bool:
    visits = routes.visits_on(turn.uow.db, person.id, day)
    if any(visit.state in (State.DONE, State.MISSED) for visit in visits):
        return False
    return any(turn.uow.db.get(Notice, (day, person.id, role)) for role in person.roles)


def _queue(turn: Turn, kind: str, day: date) -> None:
    queues.add_job(turn.uow.db, kind, turn.person.id, day=str(day))
    turn.say("plan.working", day=day)
