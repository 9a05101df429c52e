"""A plan as coordinators see it, previewed or sent."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta

from markupsafe import Markup

from bot.chat.recipient import Recipient
from bot.chat.translator import Translator, lines, paragraphs
from bot.dispatch import pace, shifts, stock
from bot.dispatch.planning import comparing
from bot.dispatch.planning.models import Outcome, PlanningInput, driver_of
from storage import people
from storage.people import Person

NAMED = 25  # for each reason, and of the unneeded drivers


def plan(recipient: Recipient, inputs: PlanningInput, outcome: Outcome, *, sent: bool) -> Markup:
    tr = recipient.tr
    planned = [i for route in outcome.routes.values() for i in route.makers]
    load = stock.total(inputs.load(key, i) for key, r in outcome.routes.items() for i in r.makers)
    title = "preview" if not sent else "sent" if planned else "no_routes"
    heading = lines(
        tr(f"summary.{title}", day=inputs.request.day),
        tr(
            "summary.totals",
            visited=len(planned),
            count=len(planned) + len(outcome.left_out),
            amounts=tr.counts(load),
        )
        if planned
        else None,
        *_why_empty(recipient, inputs, outcome),
    )
    return paragraphs(
        heading,
        lines(*_routes(recipient, inputs, outcome)),
        left_out(recipient, outcome),
        lines(*_what_if(tr, outcome)),
        lines(*warnings(tr, outcome)),
    )


def nothing_to_plan(recipient: Recipient, inputs: PlanningInput) -> Markup:
    title = recipient.tr("summary.nothing_sent", day=inputs.request.day)
    return lines(title, *_why_empty(recipient, inputs, Outcome(left_out=inputs.left_out)))


def change(
    recipient: Recipient, inputs: PlanningInput, outcome: Outcome, drivers: list[str], *, sent: bool
) -> Markup:
    """Only the routes that change, each with its chance of finishing on time."""
    tr, db, day = recipient.tr, recipient.uow.db, inputs.request.day
    if stuck := comparing.move_failed(inputs, outcome):
        names = tr.some(map(tr.name, people.by_ids(db, stuck).values()))
        said = lines(tr("summary.no_route_changes"), tr("summary.stays", names=names, day=day))
        return paragraphs(said, tr("summary.no_room"))
    rows = []
    for key in drivers:
        route, terms = outcome.routes.get(key), inputs.all_terms[key]
        had = comparing.stops_before(recipient.uow, inputs, key)
        same = route and had == len(route.makers)
        rows.append(
            tr(
                "summary.route_same"
                if same
                else "summary.route_changes"
                if route
                else "summary.route_goes",
                name=tr.name(db.get_one(Person, terms.driver_id)),
                had=had,
                count=len(route.makers) if route else 0,
                chance=tr.percent(route.reliability) if route else "",
            )
        )
    title = tr("summary.changed" if sent else "summary.would_change", day=day)
    return paragraphs(
        lines(
            title,
            *rows or [tr("summary.no_route_changes")],
            _unchecked(recipient, inputs) if outcome.routes.keys() & drivers else None,
        ),
        left_out(recipient, outcome),
        tr("summary.no_room") if not sent and "no_time" in outcome.left_out.values() else None,
        lines(*warnings(tr, outcome)),
    )


def left_out(recipient: Recipient, outcome: Outcome) -> Markup | None:
    tr, groups = recipient.tr, defaultdict(list)
    for maker_id, reason in outcome.left_out.items():
        groups[reason].append(maker_id)
    rows = []
    for reason, ids in groups.items():
        names = [
            tr.name(maker)
            + (f" (+{tr.duration(m)})" if (m := outcome.short_by.get(i, 0)) >= 1 else "")
            for i, maker in people.by_ids(recipient.uow.db, ids[:NAMED]).items()
        ]
        why = tr(f"reason.{reason}" if tr.has(f"reason.{reason}") else "reason.no_time")
        rows.append(Markup("• {}: {}").format(why, tr.some(names, NAMED, len(ids))))
    return lines(tr("summary.left_out", count=len(outcome.left_out)), *rows) if rows else None


def warnings(tr: Translator, outcome: Outcome) -> Iterator[Markup]:
    if any(route.estimated for route in outcome.routes.values()):
        yield tr("summary.mode_estimated")
    if outcome.estimated:
        yield tr("summary.estimated")
    if outcome.hurried:
        yield tr("summary.hurried")


def drivers_excluded(recipient: Recipient, day: date) -> Markup | None:
    """An exclusion has no end, so coordinators are reminded of it whenever it costs a shift."""
    uow, tr = recipient.uow, recipient.tr
    offers = (o for o in shifts.on(uow, day) if not shifts.is_over(uow, o))
    names = {o.driver.id: tr.name(o.driver) for o in offers if o.driver.excluded}.values()
    return tr("summary.drivers_excluded", day=day, names=tr.some(names)) if names else None


def _why_empty(recipient: Recipient, inputs: PlanningInput, outcome: Outcome) -> Iterator[Markup]:
    tr = recipient.tr
    if excluded := drivers_excluded(recipient, inputs.request.day):
        yield excluded
    if "closed" in outcome.left_out.values():
        yield tr("summary.closed", day=inputs.request.day)
    elif not inputs.terms and not excluded:
        yield tr("summary.no_drivers", day=inputs.request.day)
    if not inputs.quantities and not outcome.left_out:
        yield tr("summary.no_stock")
    if inputs.terms and inputs.quantities.keys() & outcome.left_out.keys() and not outcome.routes:
        yield tr("summary.nobody_reachable")


def _routes(recipient: Recipient, inputs: PlanningInput, outcome: Outcome) -> Iterator[Markup]:
    tr, drivers = recipient.tr, people.by_ids(recipient.uow.db, map(driver_of, inputs.terms))
    for i, route in outcome.routes.items():
        start = max(inputs.terms[i].departs_at + timedelta(minutes=route.delay), recipient.uow.now)
        yield tr(
            "summary.route",
            name=tr.name(drivers[driver_of(i)]),
            count=len(route.makers),
            start=start,
            end=start + timedelta(minutes=route.minutes),
            chance=tr.percent(route.reliability),
        )
    if len(outcome.routes) > 1:
        yield tr("summary.all_on_time", chance=tr.percent(outcome.reliability))
    if outcome.routes and (unchecked := _unchecked(recipient, inputs)):
        yield unchecked
    busy = set(map(driver_of, outcome.routes))
    if idle := [tr.name(driver) for i, driver in drivers.items() if i not in busy]:
        yield tr("summary.unneeded", names=tr.some(idle, NAMED))


def _unchecked(recipient: Recipient, inputs: PlanningInput) -> Markup | None:
    estimate = pace.is_estimate(recipient.uow, inputs.request.day, inputs.quotes)
    return recipient.tr("summary.unchecked") if estimate else None


def _what_if(tr: Translator, outcome: Outcome) -> Iterator[Markup]:
    target = tr.percent(outcome.what_if.get("lower_reliability", 0))
    for name in ("extra_driver", "extra_30_minutes", "lower_target"):
        if (gain := outcome.what_if.get(name, 0)) > 0 and outcome.reward > 0:
            share = max(1, round(100 * gain / outcome.reward))
            yield tr(f"summary.{name}", gain=f"{share}%", target=target)
