"""Numbers in a maker's message that count nothing: times, floors, addresses, phones, dates."""

from dataclasses import replace

from bot.chat.reading.tokens import Match, Rule, Token, merge

_COUNTED = ("item", "pack", "unit", "small_unit", "piece", "group", "more", "fewer")


def _aside(match: Match) -> list[Token]:
    return match.into("aside")


def _unless_counting(match: Match) -> list[Token] | None:
    return None if match.after.has(*_COUNTED) else _aside(match)


def _code(match: Match) -> list[Token] | None:
    """A model name such as "N95"."""
    word, digits = match.parts
    return match.into("unknown") if not digits.gap and len(word.text) <= 4 else None


def _letter_for_digit(match: Match) -> list[Token] | None:
    """A slip such as "l0"."""
    letter, digits = match.parts
    slip = len(letter.text) == 1 and not digits.gap and digits.text.startswith("0")
    return match.into("unknown") if slip and letter.text.isalpha() else None


def _suffixed(match: Match) -> list[Token] | None:
    """An ordinal, a door such as "3B", or "3D"."""
    letters = match.parts[1]
    if letters.gap or letters.has(*_COUNTED, "times", "thousand", "and"):
        return None
    if letters.has("to") and match.after.has("digits") and not match.after.gap:
        return None
    return (
        match.into("aside", "floor") if letters.has("ordinal") or len(letters.text) == 1 else None
    )


def _phone(match: Match) -> list[Token] | None:
    digits = "".join(part.text for part in match.parts if part.has("digits", "slashed"))
    postcode = len(digits) == 5 and digits.startswith("0")
    if (len(digits) < 9 and not postcode) or any(
        p.has("digits") and not p.text.isdecimal() for p in match.parts
    ):
        return None
    if match.after.has("item"):
        whole = len([part for part in match.parts if part]) == 1 or len(digits) == 9
        return match.into("number", values=[10**9]) if whole and not postcode else None
    return _aside(match)


def _grouped_phone(match: Match) -> list[Token] | None:
    """Such as "612 345 678" or "07700 900123", even with a count right after it."""
    sizes = [len(part.text) for part in match.parts if part]
    return (
        _phone(match) if sizes in ([3, 3, 3], [5, 6]) and not match.before.has("digits") else None
    )


def _hour(match: Match) -> list[Token] | None:
    hours = [part.value for part in match.parts if part.has("number", "decimal", "clock")]
    return _unless_counting(match) if hours[0] <= 24 else None


def _hours(match: Match) -> list[Token] | None:
    return None if match.before.has("item", "have") else _hour(match)


def _slashed(match: Match) -> list[Token] | None:
    if match.after.has(*_COUNTED, "of") or len(match.parts[0].values) < 2:
        return None
    return None if match.before.has("item") and match.parts[0].values[1] > 12 else _aside(match)


def _packed_in(match: Match) -> list[Token] | None:
    return None if match.after.has("item", "of", "with") else _aside(match)


def _besides(match: Match) -> list[Token]:
    """The shields of "25 ear savers on top of the shields" are named only to be left alone."""
    return [replace(match.into("harmless", "further")[0], items=match.parts[-1].items)]


def _risen_to(match: Match) -> list[Token] | None:
    """As in "de 10 he pasado a 24". With no item, "gone from 10 to 14" may be hours or dates."""
    if match.parts[0].has("risen") and not (match.after.has("item") or match.parts[-1].value > 31):
        return None
    return [merge(match.parts[:-1], "total"), match.parts[-1]]


def _left_alone(match: Match) -> list[Token] | None:
    """As in "30 ear savers, shields unchanged"."""
    return None if match.before.has("number") else match.into("filler")


def _in_packs_of(match: Match) -> list[Token] | None:
    """As in "empaquetadas de 6 en 6"."""
    alike = match.parts[1].value == match.parts[3].value
    return _aside(match) if alike and match.before.has("descriptor") else None


def _corrected_to(match: Match) -> list[Token]:
    """In "oops, it was 52", the past tense is about the last message."""
    *lead, was, number = filter(None, match.parts)
    return [*lead, merge([was], "be"), number]


def _to_be_found(match: Match) -> list[Token] | None:
    """With no item, "it'll be 11" may be the hour."""
    verb, *rest = filter(None, match.parts)
    counts = match.after.has("item") or rest[-1].value > 12
    return [merge([verb], "be"), *rest] if counts else None


WHAT_THE_DRIVER_FINDS: Rule = ("will_be about|filler? number", _to_be_found)
_TIME = "number|decimal|clock"
_NAME = "unknown|of|the|month|descriptor"
ASIDES: list[Rule] = [
    ("besides the|filler? item", _besides),
    ("the? item be|filler? unchanged", _left_alone),
    ("risen from|of number to number", _risen_to),
    ("from|of number filler? risen to number", _risen_to),
    ("no new item but", _left_alone),
    ("of digits in digits", _in_packs_of),
    ("correction comma? filler? was number", _corrected_to),
    ("unknown digits", _code),
    ("here in|to unknown", _aside),
    ("the|and|or digits", _letter_for_digit),
    ("digits", _phone),
    ("digits digits digits?", _grouped_phone),
    ("in about? number|weak|group? of? long_hour|period", lambda match: match.into("later")),
    ("plus? digits|slashed dash? digits? dash? digits? digits? digits?", _phone),
    ("digits dot? degree", lambda match: match.into("aside", "floor")),
    (f"{_TIME} dash|to|until {_TIME} hour|am|pm", _aside),
    (f"{_TIME} hour|am|pm|oclock", _aside),
    ("digits ordinal|unknown|filler|to|of|or", _suffixed),
    ("floor unknown", lambda match: _aside(match) if len(match.parts[1].text) == 1 else None),
    ("floor number", _unless_counting),
    ("label degree? colon|dot|be? number dash number", _unless_counting),
    ("label degree? colon|dot|be? number", _unless_counting),
    ("number|decimal measure|period", _aside),
    (f"street slash|dot? {_NAME} {_NAME}? {_NAME}? {_NAME}? comma? number", _unless_counting),
    (f"number {_NAME} {_NAME}? street", _aside),
    ("clock dash|to|until the? number", _unless_counting),
    ("number dash|to|until the? clock", _aside),
    ("clock", _unless_counting),
    (f"between the {_TIME} and the? {_TIME}", _hour),
    (f"between|from {_TIME} and|to|until|dash the? {_TIME}", _hours),
    (f"to the {_TIME}", _hour),
    (f"at|from|until|by the|about? {_TIME}", _hour),
    ("decimal dash|to decimal|number", _hour),
    ("number dash|to decimal", _hour),
    ("aside and|to|dash half|quarter", _aside),
    ("slashed", _slashed),
    ("digits of? month", _unless_counting),
    ("month|weekday digits", _unless_counting),
    ("in number|weak pack of|with number", _packed_in),
    ("in number|weak? pack", _packed_in),
]
