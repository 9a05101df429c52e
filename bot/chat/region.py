"""How a community's country writes dates, times and distances."""

from dataclasses import dataclass
from functools import cache

from babel import Locale, UnknownLocaleError
from babel.core import get_global

from bot.dispatch.text import folded
from bot.dispatch.unit_of_work import UnitOfWork
from bot.locales import LANGUAGES

KM_PER_MILE = 1.609344

_ROADS_IN_MILES = ("US", "GB")  # CLDR's preference for roads, which Babel does not carry


@dataclass(frozen=True)
class Region:
    code: str = ""
    month_first: bool = False
    twelve_hours: bool = False
    miles: bool = False


def of(uow: UnitOfWork) -> Region:
    """The one that a coordinator set, or else the time zone's."""
    return _region(uow.settings.region or _of_zone(uow.zone.key))


def named(text: str) -> str | None:
    """The code for a country's code, or for its name in any of our languages."""
    return _codes().get(folded(text))


@cache
def _of_zone(key: str) -> str:
    known, aliases = get_global("zone_territories"), get_global("zone_aliases")
    return str(known.get(key) or known.get(aliases.get(key, ""), ""))


@cache
def _region(code: str) -> Region:
    if not named(code):
        return Region()
    try:
        locale = Locale.parse(f"und_{code}")
    except UnknownLocaleError:
        return Region(code)
    date, time = locale.date_formats["short"].pattern, locale.time_formats["short"].pattern
    return Region(code, date.find("M") < date.find("d"), "H" not in time, code in _ROADS_IN_MILES)


@cache
def _codes() -> dict[str, str]:
    return {"uk": "GB", "usa": "US"} | {
        folded(word): code
        for language in LANGUAGES
        for code, name in Locale.parse(language).territories.items()
        if code.isalpha() and code not in ("ZZ", "EU", "EZ", "UN")
        for word in (code, name)
    }
