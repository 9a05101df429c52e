"""Cutting a message into pieces that each say one thing."""

import re
from dataclasses import dataclass, replace
from functools import cache

from bot.chat.reading.plain.candidates import LIKELY, RESCHEDULED, Candidate, candidates
from bot.chat.reading.plain.meanings import Context, Intent, Meaning
from bot.chat.reading.plain.remarks import is_beside, names_a_stand_in, tells_the_load
from bot.chat.reading.plain.rescheduling import CHANGES
from bot.chat.reading.plain.words import HARMLESS, Words, words
from bot.chat.reading.stock.item_names import catalogue
from bot.chat.reading.tokens import fold
from bot.chat.reading.vocabulary import vocabulary

_WORD = re.compile(r"\S+")
_ENDS = re.compile(r"(?:[,;!?…]|(?<!\b\w)(?<![ap]\.m)(?<!\bno)\.|\W*[\U0001f300-\U0001faff✅])\W*$")
_CRAMPED = re.compile(r"(?<=[^\W\d][,;!?])(?=\w)|(?<=\d[,;!?])(?=[^\W\d])|(?<=\w\w\.\.)(?=[^\W\d])")
_MOST_CLAUSES, _MOST_CUTS = 10, 5
_REPORTS = (Intent.STOCK, Intent.OFFER, Intent.WITHDRAW)
_EXPLAINED = {Intent.LATE, Intent.AWAY, Intent.WITHDRAW, Intent.CANNOT_GO_ON, Intent.SKIP_STOP}
_EXPLAINED |= {Intent.HOME_HOURS, Intent.PAUSE, Intent.CAR_FULL, Intent.NOBODY_HOME}
"""What people give a reason for."""
_REPEATED = {Intent.CAR_FULL, Intent.CANNOT_GO_ON, Intent.SKIP_STOP, Intent.LEAVE, Intent.PAUSE}
_REPEATED |= {Intent.NOBODY_HOME, Intent.SET_OFF, Intent.LATE, Intent.AWAY, Intent.UNDO}
_HOURS = ("morning", "afternoon", "evening", "noon", "clock", "number")
_HIDE_A_COUNT = (Intent.WHEN_VISIT, Intent.SUPPLIES)
_PRESENCE = (Intent.AWAY, Intent.HOME_HOURS)
_FREE_TEXT = (Intent.ADDRESS, Intent.DOOR_NOTES)
PASSED_ON = (Intent.TELL_DRIVER, Intent.TELL_MAKER, Intent.TELL_COORDINATORS, Intent.SUPPLIES)


@dataclass(frozen=True)
class Piece:
    start: int
    stop: int
    said: Words
    found: list[Candidate]

    @property
    def intent(self) -> Intent | None:
        """None if no meaning is likely."""
        likely = self.found and (self.found[0].sure or self.found[0].score >= LIKELY)
        return self.found[0].intent if likely else None

    @property
    def sure(self) -> bool:
        return bool(self.found) and self.found[0].sure

    @property
    def reschedules(self) -> bool:
        return bool(self.found) and self.found[0].score == RESCHEDULED

    def may_be(self, *intents: Intent | None) -> bool:
        return any(candidate.intent in intents for candidate in self.found)


class Cutter:
    def __init__(self, text: str, context: Context) -> None:
        self._text, self._context = text, context
        self._known = catalogue(context.items)
        self._words = cache(lambda start, stop: words(text[start:stop], self._known, context))
        self._piece = cache(self._read)

    def pieces(self) -> list[Piece]:
        spans = self._clauses()
        if len(spans) > _MOST_CLAUSES:
            return [self.whole()]
        found = [part for span in self._with_fragments(spans) for part in self._run_on(*span)]
        joined = found[:1]
        for piece in found[1:]:
            both = self._joined(joined[-1], piece)
            joined[-1:] = [both] if both else [joined[-1], piece]
        # Each clause of "a new batch of 5, add them" needs the other.
        unread = len(joined) > 1 and not any(piece.intent for piece in joined)
        if unread and any(piece.said.has("number") for piece in joined):
            whole = self.whole()
            joined = [whole] if whole.sure and whole.intent is Intent.STOCK else joined
        return self._with_stand_in(joined) or [self.whole()]

    def whole(self) -> Piece:
        return self._piece(0, len(self._text))

    def _read(self, start: int, stop: int) -> Piece:
        said = self._words(start, stop)
        return Piece(start, stop, said, candidates(said, self._context))

    def _with_stand_in(self, pieces: list[Piece]) -> list[Piece]:
        """Being out calls no visit off if someone else will open: the driver needs to know who."""
        out = [p for p in pieces if p.said.has("not", "away") and p.may_be(*_PRESENCE)]
        named = [p for p in pieces if names_a_stand_in(p.said, bool(out))]
        if not (self._context.maker and named):
            return pieces
        about = [piece for piece in pieces if piece in out or piece in named]
        both = self._piece(about[0].start, about[-1].stop)
        if both.said.has("item") and both.said.has("number"):
            return pieces
        text, once = both.said.text.strip(), both.said.has("today", "tomorrow", "weekday")
        sure = not (once or both.said.has("ask", "when", "unknown", "yesterday", "had", "item"))
        intents = [Intent.DOOR_NOTES, *[Intent.TELL_DRIVER] * bool(self._context.visit)]
        found = [
            Candidate(Meaning(intent, text=text), sure, LIKELY, "maker")
            for intent in (intents[::-1] if once else intents)
        ]
        found += [replace(p.found[0], sure=False) for p in about if p.intent in _PRESENCE]
        rest = [p for p in pieces if not both.start <= p.start < both.stop]
        return sorted([*rest, replace(both, found=found)], key=lambda piece: piece.start)

    def _clauses(self) -> list[tuple[int, int]]:
        """Cut after punctuation and before conjunctions."""
        text, cuts, before = self._text, {0}, None
        for word in _WORD.finditer(text):
            parted = before and (
                _ENDS.search(before[0]) or "\n" in text[before.end() : word.start()]
            )
            # Catalan "i" is also English "I".
            joins = _has(word[0], "and", "but", "because", "so") and not _has(word[0], "self")
            if parted or joins or word[0][0] == "¿":
                cuts.add(word.start())
            before = word
        edges = sorted(cuts | {found.start() for found in _CRAMPED.finditer(text)})
        return [
            (start, stop)
            for start, stop in zip(edges, [*edges[1:], len(text)], strict=True)
            if text[start:stop].strip()
        ]

    def _with_fragments(self, spans: list[tuple[int, int]]) -> list[tuple[int, int]]:
        """Join a clause of only days, hours or numbers to the one that it completes."""
        joined: list[tuple[int, int]] = []
        for start, stop in spans:
            said = self._words(start, stop)
            last = self._words(*joined[-1]) if joined else None
            if last and (_completes(said, last) or _leads(last, said)):
                joined[-1] = (joined[-1][0], stop)
            else:
                joined.append((start, stop))
        return joined

    def _run_on(self, start: int, stop: int) -> list[Piece]:
        """Part "collected going to the next" where a comma would be."""
        whole = self._piece(start, stop)
        hides_more = whole.intent is Intent.STOCK and whole.said.has(*_BESIDE_A_REPORT)
        hides_more = hides_more or (whole.intent in _HIDE_A_COUNT and whole.said.has("number"))
        if (whole.sure and not hides_more) or whole.reschedules:
            return [whole]
        if whole.intent is Intent.WITHDRAW and whole.said.has("returned"):
            return [whole]  # The end of "I'm back on Thursday" is no offer.
        following = list(_WORD.finditer(self._text, start, stop))[1:]
        cuts = [word.start() for word in following if _has(word[0], "opener", "reason_opener")]
        for cut in cuts[:_MOST_CUTS]:
            # A "not" or an "if" before the cut may govern what follows it.
            first = self._piece(start, cut)
            if not first.sure or first.intent is Intent.SMALL_TALK or first.said.has("tell"):
                continue
            if first.said.tokens[-1].has(
                "not", "future", "if", "others", "link", "for", "be", "at"
            ):
                continue
            second = self._piece(cut, stop)
            if _is_an_object(second):
                continue
            if first.said.has("setting_off", "late") and _is_fragment(second.said):
                continue  # The day of "leaving tomorrow" is no offer.
            opens = _has(second.said.text, "opener")
            if opens and second.sure and second.intent not in (first.intent, Intent.SMALL_TALK):
                return [first, second]
            if first.intent in _EXPLAINED and len(first.said.tokens) > 1 and _is_a_reason(second):
                return [first, second]
        return [whole]

    def _joined(self, first: Piece, second: Piece) -> Piece | None:
        """The two as one piece, if they speak of one thing."""
        intents = (first.intent, second.intent)
        if first.sure and first.intent in PASSED_ON and first.said.has("tell", "coordinator"):
            return self._kept_as(first, first, second)
        if self._context.shifts and (first.said.has(*CHANGES) or second.said.has(*CHANGES)):
            both = self._piece(first.start, second.stop)
            if both.reschedules and (both.sure or not (first.sure or second.sure)):
                return both
        if first.said.has("unload") or second.said.has("unload"):
            both = self._piece(first.start, second.stop)  # "full, I'll unload and come back"
            if both.sure and both.intent is Intent.UNLOAD:
                return both
        if intents == (Intent.STOCK, Intent.DOOR_NOTES) and _has(second.said.text.strip(), "and"):
            both = self._piece(first.start, second.stop)  # "18 shields bagged and by the door"
            if (
                both.sure
                and both.intent is Intent.STOCK
                and not second.said.has("leave_out", "ring")
            ):
                return both
        if first.intent is Intent.DOOR_NOTES and second.said.has("coming_down"):
            return self._kept_as(first, first, second)
        if first.intent is Intent.ADDRESS and second.intent in (None, *_FREE_TEXT):
            return self._kept_as(first, first, second)
        if Intent.DOOR_NOTES in intents and set(intents) <= {None, Intent.DOOR_NOTES}:
            return self._kept_as(first if first.intent else second, first, second)
        for one, other in ((first, second), (second, first)):
            if (
                _lacks_a_day(one)
                and not other.sure
                and other.said.has("today", "tomorrow", "weekday")
            ):
                return self._kept_as(one, first, second)
        if first.said.has("stop_number") and second.said.has("stop_number"):
            return None
        if intents == (Intent.HOME_HOURS,) * 2 and any(
            p.said.has("at_work") for p in (first, second)
        ):
            return None
        if first.intent and first.intent is second.intent and first.intent not in _REPORTS:
            both = self._piece(first.start, second.stop)
            # Words that only repeat a sure piece need not make it doubtful.
            weaker = [p for p in (first, second) if not p.sure]
            repeats = first.intent in _REPEATED and not any(
                p.said.has("when", "stop_number") for p in weaker
            )
            sure = (first.sure or second.sure) if repeats else (first.sure and second.sure)
            keeps = both.intent is first.intent and both.sure >= sure
            return both if keeps else None
        for one, other in ((first, second), (second, first)):
            if one.intent in _REPORTS and _belongs_to_report(other, one):
                both = self._piece(first.start, second.stop)
                if self._is_apart(one, other, both):
                    return None
                apart = first.sure and second.sure and first.intent is not second.intent
                return None if (apart and not both.sure) or not both.may_be(*_REPORTS) else both
        if first.intent is None and first.said.has("ring", "call") and second.said.has("nothing"):
            return self._piece(first.start, second.stop)
        apart = second.sure and second.intent is not first.intent
        if first.intent is Intent.COLLECTED and second.said.has("number", "item") and not apart:
            both = self._piece(first.start, second.stop)
            return both if both.intent is Intent.COLLECTED and second.may_be(first.intent) else None
        return None

    def is_beside(self, remark: Piece, piece: Piece) -> bool:
        """Whether a piece that was not understood leaves this one standing."""
        if piece.intent is Intent.STOCK and _names_hours(remark):
            start, stop = min(piece.start, remark.start), max(piece.stop, remark.stop)
            if self._piece(start, stop).sure:
                return True
        after = remark.start > piece.start
        return is_beside(remark.said, piece.said, piece.found[0], self._context, after)

    def _is_apart(self, report: Piece, other: Piece, both: Piece) -> bool:
        """A report's reader passes over hours, which must not go unmentioned."""
        if other.intent is not None or not report.sure:
            return False
        hidden = report.intent is Intent.STOCK and _names_hours(other)
        return (hidden or not both.sure) and self.is_beside(other, report)

    def _kept_as(self, lead: Piece, first: Piece, second: Piece) -> Piece:
        """A note, an address or an absence takes in the words beside it, understood or not."""
        both = self._piece(first.start, second.stop)
        same = [
            replace(c, score=max(c.score, LIKELY)) for c in both.found if c.intent is lead.intent
        ]
        return Piece(both.start, both.stop, both.said, same or both.found)


_BESIDE_A_REPORT = ("home", "there", "away", "phone_number", "supply", "when_word", "only")


def _has(word: str, *tags: str) -> bool:
    plain = re.split(r"\W", fold(word).lstrip("¿¡("), maxsplit=1)[0]
    return not vocabulary("talk").tags.get((plain,), frozenset()).isdisjoint(tags)


def _is_an_object(piece: Piece) -> bool:
    """The end of "I can't finish my coffee" is no sentence."""
    tokens = piece.said.tokens
    return len(tokens) == 2 and tokens[0].has("the", "own") and not tokens[1].has("next")


def _is_a_reason(piece: Piece) -> bool:
    """A sentence of its own, as in "can't do tomorrow my son is ill"."""
    said = piece.said
    opens = said.tokens and _has(said.text.strip(), "reason_opener") and len(said.tokens) > 1
    dated = said.has("when") and not said.has("at_work")
    return bool(opens) and not (piece.sure or dated or said.has("unsure", "if"))


def _lacks_a_day(piece: Piece) -> bool:
    return piece.intent is Intent.AWAY and piece.found[0].meaning == Meaning(Intent.AWAY)


def _names_hours(piece: Piece) -> bool:
    return piece.said.has("there", "home", "come", "at_work") and piece.said.has(*_HOURS)


def _is_fragment(said: Words) -> bool:
    allowed = HARMLESS | {"when", "link", "not", "degree"}
    return said.has("when") and all(token.tags & allowed for token in said.tokens)


def _completes(said: Words, last: Words) -> bool:
    only_hours = said.has("only", "not", "from", "until", "there") and _may_report(last)
    answer = all(token.tags & (HARMLESS | {"no"}) for token in last.tokens)
    # The second day of "not Monday, but Tuesday 9-13" is on the other side.
    turns = last.has("not", "away") and not said.has("not", "back") and said.has("but", "yes")
    return _is_fragment(said) and not (only_hours or answer or turns or said.has("late"))


def _may_report(said: Words) -> bool:
    counts = said.has("number") and not said.has("there", "home", "away", "come", "can", "to")
    return said.has("item") or (counts and sum(token.has("when") for token in said.tokens) == 1)


def _leads(last: Words, said: Words) -> bool:
    """As in "tomorrow, I'm away" and "treinta y cinco viseras"."""
    return _is_fragment(last) and not (last.has("not", "late", "there") or tells_the_load(said))


def _belongs_to_report(piece: Piece, report: Piece) -> bool:
    """Whether the report's own reader should see it, since it may correct or undo the report."""
    if piece.found and piece.found[0].role == "answer":
        return False
    if piece.intent in (None, Intent.SMALL_TALK, Intent.NO, report.intent):
        return True
    if report.intent is Intent.STOCK:
        return piece.intent is Intent.UNDO and not piece.said.has("undo")
    return piece.intent in (Intent.CONFIRM_ROUTE, Intent.OFFER, Intent.WITHDRAW) and not piece.sure
