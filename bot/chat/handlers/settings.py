"""/set, with names and values in the reader's language. Those of every language are accepted."""

from collections.abc import Iterable
from typing import get_args

from babel.numbers import format_decimal
from markupsafe import Markup
from pydantic import ValidationError

from bot.chat import arguments, region
from bot.chat.reading.shifts import read_clock
from bot.chat.translator import lines, paragraphs
from bot.chat.turn import Turn
from bot.dispatch import pace
from bot.dispatch.operations.community import change_settings
from bot.dispatch.refusal import Refusal
from bot.dispatch.settings import Adjustable
from bot.dispatch.text import folded
from bot.locales import LANGUAGES, messages

_TIMES = ("cutoff", "start")
_SWITCHES = ("even", "learning")
_CHOICES = ("noise", "method", "unticked")


def set_value(turn: Turn, args: str) -> None:
    word, text = arguments.first_word(args.replace("=", " ").lower())
    if not word:
        return _list(turn)
    if (name := _meant(word, "setting_name", Adjustable.model_fields)) is None:
        names = ", ".join(turn.tr.plain(f"setting_name.{n}") for n in Adjustable.model_fields)
        raise Refusal("no_such_setting", word=word[:40], names=names)
    rule = turn.tr(f"setting.{name}")
    if text:
        try:
            value = getattr(Adjustable.model_validate({name: _read(name, text)}), name)
        except ValidationError:
            shown = turn.tr(f"setting_name.{name}")
            raise Refusal("bad_setting", name=shown, word=text[:40], rule=rule) from None
        if change_settings(turn.uow, **{name: value}):
            rule = turn.tr("setup.cutoff_passed")
    return turn.post.text(lines(_line(turn, name), rule), [turn.undo_row()])


def _meant(word: str, section: str, options: Iterable[str]) -> str | None:
    for option in options:
        spellings = (str(messages(language)[f"{section}.{option}"]) for language in LANGUAGES)
        if folded(word) in map(folded, spellings):
            return option
    return None


def _read(name: str, text: str) -> object:
    """None for text that is no value at all."""
    if name in _TIMES:
        time = read_clock(text)
        return time and time.hour * 60 + time.minute
    if name in _SWITCHES:
        answer = arguments.keyword(text, "yes", "no")
        return answer and answer == "yes"
    if name in _CHOICES:
        return _meant(text, "setting_value", get_args(Adjustable.model_fields[name].annotation))
    if name == "region":
        return "" if arguments.keyword(text, "auto") else region.named(text)
    if name == "max_minutes":
        return arguments.minutes(text)
    if name == "max_km":
        return _kilometres(text)
    number = arguments.decimal(text.removesuffix("%").strip() if name == "reliability" else text)
    return number / 100 if name == "reliability" and number and number > 1 else number


def _kilometres(text: str) -> float | None:
    figure = text.rstrip("abcdefghijklmnopqrstuvwxyz")
    unit, number = text.removeprefix(figure), arguments.decimal(figure.strip())
    if number is not None and arguments.keyword(unit, "miles"):
        return round(number * region.KM_PER_MILE, 1)
    return number if unit in ("", "km") else None


def _line(turn: Turn, name: str) -> Markup:
    return Markup("<b>{}</b> {}").format(turn.tr(f"setting_name.{name}"), _value(turn, name))


def _value(turn: Turn, name: str) -> str:
    tr, value = turn.tr, getattr(turn.uow.settings, name)
    if name in _TIMES:
        return tr.clock(value)
    if name in _SWITCHES:
        return tr.plain("format.on" if value else "format.off")
    if name in _CHOICES:
        return tr.plain(f"setting_value.{value}")
    if name == "region":
        return tr.country() or "–"
    # With no thousands separator, so that it can be typed back.
    number = format_decimal(value, locale=tr.language, group_separator=False)
    if name == "max_km" and tr.region.miles:
        return f"{number} km ({tr.distance(1000 * value)})"
    return number


def _list(turn: Turn) -> None:
    tr, used = turn.tr, pace.in_use(turn.uow)
    listing = [
        _line(turn, name) + " – " + tr(f"setting_short.{name}") for name in Adjustable.model_fields
    ]
    learned = tr(
        "setup.learned",
        count=used.intervals,
        slowdown=round(used.slowdown, 2),
        service=round(used.service_minutes, 1),
    )
    turn.post.text(
        paragraphs(lines(*listing), learned if used.intervals else None, tr("setup.how_to_set"))
    )
