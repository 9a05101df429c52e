"""A maker's stock, and what will happen to it."""

from collections.abc import Sequence
from datetime import date, datetime, timedelta

from markupsafe import Markup

from bot.chat.recipient import Recipient
from bot.chat.translator import Translator, lines
from bot.chat.wording import links
from bot.chat.wording.examples import example
from bot.delivery.outbox import Button
from bot.dispatch import cutoff, loads, presence, progress, stock
from bot.dispatch.rules import dates, hours
from bot.dispatch.rules.hours import ALL_DAY, Stretch
from bot.dispatch.unit_of_work import UnitOfWork
from storage import plans, queues, routes
from storage.columns import Counts
from storage.people import Person, Role
from storage.plans import PENDING
from storage.routes import State, Visit

_ROUNDING = 600  # seconds


def stock_now(
    recipient: Recipient,
    maker: Person,
    before: Counts | None = None,
    written_at: datetime | None = None,
) -> Markup:
    tr = recipient.tr
    replaced = {i: n for i, n in (before or {}).items() if maker.stock.get(i) != n}
    was = tr("stock.was", before=tr.counts(replaced)) if replaced else None
    if not maker.stock:
        return lines(tr("stock.empty"), was, tr("stock.how", example=example(recipient)))
    ready = tr("stock.ready", stock=tr.counts(maker.stock))
    return lines(ready, was, *_what_next(recipient, maker, written_at))


def rest_of_stock(recipient: Recipient, visit: Visit) -> Markup | None:
    """For a coming visit that takes a full load and leaves some."""
    left = stock.less(visit.maker.stock, progress.to_collect(visit))
    follows = left and loads.is_full_load(visit) and visit.route.over_at > recipient.uow.now
    return recipient.tr("stock.rest_follows") if follows else None


def write_to_late_driver(recipient: Recipient) -> list[Button]:
    """The button that goes with `stock_now`, where that says that a driver is behind."""
    visits = routes.open_visits(recipient.uow.db, recipient.person.id)
    late = [visit for visit in visits if _delay(recipient, visit)]
    return [recipient.button("write", f"/tell v{visit.id}") for visit in late[:1]]


def time_range(uow: UnitOfWork, visit: Visit) -> tuple[datetime, datetime]:
    """The 5th to the 95th percentile of arrival, in round tens of minutes within their hours."""
    start = visit.route.departs_at
    early, late = visit.earliest or start, visit.latest or start
    early -= timedelta(seconds=early.timestamp() % _ROUNDING)
    late += timedelta(seconds=_ROUNDING - late.timestamp() % _ROUNDING)
    opens, closes = _window(uow, visit)
    fits = opens <= (visit.expected or start) < closes
    return (max(early, opens), min(late, closes)) if fits else (early, late)


def is_within_hours(uow: UnitOfWork, visit: Visit, start: datetime, end: datetime) -> bool:
    """Whether a range that they were given still suits their hours, as far as a new one would."""
    (opens, closes), (early, late) = _window(uow, visit), time_range(uow, visit)
    return min(opens, early) <= start and end <= max(closes, late)


def record(recipient: Recipient, maker: Person) -> Markup:
    """For a coordinator."""
    tr = recipient.tr
    flags = [tr.plain(f"people.{f}") for f in ("urgent", "excluded") if getattr(maker, f)]
    home = maker.home and links.anchor(tr.plain("route.map"), links.map_of(maker.home))
    details = [home or tr("reason.no_home"), maker.notes, maker.phone]
    return lines(
        Markup("<b>#{} {}</b>").format(maker.id, tr.name(maker)),
        tr("stock.ready", stock=tr.counts(maker.stock)),
        Markup(" · ").join(filter(None, [*details, *flags])),
        hours_now(recipient, maker) if maker.hours or maker.hours_on else None,
        away_now(recipient, maker),
        tr("people.how_to_update", number=str(maker.id), example=example(recipient)),
    )


def at_home(recipient: Recipient, stretches: Sequence[Stretch]) -> Markup | None:
    if list(stretches) == [ALL_DAY]:
        return None
    return recipient.tr("route.at_home", hours=_stretches(recipient.tr, stretches))


def hours_now(recipient: Recipient, maker: Person) -> Markup:
    tr, today = recipient.tr, recipient.uow.today.isoformat()
    usual = hours.paired(maker.hours) or [ALL_DAY]
    own = {
        key: flat
        for key, flat in sorted(maker.hours_on.items(), key=lambda e: (len(e[0]), e[0]))
        if len(key) == 1 or key >= today
    }
    if not own and usual == [ALL_DAY]:
        return tr("maker.hours_cleared")
    if not own and len(usual) == 1:
        return tr("maker.hours_set", hours=_stretch(tr, *usual[0], closed="maker.between"))
    rows = [
        (
            tr.weekday(int(key)) if len(key) == 1 else tr.show(date.fromisoformat(key)),
            hours.paired(flat),
        )
        for key, flat in own.items()
    ]
    if sum(len(key) == 1 for key in own) < 7:
        rows.append((tr.plain("maker.other_days" if own else "maker.every_day"), usual))
    return lines(
        tr("maker.hours_list"), *(f"• {day}: {_stretches(tr, each)}" for day, each in rows)
    )


def away_now(recipient: Recipient, maker: Person) -> Markup | None:
    uow = recipient.uow
    days = [day for day in dates.expanded(presence.away(uow, maker, uow.today)) if day >= uow.today]
    return recipient.tr("maker.away_days", days=recipient.tr.days(days)) if days else None


def _stretches(tr: Translator, stretches: Sequence[Stretch]) -> str:
    if list(stretches) in ([], [ALL_DAY]):
        return tr.plain("maker.any_time" if stretches else "maker.not_in")
    return ", ".join(_stretch(tr, start, end) for start, end in stretches)


def _stretch(tr: Translator, start: int, end: int, closed: str = "maker.span") -> str:
    """`closed` words one that has both ends. Nobody thinks of midnight as an end."""
    key = "maker.before" if start == 0 else "maker.from" if end >= hours.MIDNIGHT else closed
    return tr.plain(key, start=tr.clock(start), end=tr.clock(end))


def _window(uow: UnitOfWork, visit: Visit) -> tuple[datetime, datetime]:
    opens, closes = visit.window or (0, 2 * hours.MIDNIGHT)
    return uow.at(visit.route.day, opens), uow.at(visit.route.day, closes)


def _what_next(recipient: Recipient, maker: Person, written_at: datetime | None) -> list[Markup]:
    uow, tr = recipient.uow, recipient.tr
    if maker.home is None:
        return [tr("stock.need_home")]
    said, visits = [], routes.open_visits(uow.db, maker.id)
    for visit in (v for v in visits if v.route.over_at > uow.now):
        start, end = time_range(uow, visit)
        values = {"day": uow.local(start).date(), "start": start, "end": end}
        key = "stock.planned" if end > uow.now else "stock.was_due"
        key = "notice.own_stop" if visit.route.driver_id == maker.id else key
        due = tr(key, amounts=progress.to_collect(visit), **values)
        said.append(lines(due, _delay(recipient, visit)))
    if maker.excluded:
        return [*said, tr("stock.excluded")]
    known = plans.standings_of(uow.db, maker.id, Role.MAKER, uow.yesterday)
    if sought := [day for day, (reason, _) in known.items() if reason == PENDING]:
        return [*said, tr("stock.looking", day=min(sought))]
    if not visits and (day := _being_planned(uow, maker, written_at)):
        return [tr("stock.looking", day=day)]
    if presence.to_plan(uow, maker.stock, date.min, visits):
        if said and (rest := rest_of_stock(recipient, visits[-1])):
            return [*said, rest]
        return [*said, _next_plan(recipient, maker, written_at, rest=bool(said))]
    unsettled = (v.route.day for v in visits if v.route.over_at <= uow.now)
    return said or [tr("stock.unsettled", day=next(unsettled))]


def _delay(recipient: Recipient, visit: Visit) -> Markup | None:
    uow, route = recipient.uow, visit.route
    if route.over_at <= uow.now or route.driver_id == visit.maker_id:
        return None
    name = recipient.tr.name(route.driver)
    if progress.has_not_set_off(uow, route):
        return recipient.tr("stock.not_set_off", name=name)
    late = time_range(uow, visit)[1] <= uow.now
    return recipient.tr("stock.driver_late", name=name) if late else None


def _being_planned(uow: UnitOfWork, maker: Person, written_at: datetime | None) -> date | None:
    """The date of a plan still being made, for a maker who was in it before they wrote."""
    day = cutoff.closed_day(uow)
    closed_at = cutoff.reports_close(uow, day)
    was_in = (maker.waiting_since or uow.now) < closed_at <= (written_at or uow.now)
    if not was_in or not queues.next_job(uow.db, ["cutoff"]) or cutoff.is_planned(uow, day):
        return None
    known = presence.facts(uow, maker, day)
    return None if known.away or known.closed else day


def _next_plan(
    recipient: Recipient, maker: Person, written_at: datetime | None, *, rest: bool
) -> Markup:
    uow, tr = recipient.uow, recipient.tr
    # After an outage, a report made in time still makes the plan that is about to be made.
    day = cutoff.open_day(uow, written_at)
    if day < cutoff.open_day(uow) and cutoff.is_planned(uow, day):
        day = cutoff.open_day(uow)
    away, closed = presence.away(uow, maker, day), presence.closures(uow, day)
    # A plan that was sent early may have been driven early, and a maker has one stop on a date.
    served = any(
        visit.serves_the_day and visit.state != State.OPEN
        for visit in routes.visits_on(uow.db, maker.id, day)
    )
    if served or dates.covers([*away, *closed], day):
        key = "stock.after_away" if dates.covers(away, day) else "stock.after_closure"
        key, day = ("stock.after_visit", day + dates.DAY) if served else (key, day)
        while dates.covers([*away, *closed], day):
            day += dates.DAY
        return tr(key, day=day)
    moment = cutoff.moment_for(uow, day)
    late = uow.local(moment).date() > uow.today
    keys = ("rest_after_cutoff", "rest_waits") if rest else ("after_cutoff", "in_time")
    return tr(f"stock.{keys[0] if late else keys[1]}", day=day, time=moment)
