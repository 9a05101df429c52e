"""Counts made of several words: dozens, bags of ten, ranges, and the many ways to say none.

Each becomes one "number" token. A doubtful one lists every value it may have, and is tagged with
the reason.
"""

from dataclasses import replace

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
    count, _, half_before, group, joiner, _, half_after = match.parts
    if joiner and not half_after:
        return None
    if group.has("weak") and not count:
        return None
    if not count and not half_before and group.text.endswith("s"):
        return match.into("vague")
    if count.has("fraction", "range"):
        return match.into("number", "range", values=[n * group.value for n in count.values])
    whole = 0 if half_before and not count.has("number") else _times(count)
    extra = group.value // 2 if half_before or half_after else 0
    if group.value == 2 and whole > 1:  # Gloves may be counted by the pair.
        return match.into("number", "unclear", values=[whole, 2 * whole])
    return match.into("number", values=[whole * group.value + extra])


def _packs(match: Match) -> list[Token]:
    count, _, pack, link, size, unit = match.parts
    packs, total = _times(count), _times(count) * size.value
    if unit:
        return match.into("number", "unclear", values=[packs, total])
    if any_has([count, size], "range", "fraction") or (not count and pack.text.endswith("s")):
        return match.into("number", "unclear", values=[total])
    if packs > 1 and not link.has("of", "times"):  # "2 bags with 20": in each, or in all?
        return match.into("number", "per_pack", values=[total, size.value])
    return match.into("number", "packed", values=[total])


def _packs_then_size(match: Match) -> list[Token]:
    """ "3 bags of shields, 10 each"."""
    count, _, _, item, _, _, size, _, _ = match.parts
    return [merge([count], "number", "packed", values=[_times(count) * size.value]), item]


def _product(match: Match) -> list[Token]:
    return match.into("number", values=[match.parts[0].value * match.parts[2].value])


def _sum(match: Match) -> list[Token] | None:
    first, _, second = match.parts
    if match.before.has("item", "colon") and match.after.has("item"):
        return None
    return match.into("number", values=[first.value + second.value])


def _range(match: Match) -> list[Token]:
    ends = [
        part.value
        for part in match.parts
        if part.has("number", "numeral") and not part.has("article")
    ]
    return match.into("number", "range", values=ends)


def _open_range(match: Match) -> list[Token] | None:
    if match.parts[-1].has("plus") and (match.parts[-1].gap or match.after.has("number")):
        return None
    return _range(match)


def _one(match: Match) -> list[Token] | None:
    """A word such as "a", "once" or "set" is a number only right before what it counts."""
    weak, *rest = (part for part in match.parts if part)
    if weak.has("article") and (rest[-1].text.endswith("s") and weak.text == "a" and match.before):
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


def _denied(match: Match) -> list[Token]:
    """ "not 20". A bare "no 20" may also be "no, 20"."""
    word, *between, number = match.parts
    unsure = word.has("no") and not any(between)
    return [replace(number, gap=" ").plus("denied", *(["or_corrected"] if unsure else []))]


def _none(match: Match) -> list[Token] | None:
    """ "no shields", "no me quedan viseras", "I don't have any shields"."""
    *words, item = (part for part in match.parts if part)
    if match.before.has("number") and not words[0].has("not"):
        return None
    if any_has(words, "the") and not any_has(words, "have", "none"):
        return None
    tags = ["no_more"] if any_has(words, "more") and not any_has(words, "left") else []
    return [merge(words, "number", "zero", *tags, values=[0]), item]


def _none_after(match: Match) -> list[Token] | None:
    """ "shields: none", "viseras no tengo"."""
    item, _, *words = match.parts
    ends = not match.after or match.after.has("comma", "stop", "and", "but", "ask")
    if match.before.has("number") or not ends or not any_has(words, "none", "have", "nothing"):
        return None
    return [item, merge(words, "number", "zero", values=[0])]


_COUNT = "number|weak"
_GAP = "have|filler|none|not|more|the|of|any"
COUNTS: list[Rule] = [
    ("decimal|slashed|clock thousand?", _decimal),
    ("number thousand", lambda match: match.into("number", values=[match.parts[0].value * 1000])),
    ("between number|weak and number|weak", _range),
    (
        "number|weak dash|or|slash number|weak",
        lambda m: None if any_has(m.parts, "article") else _range(m),
    ),
    ("number to number", _range),
    ("half article|of group", lambda match: [match.parts[0], match.parts[2]]),
    ("number and article half group", lambda m: [m.parts[0], m.parts[3], m.parts[4]]),
    (
        f"{_COUNT}? article? half? group and? article? half?",
        lambda m: _groups(m) if m.parts[6] else None,
    ),
    (
        f"{_COUNT}? article? half? group",
        lambda m: _groups(Match([*m.parts, *[Token("")] * 3], m.before, m.after)),
    ),
    (
        "number and article? half",
        lambda m: m.into("number", "fraction", values=[m.parts[0].value, m.parts[0].value + 1]),
    ),
    (f"{_COUNT} pack of item comma|with? of|with? number piece? each", _packs_then_size),
    (f"{_COUNT}? descriptor? pack of|with|times? number unit|small_unit?", _packs),
    ("number times number", _product),
    ("number plus number", _sum),
    ("bound number", _range),
    ("number plus|or_more", _open_range),
    ("weak descriptor|more|fewer? of? item|pack|unit|piece", _one),
    ("weak more|fewer", _one),
    ("item colon? weak", _one_after),
    ("another item", _another),
    ("not be|have|filler? be|have|filler? number", _denied),
    (f"not|none|nothing {_GAP}? {_GAP}? {_GAP}? {_GAP}? item", _none),
    (
        "item colon|dash|be|comma? filler? not|none|nothing "
        "have|filler? have|filler? none|any|left|nothing?",
        _none_after,
    ),
]
