"""A coordinator's hand on the plan. Solving is queued as a job, so that chat keeps answering."""

from datetime import date

from bot.chat import arguments
from bot.chat.reading.shifts import read_days
from bot.chat.turn import Turn
from bot.dispatch import cutoff
from bot.dispatch.operations import community, journal
from bot.dispatch.planning import records
from bot.dispatch.refusal import Refusal
from bot.dispatch.unit_of_work import DAY
from storage import plans, queues, routes
from storage.people import Person, Role
from storage.plans import Plan

_PHOTOS = 10


def status(turn: Turn, args: str) -> None:
    queues.add_job(turn.uow.db, "status", turn.person.id, roles=turn.person.roles)


def solve(turn: Turn, args: str) -> None:
    """`/solve [send] [DAY]`"""
    uow, words = turn.uow, args.split()
    when = " ".join(word for word in words if not arguments.keyword(word, "send"))
    sends = len(when.split()) < len(words)
    days = (
        read_days(when, turn.written, month_first=turn.month_first)
        if when
        else [cutoff.next_morning(uow)]
    )
    if len(days) != 1 or not uow.today <= days[0] <= uow.today + 7 * DAY:
        raise Refusal("solve_usage")
    if missing := uow.settings.missing:
        raise Refusal("no_" + "_".join(missing))
    if sends:
        journal.final(uow, "plan")
    _queue(turn, "send" if sends else "preview", days[0])


def send(turn: Turn, args: str) -> None:
    """Sends a preview: the one that a button names, or else the latest."""
    db, plan_id = turn.uow.db, arguments.row_id(args, "p")
    plan = db.get(Plan, plan_id) if plan_id else plans.last_preview(db)
    if plan is None or plan.day < turn.uow.today:
        raise Refusal("old_button" if plan_id and plan is None else "no_preview")
    if plan.sent_at:
        raise Refusal("already_sent")
    request = records.request_of(plan)
    journal.final(turn.uow, "plan")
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
        _instruct(turn, "not_urgent" if off else "urgent", maker, urgent=not off)


def pin(turn: Turn, args: str) -> None:
    """`/pin MAKER, DRIVER` pins or moves a stop. `/pin MAKER, none` frees it."""
    who, whom = args.split(",", 1) if "," in args else arguments.last_word(args)
    if not who.strip() or not whom.strip():
        raise Refusal("pin_usage")
    if not (maker := arguments.person(turn, who, f"/pin {{}}, {whom}", Role.MAKER)):
        return
    if arguments.keyword(whom, "none", "no"):
        _instruct(turn, "unpinned", maker, pinned_to=None)
    elif driver := arguments.person(turn, whom, f"/pin #{maker.id}, {{}}", Role.DRIVER):
        _instruct(turn, "pinned", maker, turn.tr.name(driver), pinned_to=driver.id)


def exclude(turn: Turn, args: str) -> None:
    if person := _maker_or_driver(turn, args, "exclude"):
        _instruct(turn, "excluded", person, excluded=True)


def include(turn: Turn, args: str) -> None:
    if person := _maker_or_driver(turn, args, "include"):
        _instruct(turn, "included", person, excluded=False)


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
        for file_id in visit.photos:
            turn.post.photo(file_id, caption)


def _maker_or_driver(turn: Turn, args: str, command: str) -> Person | None:
    if not args:
        raise Refusal("exclude_usage")
    return arguments.person(turn, args, f"/{command} {{}}", Role.MAKER, Role.DRIVER)


def review(turn: Turn, person_id: int) -> None:
    """Shows an instruction's effect on the plan before anything is sent."""
    queues.add_job(turn.uow.db, "review", turn.person.id, person=person_id)


def _instruct(turn: Turn, what: str, person: Person, driver: str = "", **values: object) -> None:
    community.instruct(turn.uow, person, **values)
    turn.done(f"plan.{what}", name=turn.tr.name(person), driver=driver)
    review(turn, person.id)


def _queue(turn: Turn, kind: str, day: date) -> None:
    queues.add_job(turn.uow.db, kind, turn.person.id, day=str(day))
    turn.say("plan.working", day=day)
