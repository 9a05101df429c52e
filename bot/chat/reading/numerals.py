"""Numbers in digits and in words.

The words come from the vocabulary, as text2num has no Catalan and reads one language at a time.
"""

import re
from dataclasses import replace

from bot.chat.reading.tokens import Token, at, merge

_HUGE = 10**12
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,'])\d{3}(?:\1\d{3})*")


def tag_digits(tokens: list[Token]) -> list[Token]:
    """Tag "1.200" as a number, "2,5" as a decimal, "9:30" as a clock and "21/12" as slashed."""
    return [_digits(t) if t.text[0].isdecimal() and not t.tags else t for t in tokens]


def _digits(token: Token) -> Token:
    text = token.text
    if text.isdecimal() or _GROUPED.fullmatch(text):
        tags, groups = {"number", "digits"}, [re.sub(r"\D", "", text)]
    else:
        groups = re.findall(r"\d+", text)
        if "/" in text or "-" in text or (len(groups) > 2 and ":" not in text):
            tags = {"slashed"}
        else:
            tags = {"clock" if ":" in text else "decimal"}
    values = tuple(int(group) if len(group) < 13 else _HUGE for group in groups)
    return replace(token, tags=frozenset(tags), values=values)


def join_number_words(tokens: list[Token]) -> list[Token]:
    """Turn "two hundred and five" into one number. A lone "once" or "set" stays weak."""
    joined, index = [], 0
    while index < len(tokens):
        token = tokens[index]
        stop, value = _number_from(tokens, index)
        if stop > index + 1:
            joined.append(merge(tokens[index:stop], "number", values=[value]))
        elif token.has("numeral") and not token.has("weak"):
            joined.append(token.plus("number"))
        else:
            joined.append(token)
        index = max(stop, index + 1)
    return joined


def _number_from(tokens: list[Token], start: int) -> tuple[int, int]:
    """Where the number that starts here stops, and its value."""
    first = tokens[start]
    if not first.has("numeral", "digits"):
        return start, 0
    total, stop = first.value, start + 1
    while True:
        linked = at(tokens, stop).has("and") and total >= 20
        word = at(tokens, stop + linked)
        if not word.has("numeral") or word.has("article"):
            return stop, total
        if word.value == 1000 and 0 < total < 1000 and not linked:
            total *= 1000
        elif word.value == 100 and 0 < total % 1000 < 20 and not linked:
            total += total % 1000 * 99
        elif not first.has("digits") and 0 < word.value < _room(total):
            total += word.value
        else:
            return stop, total
        stop += linked + 1


def _room(total: int) -> int:
    """The bound on what may follow: units after "twenty", anything below 100 after "hundred"."""
    if total < 20 or total % 100 == 10:
        return 0
    return next((size for size in (1000, 100, 10) if total % size == 0), 0)
