"""A maker's stock, and what will happen to it."""

from datetime import datetime, timedelta

from markupsafe import Markup

from bot.chat.recipient import Recipient
from bot.chat.translator import clock, lines
from bot.chat.wording import links
from bot.chat.wording.examples import example
from bot.dispatch import cutoff, progress, stock
from storage import routes
from storage.columns import Counts
from storage.people import Person
from storage.routes import Visit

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


def time_range(visit: Visit) -> tuple[datetime, datetime]:
    """From the 5th to the 95th percentile of arrival, widened to round tens of minutes."""
    start = visit.route.departs_at
    early, late = visit.earliest or start, visit.latest or start
    early -= timedelta(seconds=early.timestamp() % _ROUNDING)
    return early, late + timedelta(seconds=_ROUNDING - late.timestamp() % _ROUNDING)


def record(recipient: Recipient, maker: Person) -> Markup:
    """For a coordinator."""
    tr = recipient.tr
    flags = [tr.plain(f"people.{f}") for f in ("urgent", "excluded") if getattr(maker, f)]
    home = maker.home and links.anchor(tr.plain("route.map"), links.map_of(maker.home))
    details = [home or tr("reason.no_home"), maker.notes, maker.phone, at_home(recipient, maker)]
    return lines(
        Markup("<b>#{} {}</b>").format(maker.id, tr.name(maker)),
        tr("stock.ready", stock=tr.counts(maker.stock)),
        Markup(" · ").join(filter(None, [*details, *flags])),
        tr("people.how_to_update", number=str(maker.id), example=example(recipient)),
    )


def at_home(recipient: Recipient, maker: Person) -> Markup | None:
    if not maker.hours:
        return None
    return recipient.tr("route.at_home", start=clock(maker.hours[0]), end=clock(maker.hours[1]))


def _what_next(recipient: Recipient, maker: Person, written_at: datetime | None) -> list[Markup]:
    uow, tr = recipient.uow, recipient.tr
    if maker.home is None:
        return [tr("stock.need_home")]
    said, rest = [], maker.stock
    for visit in routes.open_visits(uow.db, maker.id):
        if visit.route.ends_at > uow.now:
            planned, (start, end) = progress.to_collect(visit), time_range(visit)
            values = {"day": visit.route.day, "start": start, "end": end}
            said.append(tr("stock.planned", amounts=tr.counts(planned), **values))
            rest = stock.less(rest, planned)
    if rest:
        # After an outage, a report made in time still makes the plan that is about to be made.
        day = cutoff.open_day(uow, written_at)
        if day < cutoff.open_day(uow) and cutoff.is_planned(uow, day):
            day = cutoff.open_day(uow)
        moment = cutoff.moment_for(uow, day)
        late = uow.local(moment).date() > uow.today
        keys = ("rest_after_cutoff", "rest_waits") if said else ("after_cutoff", "in_time")
        said.append(tr(f"stock.{keys[0] if late else keys[1]}", day=day, time=moment))
    return said
