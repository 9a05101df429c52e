"""A coordinator's /status."""

from collections import Counter
from collections.abc import Iterator
from datetime import date, timedelta

from markupsafe import Markup

from bot.chat.recipient import Recipient
from bot.chat.translator import lines, paragraphs
from bot.chat.wording.summary import drivers_excluded
from bot.chat.wording.unticked import rule_for
from bot.delivery.outbox import Keyboard
from bot.dispatch import cutoff, overview, pace, presence, progress, shifts, stock
from bot.dispatch.rules import dates
from bot.dispatch.unit_of_work import DAY
from storage import people, plans, queues, relays, routes
from storage.routes import Route


def status(recipient: Recipient) -> tuple[Markup, Keyboard]:
    uow, tr = recipient.uow, recipient.tr
    waiting = people.stock_rows(uow.db)
    day = cutoff.open_day(uow)
    moment = cutoff.moment_for(uow, day)
    left = tr.duration(max(1, (moment - uow.now) / timedelta(minutes=1)))
    amounts = tr.counts(stock.total(counts for _, counts, _ in waiting))
    queue = lines(
        tr("status.waiting" if waiting else "status.empty", count=len(waiting), amounts=amounts),
        tr("status.cutoff", time=moment, left=left, day=day),
    )
    homeless = [name for name, _, lat in waiting if lat is None]
    stops = progress.unticked(uow)
    unticked = [tr.name(visit.maker) for visit in stops]
    closed = [d for d in dates.expanded(presence.closures(uow, uow.today)) if d >= uow.today]
    writers = [tr.name(person) for person in relays.waiting_senders(uow.db)]
    problems = lines(
        tr("status.unanswered", names=tr.some(writers), count=len(writers)) if writers else None,
        *(tr(f"status.no_{name}") for name in uow.settings.missing),
        tr("status.no_home", names=tr.some(homeless)) if homeless else None,
        tr("status.unticked", names=tr.some(unticked), count=len(unticked)) if unticked else None,
        rule_for(recipient, stops[0].route) + " " + tr("status.rule") if stops else None,
        tr("status.closed", days=tr.days(closed)) if closed else None,
    )
    days = sorted({uow.yesterday, uow.today, uow.today + DAY, day})
    text = paragraphs(queue, problems, *(lines(*_day(recipient, d)) for d in days))
    buttons = [[recipient.button("preview", "/solve"), recipient.button("refresh", "/status")]]
    buttons.append([recipient.button("messages", "/messages")] if writers else [])
    return text, [*buttons, [recipient.button("settle", "/collected")] if unticked else []]


def _day(recipient: Recipient, day: date) -> Iterator[Markup]:
    uow, tr = recipient.uow, recipient.tr
    out = [
        r for r in routes.on(uow.db, day) if r.stops and (day >= uow.today or r.over_at > uow.now)
    ]
    if out:
        yield tr("status.routes", day=day)
        sending = queues.routes_in_outbox(uow.db)
        each = Counter(route.driver_id for route in out)
        yield from (_route(recipient, r, sending, timed=each[r.driver_id] > 1) for r in out)
        shown = any(overview.stage(route, sending) == "under_way" for route in out)
        if shown and pace.is_estimate(uow, day):
            yield tr("summary.unchecked")
    busy = [shifts.of_route(uow, route) for route in out]
    free = [
        o
        for o in shifts.on(uow, day)
        if o not in busy and not o.driver.excluded and not shifts.is_over(uow, o)
    ]
    offers = [f"{tr.name(o.driver)} {tr.span(o.start, o.minutes)}" for o in free]
    if excluded := drivers_excluded(recipient, day):
        yield excluded
    if offers:
        key = "status.spare" if plans.was_sent(uow.db, day) else "status.drivers"
        yield tr(key, day=day, count=len({o.driver.id for o in free}), names=tr.some(offers, 40))
    elif not (out or excluded) and day > uow.today and not presence.is_closed(uow, day):
        yield tr("status.no_drivers", day=day)


def _route(recipient: Recipient, route: Route, sending: set[int | None], *, timed: bool) -> Markup:
    tr = recipient.tr
    name = tr.name(route.driver)
    stage = tr(
        f"status.{overview.stage(route, sending)}",
        time=route.expected_end,
        chance=tr.percent(route.reliability),
    )
    if progress.is_quiet(recipient.uow, route):
        ticks = [visit.ticked_at for visit in route.visits if visit.ticked_at]
        stage = tr("status.quiet", time=max(ticks, default=route.started_at or route.departs_at))
    return tr(
        "status.route",
        name=f"{name}, {tr.show(route.departs_at)}" if timed else name,
        ticked=len(route.ticked),
        count=len(route.stops),
        stage=stage,
    )
