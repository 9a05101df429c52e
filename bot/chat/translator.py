"""Puts catalogue texts into one person's language. Whatever is filled in is escaped."""

from collections.abc import Iterable
from datetime import date, datetime, time
from functools import cache

from babel import Locale
from babel.dates import format_date, format_time
from babel.numbers import format_decimal
from babel.units import format_unit
from markupsafe import Markup

from bot import locales
from bot.chat import region
from bot.dispatch.rules.dates import as_ranges
from bot.dispatch.unit_of_work import UnitOfWork
from storage.columns import Counts
from storage.community import Item
from storage.people import Person

_locale = cache(Locale.parse)
_FEET_PER_MILE = 5280


class Translator:
    def __init__(self, uow: UnitOfWork, language: str) -> None:
        self._uow = uow
        self.language = language if language in locales.LANGUAGES else locales.DEFAULT
        self._locale = _locale(self.language)
        self._texts = locales.messages(self.language)

    def __call__(self, key: str, /, **values: object) -> Markup:
        """Dates, times, numbers and counts of items are localised. `count` picks the plural."""
        text = self._texts[key]
        if isinstance(text, dict):
            count = values["count"]
            assert isinstance(count, int)
            text = text.get(self._locale.plural_form(count), text["other"])
        return Markup(text).format(**{name: self.show(value) for name, value in values.items()})

    def plain(self, key: str, /, **values: object) -> str:
        """For buttons, captions and pictures, which take no markup."""
        return self(key, **values).unescape()

    def has(self, key: str) -> bool:
        return key in self._texts

    def show(self, value: object) -> object:
        if isinstance(value, datetime):
            return self.clock(self._uow.minute_of(value))
        if isinstance(value, date):
            key = "format.date_month_first" if self.region.month_first else "format.date"
            return format_date(value, str(self._texts[key]), self._locale)
        if isinstance(value, dict):
            return self.counts(value)
        if isinstance(value, int | float):
            return format_decimal(value, locale=self._locale)
        return value

    @property
    def region(self) -> region.Region:
        return region.of(self._uow)

    def country(self) -> str:
        return str(self._locale.territories.get(self.region.code, ""))

    def clock(self, minute: int) -> str:
        if not self.region.twelve_hours:
            return clock(minute)
        shown = format_time(time(minute // 60 % 24, minute % 60), "h:mma", locale=self._locale)
        return "".join(shown.replace(".", "").lower().split())  # "p. m." would end a sentence twice

    def span(self, start: int, minutes: int) -> str:
        return f"{self.clock(start)}–{self.clock(start + minutes)}"

    def distance(self, metres: float) -> str:
        amount, unit = (metres / 1000, "kilometer") if metres >= 1000 else (metres, "meter")
        if self.region.miles:
            miles = metres / 1000 / region.KM_PER_MILE
            feet = round(miles * _FEET_PER_MILE, -1)
            amount, unit = (miles, "mile") if miles >= 0.5 else (feet, "foot")
        rounded = round(amount, 1) if amount < 10 else round(amount)
        return format_unit(rounded, f"length-{unit}", "short", locale=self._locale)

    def weekday(self, number: int, width: str = "wide") -> str:
        return str(self._locale.days["format"][width][number])

    def days(self, days: Iterable[date]) -> str:
        """Runs of dates are shown by their ends."""
        return self.some(
            " – ".join(str(self.show(day)) for day in dict.fromkeys(run)) for run in as_ranges(days)
        )

    def duration(self, minutes: float) -> str:
        hours, rest = divmod(round(minutes), 60)
        key = "hours_minutes" if hours and rest else "hours" if hours else "minutes"
        return self.plain(f"format.{key}", hours=hours, minutes=rest)

    def percent(self, chance: float) -> str:
        """A simulation cannot show certainty, so this stops at 99."""
        return f"{min(99, round(100 * chance))}%"

    def item(self, item: Item, count: int = 2) -> str:
        one, other = item.names.get(self.language) or next(iter(item.names.values()))
        return one if self._locale.plural_form(count) == "one" else other

    def counts(self, counts: Counts) -> str:
        parts = [
            f"{self.show(count)} {self.item(item, count)}"
            for item in self._uow.items
            if (count := counts.get(item.key)) is not None
        ]
        return ", ".join(parts) or self.plain("format.nothing")

    def name(self, person: Person) -> str:
        return person.name or self.plain("format.nameless", number=str(person.id))

    def some(self, names: Iterable[str], most: int = 20, out_of: int = 0) -> str:
        names = list(names)
        shown, hidden = ", ".join(names[:most]), max(len(names), out_of) - most
        return self.plain("format.and_more", shown=shown, count=hidden) if hidden > 0 else shown


def clock(minute: int) -> str:
    return f"{minute // 60 % 24:02}:{minute % 60:02}"


def lines(*parts: str | None) -> Markup:
    return Markup("\n").join(part for part in parts if part)


def paragraphs(*parts: str | None) -> Markup:
    return Markup("\n\n").join(part for part in parts if part)
