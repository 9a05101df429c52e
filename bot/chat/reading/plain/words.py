"""A piece of a message as tagged words."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from bot.chat.reading.numerals import join_number_words, tag_digits
from bot.chat.reading.plain.meanings import Context
from bot.chat.reading.small_talk import NAMES
from bot.chat.reading.stock.item_names import Catalogue
from bot.chat.reading.tokens import Match, Rule, Token, any_has, rewrite, split
from bot.chat.reading.vocabulary import vocabulary

# A date with hours, as in "2027-03-29 9-13", has as many digits as a phone number.
_DATE = r"20\d\d[.-]\d\d?[.-]\d\d?\b|[0-3]?\d[.-][01]?\d(?:[.-](?:20)?\d\d)? \d\d?(?:\.\d\d)?-"
PHONE = re.compile(rf"(?<![\w:/.-])(?!{_DATE})\+?\(?\d(?:[ .()-]{{0,2}}\d){{8,14}}(?![\w:/])")
_PARTICIPLE = re.compile(r"\w*(?:[ai]do|\wto|cho|eso|[aiue]t|pres)\b")
_COUNTS = ("number", "weak", "couple", "decimal")
_A_NAME = frozenset({"name", "stop_number", "place"})
_A_DIGIT = frozenset({"number", "digits"})
HARMLESS = frozenset(
    {"filler", "polite", "greeting", "chat", "thanks", "yes", "about", "weak", "only", "this"}
    | {"the", "of", "and", "but", "to", "for", "with", "in", "at", "be", "because"}
    | {"comma", "stop", "dash", "colon", "slash", "introduction"}
)
"""Words that any sentence may hold."""
WHEN = frozenset(
    {"number", "clock", "decimal", "slashed", "weekday", "month", "holiday", "today", "tomorrow"}
    | {"overmorrow", "until_tomorrow", "this_week", "next_week", "all_week", "weekend", "workdays"}
    | {"daily", "day_unit", "week_unit", "month_unit", "fortnight", "hour", "minute", "oclock"}
    | {"morning", "afternoon", "evening", "noon", "midnight", "all_day", "any_time", "pm", "half"}
    | {"quarter", "quarter_hour", "couple", "onwards"}
)
JOINS_WHEN = frozenset(
    {"the", "of", "to", "and", "for", "in", "at", "from", "until", "not_until", "between", "or"}
    | {"comma", "dash", "dot", "colon", "every", "this", "next", "only", "except", "back", "about"}
    | {"weak", "past", "day_number"}
)
"""Words that belong to a day or an hour if one follows."""


@dataclass(frozen=True)
class Words:
    text: str
    tokens: list[Token]

    @cached_property
    def tags(self) -> frozenset[str]:
        return frozenset(tag for token in self.tokens for tag in token.tags)

    def has(self, *tags: str) -> bool:
        return not self.tags.isdisjoint(tags)


def words(text: str, known: Catalogue, context: Context) -> Words:
    talk = vocabulary("talk")
    tokens = known.tag(split(PHONE.sub(_phone_sign, text)), talk.words)
    tokens = talk.tag(tag_digits(tokens))
    tokens = [token.plus(*_inherited(token)) if " " in token.text else token for token in tokens]
    tokens = _mark_names(join_number_words(tokens), context)
    return Words(text, _mark_when(rewrite(tokens, [*NAMES, *_RULES])))


def is_among(token: Token, tags: frozenset[str]) -> bool:
    """Whether it has one of the tags, or is a phrase whose words all do, as "in the car"."""
    if token.tags & tags:
        return True
    known, parts = vocabulary("talk").tags, token.text.split()
    return len(parts) > 1 and all(known.get((part,), frozenset()) & tags for part in parts)


def spelt(tokens: Iterable[Token]) -> str:
    """The tokens as text for another reader."""
    return "".join(token.gap + token.text for token in tokens).strip()


def _phone_sign(found: re.Match[str]) -> str:
    """Hours such as "9.30-11.30 16-19" have as many digits, in shorter groups."""
    groups = re.findall(r"\d+", found[0])
    return " ☎ " if any(len(group) > 2 for group in groups) or found[0][0] in "+0" else found[0]


def _inherited(phrase: Token) -> frozenset[str]:
    """The phrase "ja surto" also means whatever "surto" does. "Well done" does not mean "done"."""
    if phrase.tags & HARMLESS or phrase.has("not", "item"):
        return frozenset()
    known, (first, *rest) = vocabulary("talk").tags, phrase.text.split()
    if "filler" not in known.get((first,), ()) or len(rest[-1]) <= 2:
        return frozenset()
    return known.get(tuple(rest), frozenset()) - HARMLESS - {"not", "no", "numeral", *WHEN}


def _mark_names(tokens: list[Token], context: Context) -> list[Token]:
    """A word of one maker's name stands for their stop, unless it is also an ordinary word."""
    if not (context.stops or context.visitor):
        return tokens
    # Marc and April are also months, but only beside a number.
    words = [token for token in tokens if not token.has("of")]
    dated = any(
        any_has(pair, "month") and any_has(pair, "number") and not any_has(pair, "article")
        for pair in pairwise(words)
    )
    free = ("unknown",) if dated else ("unknown", "month")
    if not any_has(tokens, *free):
        return tokens
    named = [(word.text, stop) for name, stop in context.stops.items() for word in split(name)]
    visitor = {word.text for word in split(context.visitor)}
    marked = []
    for token in tokens:
        meant = {stop for word, stop in named if token.text in (word, f"{word}s")}
        if token.has(*free) and len(meant) == 1 and len(token.text) > 2:
            token = replace(token, tags=_A_NAME, values=tuple(meant))
        elif token.has(*free) and token.text in visitor:
            token = replace(token, tags=frozenset({"driver"}), values=())
        marked.append(token)
    return marked


def _mark_when(tokens: list[Token]) -> list[Token]:
    """Tag each word of a day or an hour as "when", and those that only lead to one as "link"."""
    marked: list[Token] = []
    leads = False
    for index in reversed(range(len(tokens))):
        token = tokens[index]
        follows_number = index > 0 and tokens[index - 1].has("number", "clock", "decimal")
        suffix = follows_number and (token.has("am") or (token.has("ordinal") and not token.gap))
        # The "m" of "m'he" is no minute, and "més" is no month.
        counted = index > 0 and tokens[index - 1].has(*_COUNTS)
        if token.has("minute", "month_unit") and len(token.text) <= 3 and not counted:
            token = replace(
                token, tags=token.tags - {"minute", "month_unit"} or frozenset({"filler"})
            )
        if suffix:  # The "rd" of "3rd" is no road.
            token = replace(token, tags=token.tags - {"street"})
        if token.tags & WHEN or suffix:
            token, leads = token.plus("when"), True
        elif leads and token.tags & JOINS_WHEN:
            token = token.plus("link")
        else:
            leads = leads and token.has("filler")
        marked.append(token)
    return marked[::-1]


def _stop_number(match: Match) -> list[Token] | None:
    if match.after.has("item", "minute", "hour", "more") or match.parts[-1].has("article"):
        return None
    return match.into("stop_number", "place", values=match.parts[-1].values)


def _nth_stop(match: Match) -> list[Token]:
    return match.into("stop_number", "place", values=match.parts[0].values)


def _auxiliary(match: Match) -> list[Token] | None:
    """The "he" of "he recogido" is nobody else."""
    leads = _PARTICIPLE.match(match.after.text)
    return match.into("filler") if leads else None


def _flat(match: Match) -> list[Token] | None:
    """As in "2B", "3º 2ª" and "3r 1a"."""
    number, letter, *rest = match.parts
    if letter.gap or number.value > 30 or match.after.has("month", "of", "number"):
        return None
    lettered = letter.text in ("b", "c", "d") and not match.before.has("until", "from")
    return match.into("door") if lettered or (rest and not rest[-1].gap) else None


def _one_oclock(match: Match) -> list[Token] | None:
    """The "una" of "hasta la una" is an hour, and no article."""
    lead, article, one = match.parts
    if not (article or lead.has("at")) or one.text != "una" or match.after.has("unknown", "item"):
        return None
    return [*filter(None, (lead, article)), Token("1", tags=_A_DIGIT, values=(1,))]


def _christmas_day(match: Match) -> list[Token]:
    """Listed with another holiday, "Christmas" is the day and not the season."""
    return [Token("25/12", tags=frozenset({"slashed"})), *match.parts[1:]]


_RULES: list[Rule] = [
    ("christmas and|or holiday", _christmas_day),
    ("digits ordinal|degree digits ordinal|degree", _flat),
    ("digits unknown|of|filler", _flat),
    ("until|from|not_back|at the? weak", _one_oclock),
    ("auxiliary", _auxiliary),
    ("stop_word|label label|number_word? number|weak", _stop_number),
    ("nth stop_word|place|weak", _nth_stop),
    ("stop_word nth", _stop_number),
    ("digits ordinal stop_word", _nth_stop),
]
