"""Counts made of several words: dozens, bags of ten, sums and ranges.

Each becomes one "number" token. A doubtful one lists every value it may have, and is tagged with
the reason.
"""

from bot.chat.reading.tokens import Match, Rule, Token, any_has, merge


def _times(token: Token) -> int:
    return token.value if token.has("number", "weak") and token.values else 1


def _decimal(match: Match) -> list[Token]:
    number, thousand = match.parts
    whole, rest = number.values[:2]
    if thousand and number.has("decimal") and len(number.text) <= 5:
        count = round(float(number.text.replace(",", ".").replace("'", ".")) * 1000)
        return match.into("number", values=[count])
    if number.has("decimal"):
        return match.into("number", "fraction", values=[whole, whole + 1])
    return match.into("number", "fraction" if whole < rest <= 4 else "range", values=[whole, rest])


def _groups(match: Match) -> list[Token] | None:
    """Dozens and the like, with a half before or after."""
    count, half_before, group, _, _, half_after = match.padded(6)
    if not count and not half_before and group.text.endswith("s"):
        return match.into("vague")
    if count.has("fraction", "range"):
        return match.into("number", "range", values=[n * group.value for n in count.values])
    whole = 0 if half_before and not count.has("number") else _times(count)
    extra = group.value // 2 if half_before or half_after else 0
    if group.value == 2 and whole > 1:  # Gloves may be counted by the pair.
        return match.into("number", "unclear", values=[whole, 2 * whole])
    return match.into("number", values=[whole * group.value + extra])


def _packs(match: Match) -> list[Token] | None:
    count, _, pack, link, size, unit = match.parts
    if pack.has("weak") and not link:  # "set 20 shields"
        return None
    packs, total = _times(count), _times(count) * size.value
    if unit or match.after.has("group", "pack"):
        return match.into("number", "unclear", values=[total, packs] if unit else [packs, total])
    if any_has([count, size], "range", "fraction") or (not count and pack.text.endswith("s")):
        return match.into("number", "unclear", values=[total])
    if packs > 1 and not link.has("of", "times"):  # "2 bags with 20": in each, or in all?
        return match.into("number", "per_pack", values=[total, size.value])
    return match.into("number", "packed", values=[total])


def _packs_then_size(match: Match) -> list[Token]:
    """As in "3 bags of shields, 10 each"."""
    count, _, _, item, _, _, size, _, _ = match.parts
    return [merge([count], "number", "packed", values=[_times(count) * size.value]), item]


def _product(match: Match) -> list[Token] | None:
    if any_has(match.parts, "range", "fraction", "unclear", "per_pack"):
        return None
    return match.into("number", values=[match.parts[0].value * match.parts[2].value])


def _sum(match: Match) -> list[Token] | None:
    first, _, second = match.parts
    if any_has(match.parts, "range", "fraction", "unclear", "per_pack"):
        return None
    if match.before.has("item", "colon") and match.after.has("item"):
        return None
    return match.into("number", values=[first.value + second.value])


def _range(match: Match) -> list[Token] | None:
    if any_has(match.parts[::2], "article"):
        return None
    ends = [part.value for part in match.parts if part.values and not part.has("article")]
    hour_like = len(ends) == 2 and not any_has(match.parts, "or")
    return match.into("number", "range", *(["hour_like"] if hour_like else []), values=ends)


def _open_range(match: Match) -> list[Token] | None:
    if match.parts[-1].has("plus") and (match.parts[-1].gap or match.after.has("number")):
        return None
    return _range(match)


def _rises(match: Match) -> list[Token] | None:
    """Opening a sentence, "up to 22" is how far they have got, if it is more than they had."""
    opens = not match.before or match.before.has("comma", "stop", "greeting", "now", "filler")
    return [match.parts[1].plus("rises")] if opens else None


def _more_of(match: Match) -> list[Token] | None:
    """The "más de" of "una docena más de viseras" is no bound."""
    number, words, item = match.parts
    return [number, merge([words], "more"), item] if words.has("more_of") else None


def _one(match: Match) -> list[Token] | None:
    """A word such as "a", "once" or "set" is a number only right before what it counts."""
    weak, *rest = (part for part in match.parts if part)
    if rest[-1].has("more", "pack") and match.after.has("number"):  # "an extra 5"
        return [merge([weak], "filler"), *rest] if rest[-1].has("more") else None
    # "a" is also Spanish "to", and "set" is also English.
    if (weak.has("article") and rest[-1].text.endswith("s")) or (
        weak.has("pack") and any_has(rest, "of")
    ):
        return None
    if weak.has("anchor") and match.after.has("target", "number", "colon"):  # "set shields to 20"
        return None
    return [merge([weak], "number", values=weak.values), *rest]


def _one_after(match: Match) -> list[Token] | None:
    *rest, weak = (part for part in match.parts if part)
    if weak.has("article") or (match.after and not match.after.has("comma", "stop", "and")):
        return None
    return [*rest, merge([weak], "number", values=weak.values)]


def _another(match: Match) -> list[Token] | None:
    if match.before.has("number"):
        return None
    return [match.parts[0], Token("1", tags=frozenset({"number"}), values=(1,)), match.parts[1]]


def _fraction(match: Match) -> list[Token]:
    whole = match.parts[0].value
    return match.into("number", "fraction", values=[whole, whole + 1])


def _spaced_thousands(match: Match) -> list[Token] | None:
    first, rest = match.parts
    if match.before.has("item", "colon", "number") or not match.after.has("item", "of"):
        return None
    grouped = len(first.text) <= 2 and len(rest.text) == 3 and first.value
    return match.into("number", values=[first.value * 1000 + rest.value]) if grouped else None


_COUNT = "number|weak"
COUNTS: list[Rule] = [
    ("digits digits", _spaced_thousands),
    ("decimal|slashed|clock thousand?", _decimal),
    ("number thousand", lambda match: match.into("number", values=[match.parts[0].value * 1000])),
    (f"between {_COUNT} and {_COUNT}", _range),
    (f"{_COUNT} dash|or|slash {_COUNT}", _range),
    ("number to number", _range),
    ("weak another", lambda match: match.parts[1:]),  # "una altra"
    ("half article|of group", lambda match: [match.parts[0], match.parts[2]]),
    ("number and article half group", lambda match: [match.parts[0], *match.parts[3:]]),
    (f"{_COUNT}? half? group and article? half", _groups),
    (f"{_COUNT}? half? group", _groups),
    ("number and article? half", _fraction),
    (f"{_COUNT} pack of item comma|with? of|with? number piece? each", _packs_then_size),
    (f"{_COUNT}? descriptor? pack of|with|times? number unit|small_unit?", _packs),
    ("number times number", _product),
    ("number plus number", _sum),
    ("number bound item|the|piece|descriptor|yesterday|today", _more_of),
    ("up_to number item now", lambda match: match.parts[1:]),
    ("up_to number", _rises),
    ("bound number", _range),
    ("number plus|or_more", _open_range),
    ("weak descriptor|more|fewer? of? item|pack|unit|piece", _one),
    ("weak more|fewer", _one),
    ("item colon? weak", _one_after),
    ("another item", _another),
]
