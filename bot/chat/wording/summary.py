"""A plan as coordinators see it, previewed or sent."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import timedelta

from markupsafe import Markup

from bot.chat.line import Line
from bot.chat.voice import Voice, lines, paragraphs
from bot.dispatch import stock
from bot.dispatch.planning.brief import Brief, Outcome
from storage import people

NAMED = 25  # for each reason, and of the unneeded drivers


def plan(line: Line, brief: Brief, outcome: Outcome, *, sent: bool) -> Markup:
    voice = line.voice
    planned = [i for route in outcome.routes.values() for i in route.makers]
    load = stock.total(brief.quantities[i] for i in planned)
    title = "preview" if not sent else "sent" if planned else "no_routes"
    heading = lines(
        voice(f"summary.{title}", day=brief.request.day),
        voice(
            "summary.totals",
            visited=len(planned),
            count=len(planned) + len(outcome.left_out),
            amounts=voice.counts(load),
        )
        if planned
        else None,
        *_why_empty(voice, brief, outcome),
    )
    return paragraphs(
        heading,
        lines(*_routes(line, brief, outcome)),
        left_out(line, outcome),
        lines(*_what_if(voice, outcome)),
        lines(*warnings(voice, outcome)),
    )


def nothing_to_plan(voice: Voice, brief: Brief) -> Markup:
    title = voice("summary.nothing_sent", day=brief.request.day)
    return lines(title, *_why_empty(voice, brief, Outcome(left_out=brief.left_out)))


def change(line: Line, brief: Brief, outcome: Outcome, drivers: list[int], *, sent: bool) -> Markup:
    """Only the routes that change, each with its chance of finishing on time."""
    voice = line.voice
    names = people.by_ids(line.desk.db, drivers)
    rows = []
    for i in drivers:
        route, seat = outcome.routes.get(i), brief.seats.get(i)
        had, now = len(seat.stops) if seat else 0, len(route.makers) if route else 0
        key = "summary.route_changes" if route else "summary.route_goes"
        chance = voice.percent(route.reliability) if route else ""
        rows.append(voice(key, name=voice.name(names[i]), had=had, count=now, chance=chance))
    title = voice("summary.changed" if sent else "summary.would_change", day=brief.request.day)
    return paragraphs(
        lines(title, *rows or [voice("summary.no_route_changes")]),
        left_out(line, outcome),
        voice("summary.no_room") if not sent and "no_time" in outcome.left_out.values() else None,
        lines(*warnings(voice, outcome)),
    )


def left_out(line: Line, outcome: Outcome) -> Markup | None:
    voice, groups = line.voice, defaultdict(list)
    for maker_id, reason in outcome.left_out.items():
        groups[reason].append(maker_id)
    rows = []
    for reason, ids in groups.items():
        names = [
            voice.name(maker)
            + (f" (+{voice.duration(m)})" if (m := outcome.short_by.get(i, 0)) >= 1 else "")
            for i, maker in people.by_ids(line.desk.db, ids[:NAMED]).items()
        ]
        why = voice(f"reason.{reason}" if voice.has(f"reason.{reason}") else "reason.no_time")
        rows.append(Markup("• {}: {}").format(why, voice.some(names, NAMED, len(ids))))
    return lines(voice("summary.left_out", count=len(outcome.left_out)), *rows) if rows else None


def warnings(voice: Voice, outcome: Outcome) -> Iterator[Markup]:
    if outcome.estimated:
        yield voice("summary.estimated")
    if outcome.hurried:
        yield voice("summary.hurried")


def _why_empty(voice: Voice, brief: Brief, outcome: Outcome) -> Iterator[Markup]:
    if not brief.seats:
        yield voice("summary.no_drivers", day=brief.request.day)
    if not brief.quantities and not outcome.left_out:
        yield voice("summary.no_stock")
    if brief.seats and outcome.left_out and not outcome.routes:
        yield voice("summary.nobody_reachable")


def _routes(line: Line, brief: Brief, outcome: Outcome) -> Iterator[Markup]:
    voice, drivers = line.voice, people.by_ids(line.desk.db, brief.seats)
    for i, route in outcome.routes.items():
        start = max(brief.seats[i].departs_at, line.desk.now)
        yield voice(
            "summary.route",
            name=voice.name(drivers[i]),
            count=len(route.makers),
            start=start,
            end=start + timedelta(minutes=route.minutes),
            chance=voice.percent(route.reliability),
        )
    if len(outcome.routes) > 1:
        yield voice("summary.all_on_time", chance=voice.percent(outcome.reliability))
    if idle := [voice.name(drivers[i]) for i in brief.seats if i not in outcome.routes]:
        yield voice("summary.unneeded", names=voice.some(idle, NAMED))


def _what_if(voice: Voice, outcome: Outcome) -> Iterator[Markup]:
    target = voice.percent(outcome.what_if.get("lower_reliability", 0))
    for name in ("extra_driver", "extra_30_minutes", "lower_target"):
        if (gain := outcome.what_if.get(name, 0)) > 0 and outcome.reward > 0:
            share = max(1, round(100 * gain / outcome.reward))
            yield voice(f"summary.{name}", gain=f"{share}%", target=target)
