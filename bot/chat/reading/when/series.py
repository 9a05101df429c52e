"""How often a shift repeats, and between which dates."""

from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta

from bot.chat.reading.tokens import Match, Token, any_has, rewrite
from bot.chat.reading.when.offers import Offer
from bot.chat.reading.when.periods import Periods


@dataclass(frozen=True)
class Series:
    every: int = 1
    first: date | None = None
    last: date | None = None
    days: int | None = None
    """How long it lasts from its first shift, as in "for 6 weeks"."""

    def first_dates(self, offers: list[Offer]) -> list[Offer]:
        """Each offer on the first of its weekday within the series."""
        if (first := self.first) is None:
            return offers
        return [replace(o, day=first + timedelta((o.day - first).days % 7)) for o in offers]

    def last_date(self, start: date) -> date | None:
        return start + timedelta(self.days - 1) if self.days else self.last


def split_series(tokens: list[Token], now: datetime) -> tuple[list[Token], Series | None]:
    """The series that the tokens describe, if any, and the tokens without its limits."""
    if not any(t.has("weekly") or (t.has("every") and not t.has("the")) for t in tokens):
        return tokens, None
    series = Series(next((token.value for token in tokens if token.has("interval")), 1))
    marked = rewrite(tokens, [*Periods(now).rules(), ("from filler? the? day", _start)])
    limits = [token for token in marked if _is_limit(token)]
    rest = [token for token in marked if not _is_limit(token)]
    if not any_has(rest, "day"):
        return tokens, series
    tomorrow = now.date() + timedelta(1)
    for limit in limits:
        first, last = date.fromordinal(limit.value), date.fromordinal(limit.values[-1])
        if limit.has("length"):
            series = replace(series, days=len(limit.values))
        elif limit.has("open_start"):
            series = replace(series, last=last)
        else:
            series = replace(series, first=max(first, tomorrow))
            series = series if limit.has("first_day") else replace(series, last=last)
    return rest, series


def _start(match: Match) -> list[Token] | None:
    lead, _, _, day = match.parts
    if day.has("bad_day", "which_day", "weekly"):
        return None
    return match.into("first_day", values=[day.values[-1] + 1 if lead.has("after") else day.value])


def _is_limit(token: Token) -> bool:
    return token.has("first_day", "span") and not token.has("any_week", "weekly", "which_day")
