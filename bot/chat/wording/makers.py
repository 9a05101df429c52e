"""A maker's stock, and what will happen to it."""

from datetime import datetime, timedelta

from markupsafe import Markup

from bot.chat.line import Line
from bot.chat.voice import clock, lines
from bot.chat.wording import links
from bot.chat.wording.examples import example
from bot.dispatch import cutoff, progress, stock
from storage import routes
from storage.columns import Counts
from storage.people import Person
from storage.routes import Visit

_ROUNDING = 600  # seconds


def stock_now(
    line: Line, maker: Person, before: Counts | None = None, written_at: datetime | None = None
) -> Markup:
    voice = line.voice
    replaced = {i: n for i, n in (before or {}).items() if maker.stock.get(i) != n}
    was = voice("stock.was", before=voice.counts(replaced)) if replaced else None
    if not maker.stock:
        return lines(voice("stock.empty"), was, voice("stock.how", example=example(line)))
    ready = voice("stock.ready", stock=voice.counts(maker.stock))
    return lines(ready, was, *_what_next(line, maker, written_at))


def time_range(visit: Visit) -> tuple[datetime, datetime]:
    """From the 5th to the 95th percentile of arrival, widened to round tens of minutes."""
    start = visit.route.departs_at
    early, late = visit.earliest or start, visit.latest or start
    early -= timedelta(seconds=early.timestamp() % _ROUNDING)
    return early, late + timedelta(seconds=_ROUNDING - late.timestamp() % _ROUNDING)


def record(line: Line, maker: Person) -> Markup:
    """For a coordinator."""
    voice = line.voice
    flags = [voice.plain(f"people.{f}") for f in ("urgent", "excluded") if getattr(maker, f)]
    home = maker.home and links.anchor(voice.plain("route.map"), links.map_of(maker.home))
    details = [home or voice("reason.no_home"), maker.notes, maker.phone, at_home(line, maker)]
    return lines(
        Markup("<b>#{} {}</b>").format(maker.id, voice.name(maker)),
        voice("stock.ready", stock=voice.counts(maker.stock)),
        Markup(" · ").join(filter(None, [*details, *flags])),
        voice("people.how_to_update", number=str(maker.id), example=example(line)),
    )


def at_home(line: Line, maker: Person) -> Markup | None:
    if not maker.hours:
        return None
    return line.voice("route.at_home", start=clock(maker.hours[0]), end=clock(maker.hours[1]))


def _what_next(line: Line, maker: Person, written_at: datetime | None) -> list[Markup]:
    desk, voice = line.desk, line.voice
    if maker.home is None:
        return [voice("stock.need_home")]
    said, rest = [], maker.stock
    for visit in routes.open_visits(desk.db, maker.id):
        if visit.route.ends_at > desk.now:
            planned, (start, end) = progress.to_collect(visit), time_range(visit)
            values = {"day": visit.route.day, "start": start, "end": end}
            said.append(voice("stock.planned", amounts=voice.counts(planned), **values))
            rest = stock.less(rest, planned)
    if rest:
        # After an outage, a report made in time still makes the plan that is about to be made.
        day = cutoff.open_day(desk, written_at)
        if day < cutoff.open_day(desk) and cutoff.is_planned(desk, day):
            day = cutoff.open_day(desk)
        moment = cutoff.moment_for(desk, day)
        late = desk.local(moment).date() > desk.today
        keys = ("rest_after_cutoff", "rest_waits") if said else ("after_cutoff", "in_time")
        said.append(voice(f"stock.{keys[0] if late else keys[1]}", day=day, time=moment))
    return said
