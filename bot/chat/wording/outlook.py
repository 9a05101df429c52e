"""A route's chance of ending on time, or the makers' hours that stand in its way."""

from markupsafe import Markup

from bot.chat.recipient import Recipient
from bot.chat.translator import lines
from bot.dispatch import forecast, pace, progress
from storage.routes import Route, Visit

_MOST = 3


def of_card(recipient: Recipient, route: Route) -> Markup:
    tr = recipient.tr
    key = "card.outlook_unchecked" if pace.is_estimate(recipient.uow, route.day) else "card.outlook"
    key = "card.finish" if is_down_to_hours(recipient, route) else key
    finish = tr(key, time=route.expected_end, chance=tr.percent(route.reliability))
    return lines(finish, hours_passed(recipient, route))


def is_down_to_hours(recipient: Recipient, route: Route) -> bool:
    """The chance counts arriving after someone's hours as late, though the shift has room."""
    in_time = route.expected_end is not None and route.expected_end <= route.ends_at
    return in_time and bool(_after_hours(recipient, route))


def hours_passed(recipient: Recipient, route: Route) -> Markup:
    uow, tr = recipient.uow, recipient.tr
    return lines(
        *(
            tr(
                "card.after_hours",
                name=tr.name(v.maker),
                until=progress.home_until(uow, v),
                time=v.expected,
            )
            for v in _after_hours(recipient, route)[:_MOST]
        )
    )


def _after_hours(recipient: Recipient, route: Route) -> list[Visit]:
    """On a route at risk, also those that may only just be missed."""
    uow, at_risk = recipient.uow, forecast.at_risk(recipient.uow, route)
    arrivals = ((visit, visit.latest if at_risk else visit.expected) for visit in route.open)
    return [visit for visit, at in arrivals if at and at > progress.home_until(uow, visit)]
