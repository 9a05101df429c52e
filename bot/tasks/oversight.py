"""Shows a coordinator the unanswered messages, or a driver's route."""

from markupsafe import Markup

from bot.chat.messages import copies
from bot.chat.recipient import Recipient
from bot.chat.translator import lines
from bot.chat.wording import relays as wording
from bot.chat.wording import routes
from bot.dispatch import progress
from bot.dispatch.unit_of_work import UnitOfWork
from bot.tasks.context import JobContext, asker
from storage import people, relays
from storage.people import Person
from storage.queues import Job
from storage.relays import RelayCopy

_PAGE = 5  # senders
_FEW_FILES = 3


async def messages(context: JobContext, job: Job) -> None:
    """One message for each sender, so that a swipe-reply can only mean them."""
    named = job.args["sender"]

    def senders(uow: UnitOfWork) -> list[int]:
        return [p.id for p in relays.waiting_senders(uow.db) if named in (None, p.id)]

    def post(uow: UnitOfWork) -> None:
        page = people.by_ids(uow.db, waiting[:_PAGE])
        for to in asker(uow, job):
            for sender_id in waiting[:_PAGE]:
                _show_sender(to, page[sender_id], all_files=named is not None)
            if not waiting:
                to.say("relay.none_waiting")
            elif (more := len(waiting) - _PAGE) > 0:
                to.say("relay.more_waiting", [[to.button("messages", "/messages")]], count=more)

    waiting = await context.read(senders)
    await context.write(post, finishing=job)


def _show_sender(reader: Recipient, sender: Person, *, all_files: bool) -> None:
    uow, tr = reader.uow, reader.tr
    listed = sorted(relays.unanswered_from(uow.db, sender.id), key=lambda relay: relay.at)
    if not listed:
        return
    last, files = listed[-1], [file for relay in listed for file in relay.files]
    rows = (
        tr("relay.listed", day=uow.local(r.at).date(), time=r.at, text=wording.content(tr, r))
        for r in listed
    )
    to, command = copies.recipient(uow, last, reader.person), f"/tell m{last.id}"
    buttons = [[to.button("reply", command), to.button("dismiss", f"/dismiss m{last.id}")]]
    if len(files) > _FEW_FILES and not all_files:
        buttons.append([to.button("attachments", f"/messages #{sender.id}")])
        files = []
    heading = Markup("💬 <b>{}</b>").format(wording.who(tr, sender))
    to.post.text(lines(heading, *rows), buttons, silent=True, reply_as=command)
    copies.attach(to, last, files)
    for relay in listed:
        uow.db.merge(RelayCopy(relay_id=relay.id, person_id=reader.person.id, at=uow.now))


async def route_of(context: JobContext, job: Job) -> None:
    def post(uow: UnitOfWork) -> None:
        driver = uow.db.get_one(Person, job.args["driver"])
        route = progress.to_show(uow, driver)
        for to in asker(uow, job):
            name, write = to.tr.name(driver), [[to.button("write", f"/tell #{driver.id}:")]]
            if route is None:
                to.say("relay.no_route", write, name=name)
            else:  # without the buttons, which are the driver's to press
                text, _ = routes.message(to, route, to.tr("relay.route_of", name=name))
                to.post.text(text, write)

    await context.write(post, finishing=job)
