"""A coordinator's /status."""

from collections.abc import Iterator
from datetime import date, timedelta

from markupsafe import Markup

from bot.chat.line import Line
from bot.chat.voice import lines, paragraphs
from bot.chat.wording.shifts import span
from bot.delivery.outbox import Keyboard
from bot.dispatch import cutoff, overview, progress, shifts, stock
from bot.dispatch.desk import DAY
from storage import people, plans, queues, routes
from storage.routes import Route


def status(line: Line) -> tuple[Markup, Keyboard]:
    desk, voice = line.desk, line.voice
    waiting = people.stock_rows(desk.db)
    day = cutoff.open_day(desk)
    moment = cutoff.moment_for(desk, day)
    left = voice.duration(max(1, (moment - desk.now) / timedelta(minutes=1)))
    amounts = voice.counts(stock.total(counts for _, counts, _ in waiting))
    queue = lines(
        voice("status.waiting" if waiting else "status.empty", count=len(waiting), amounts=amounts),
        voice("status.cutoff", time=moment, left=left, day=day),
    )
    homeless = [name for name, _, lat in waiting if lat is None]
    unticked = [voice.name(visit.maker) for visit in progress.unticked(desk)]
    problems = lines(
        *(voice(f"status.no_{name}") for name in desk.settings.missing),
        voice("status.no_home", names=voice.some(homeless)) if homeless else None,
        voice("status.unticked", names=voice.some(unticked), count=len(unticked))
        if unticked
        else None,
    )
    days = sorted({desk.today, desk.today + DAY, day})
    text = paragraphs(queue, problems, *(lines(*_day(line, d)) for d in days))
    buttons = [[line.button("preview", "/solve"), line.button("refresh", "/status")]]
    return text, [*buttons, [line.button("settle", "/collected")] if unticked else []]


def _day(line: Line, day: date) -> Iterator[Markup]:
    desk, voice = line.desk, line.voice
    out = [route for route in routes.on(desk.db, day) if route.stops]
    if out:
        yield voice("status.routes", day=day)
        sending = queues.routes_in_outbox(desk.db)
        yield from (_route(line, route, sending) for route in out)
    busy = {route.driver_id for route in out}
    offers = [
        f"{voice.name(o.driver)} {span(o.start, o.minutes)}"
        for o in shifts.on(desk, day)
        if o.driver.id not in busy and not o.driver.excluded and not shifts.is_over(desk, o)
    ]
    if offers:
        key = "status.spare" if plans.was_sent(desk.db, day) else "status.drivers"
        yield voice(key, day=day, count=len(offers), names=voice.some(offers, 40))
    elif not out and day > desk.today:
        yield voice("status.no_drivers", day=day)


def _route(line: Line, route: Route, sending: set[int | None]) -> Markup:
    voice = line.voice
    stage = voice(
        f"status.{overview.stage(route, sending)}",
        time=route.expected_end,
        chance=voice.percent(route.reliability),
    )
    if progress.is_quiet(line.desk, route):
        ticks = [visit.ticked_at for visit in route.visits if visit.ticked_at]
        stage = voice("status.quiet", time=max(ticks, default=route.started_at or route.departs_at))
    return voice(
        "status.route",
        name=voice.name(route.driver),
        ticked=len(route.ticked),
        count=len(route.stops),
        stage=stage,
    )
