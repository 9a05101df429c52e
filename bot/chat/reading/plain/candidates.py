"""Every meaning that one piece of a message may have, best first."""

from dataclasses import dataclass, replace
from itertools import pairwise, takewhile

from bot.chat.reading.plain.meanings import Context, Intent, Meaning
from bot.chat.reading.plain.patterns import Pattern, patterns
from bot.chat.reading.plain.rescheduling import rescheduled, stops_more_than_named
from bot.chat.reading.plain.values import counted_days, with_values
from bot.chat.reading.plain.words import HARMLESS, Words, is_among
from bot.chat.reading.quantities import Amount, Doubt, Understood, read_quantities
from bot.chat.reading.shifts import Offers, ShiftDoubt, Withdrawal, read_shifts
from bot.chat.reading.tokens import Token, any_has

LIKELY = 2.0
"""A guess that scores less comes after passing the message to a person."""
_A_FEW, _MANY = 4, 9
_WEAKENS = frozenset({"ask", "ask_open", "asking", "unsure", "if", "or", "want", "others"})
_SURPRISING = 1000
_OF_A_DAY = (Intent.OFFER, Intent.WITHDRAW, Intent.MOVE_SHIFT, Intent.AWAY)
_HOURS = ("number", "clock", "decimal", "morning", "afternoon", "evening", "noon", "all_day")
_NO_CAR = ("not", "breakdown", "excuse", "ask", "need", "had", "in", "at", "going")
_ELSEWHERE = (
    *("excuse", "errand", "have", "going", "at_work", "had", "yesterday", "ask", "not", "away"),
    *("trip", "at", "in", "need", "machine", "there", "home", "breakdown", "hearsay"),
)
_OF_A_REPORT = ("item", "number", "nothing", "run_out", "stock", "more", "left")
RESCHEDULED = 7.0
"""The score of a change to their own shifts, which explains more than any other reading."""


@dataclass(frozen=True)
class Candidate:
    meaning: Meaning
    sure: bool
    score: float
    role: str = ""
    doubt: Doubt | ShiftDoubt | None = None

    @property
    def intent(self) -> Intent:
        return self.meaning.intent


def candidates(said: Words, context: Context) -> list[Candidate]:
    tags = said.tags
    found = [
        candidate
        for role, pattern in patterns(context)
        if not (tags.isdisjoint(pattern.groups[0]) or any(map(tags.isdisjoint, pattern.groups)))
        for candidate in _matched(pattern, role, said, context)
    ]
    if context.maker and said.has(*_OF_A_REPORT):
        found += _reports(said, context)
    changes = rescheduled(said, context) if context.shifts else []
    if changes:  # Read without their shifts, "Tuesday instead" would only add one.
        found = [c for c in found if c.intent is not Intent.WITHDRAW]
        found += [Candidate(meaning, sure, RESCHEDULED, "driver") for meaning, sure in changes]
    elif context.driver and said.has("when", "not", "cancel", "can", "refuse", "withdraw"):
        found += _shifts(said, context)
    if said.tokens and said.tokens[0].has("opens_a_question"):  # "is Tuesday cancelled"
        found = [replace(c, sure=False) if c.intent in _OF_A_DAY else c for c in found]
    # A doubt about giving up their route does not make their own collection the one meant.
    doubts = [not c.sure for c in found if c.intent is Intent.WITHDRAW and c.score > LIKELY]
    if doubts and all(doubts) and context.on_the_road and not said.has("home"):
        found = [replace(c, sure=False) if c.intent is Intent.AWAY else c for c in found]
    found += _small_talk(said)
    if said.has("got_it") and context.on_the_road:  # It may be the box, or only "understood".
        found = [candidate for candidate in found if candidate.intent is not Intent.SMALL_TALK]
    return sorted(found, key=lambda c: (not c.sure, c.role != "answer", -c.score))


def _matched(pattern: Pattern, role: str, said: Words, context: Context) -> list[Candidate]:
    rest = [token for token in said.tokens if not token.tags & pattern.accounted]
    reversed_ = _is_reversed(pattern, said)
    if reversed_ and pattern.spare < _MANY:
        return []
    # A final "si" is a yes, and any other may be an "if".
    weakened = any(t.tags & _WEAKENS and not (t.has("yes") and t is said.tokens[-1]) for t in rest)
    stray = sum(not is_among(token, pattern.harmless) for token in rest)
    sure = pattern.sure and stray <= pattern.spare and not weakened
    needed = sum(any(token.tags & group for group in pattern.groups) for token in said.tokens)
    explained = len(said.tokens) - len(rest)
    score = 2 + len(pattern.groups) + min(needed, 3) / 4 + explained / 8 - min(stray, 4) * 0.3
    # A guess from one word of a sentence about something else is no likelier than any other.
    beside_the_point = stray > (0 if pattern.alone else max(pattern.spare + 2, explained))
    supposed = said.has("thought") or (said.has("if") and said.has("what", "how_it_works"))
    if (
        reversed_
        or beside_the_point
        or (supposed and pattern.spare < _MANY)
        or said.has(*pattern.unless.split())
    ):
        sure, score = False, LIKELY - 0.5
    return [
        Candidate(meaning, sure and certain, score - rank / 100, role)
        for rank, (meaning, certain) in enumerate(with_values(pattern.intent, said, context))
    ]


def _is_reversed(pattern: Pattern, said: Words) -> bool:
    """Whether the thing did not happen, has not yet, or happened to someone else."""
    accounted = pattern.accounted
    if said.has("not") and not accounted & {"not", "no"}:
        return True
    if said.has("nobody") and "nobody" not in accounted and pattern.spare < _MANY:
        return True
    rest = [token for token in said.tokens if not token.tags & accounted]
    subject = takewhile(lambda token: not token.tags & pattern.groups[0], said.tokens)
    by_others = any(token.has("others") and not token.tags & accounted for token in subject)
    return by_others or any_has(rest, "not", "future", "yesterday", "nearly")


def _reports(said: Words, context: Context) -> list[Candidate]:
    reading = read_quantities(
        said.text,
        context.items,
        context.stock,
        reported_today=context.reported_today,
        visited=bool(context.visit),
    )
    if isinstance(reading, Understood):
        sure = not any(_is_surprising(amount, said, context) for amount in reading.amounts)
        score = 6 if said.has("item") else 3.5
        return [Candidate(Meaning(Intent.STOCK, reading.amounts), sure, score, "maker")]
    if not isinstance(reading, Doubt):
        return []
    several = sum(token.has("number") for token in said.tokens) > 1
    last = _last_clause(said)
    stated = any_has(last, "item") and any_has(last, "number") and len(last) < len(said.tokens)
    if reading.reason == "question" or (reading.reason == "not_yet" and not (several or stated)):
        score = 1.0
    elif said.has("item"):
        score = 1.5 if _is_of_others(said) and not (several or said.has("gave")) else 4.2
    else:
        either = reading.reason == "unclear" and not reading.word and len(reading.guesses) == 2
        stated = said.has("have", "be", "now") and not said.has("others", "not", "door", "street")
        grows = any(a.count > context.stock.get(a.item, 0) > 0 for g in reading.guesses for a in g)
        counted = (
            either
            or (reading.reason == "no_item" and stated and grows)
            or said.has("more")
            or (reading.reason == "no_item" and not said.has("unknown", "others"))
        )
        score = 2.5 if counted and not said.has("minute", "hour", "day_unit") else 1.0
    if reading.guesses and _is_far_fetched(reading.guesses[0], said, context):
        score = 1.0
    if reading.reason == "fraction" and said.has("unknown"):  # More likely a price.
        score = 1.0
    if reading.reason == "unknown_item" and not reading.guesses and len(said.tokens) <= _A_FEW:
        return [_only_a_doubt(reading)]
    return [
        Candidate(Meaning(Intent.STOCK, guess), False, score - rank / 100, "maker", reading)
        for rank, guess in enumerate(reading.guesses or [()] * said.has("item"))
    ]


def _only_a_doubt(doubt: Doubt | ShiftDoubt) -> Candidate:
    """No guess, but a reason to give."""
    return Candidate(Meaning(Intent.TELL_COORDINATORS), False, 0, doubt=doubt)


def _is_of_others(said: Words) -> bool:
    lead = list(takewhile(lambda token: not token.has("number"), said.tokens))
    ours = any(token.text.startswith(("my ", "mi ")) for token in lead) and said.has("more")
    return any_has(lead[-4:], "not") or (any_has(lead, "others") and not ours)


def _last_clause(said: Words) -> list[Token]:
    """Empty unless it follows a "but" and looks to nothing ahead."""
    last = list(takewhile(lambda token: not token.has("but"), reversed(said.tokens)))
    return [] if any_has(last, "future", "not", "take_part") else last


def _is_surprising(amount: Amount, said: Words, context: Context) -> bool:
    held = context.stock.get(amount.item, 0)
    return amount.count >= max(_SURPRISING, 10 * held) and bool(held or not said.has("item"))


def _is_far_fetched(guess: tuple[Amount, ...], said: Words, context: Context) -> bool:
    """Whether a doubtful reading would do too much harm to be the first button."""
    if any(a.has("for") and b.has("number") for a, b in pairwise(said.tokens)):
        return True
    if said.has("hearsay"):
        return True
    for amount in guess:
        held = context.stock.get(amount.item, 0)
        if amount.add and held + amount.count < 0:
            return True
        lowers = not amount.add and 0 < amount.count < held
        if lowers and not said.has("have", "only", "left", "now", "not", "wrong"):
            return True
        if held and amount.count > 10 * held:
            return True
    return said.has("supply") and said.has("run_out", "need", "without")


def _shifts(said: Words, context: Context) -> list[Candidate]:
    reading = read_shifts(
        said.text, context.now, night_doubt=context.night_doubt, month_first=context.month_first
    )
    if context.route == "collected" and not said.has("when"):
        return []  # With the load on board, "I can't make it" needs a person.
    if isinstance(reading, Offers | Withdrawal):
        if _is_in_passing(reading, said) or (context.route and _may_be_a_door(said)):
            return [_shift(reading, False, 1.0)]
        if isinstance(reading, Withdrawal) and counted_days(said.tokens) and said.has("day_unit"):
            return []
        if isinstance(reading, Withdrawal) and stops_more_than_named(reading, context):
            return [_shift(reading, False, 5)]
        if _drops_their_hours(reading, said, context):
            return [_shift(reading, False, 1.0)]
        return [_shift(reading, _is_plain(reading, context), 5 if said.has("when") else 3)]
    if not isinstance(reading, ShiftDoubt):
        return []
    score = 3.0 if _may_offer(said, context) else 1.0
    if reading.likeliest:
        likely = score > LIKELY or isinstance(reading.likeliest, Withdrawal)
        return [_shift(reading.likeliest, False, 3.8 if likely else score, reading)]
    if (
        reading.reason != "unclear"
        and not reading.guesses
        and said.has("when")
        and not context.on_the_road
    ):
        return [_only_a_doubt(reading)]
    return [
        _shift(Offers((offer,)), False, score - rank / 100, reading)
        for rank, offer in enumerate(reading.guesses)
    ]


def _may_offer(said: Words, context: Context) -> bool:
    """Whether the days and hours are likelier a shift than an appointment or someone else's."""
    if said.has("but") and not said.has("excuse", "errand"):  # It limits the offer.
        said = Words(said.text, list(takewhile(lambda token: not token.has("but"), said.tokens)))
    lead = takewhile(lambda token: not token.has("when"), said.tokens)
    if not said.has("when") or said.has("call", "speak", "depot", "except"):
        return False
    if any_has(lead, "others", "someone") or said.has("others", "someone") > said.has("can"):
        return False
    if context.route and not said.has("tomorrow", "weekday", "month"):
        return False
    if said.has("nearly") or (said.has("not") and not said.has("number", "clock")):
        return False
    if (
        said.has("shift", "changed")
        and said.has("number")
        and not said.has("had", "what", "excuse")
    ):
        return said.has("changed") or not said.has("ask")
    if said.has("want") and said.has("driving", "take_part"):
        return True
    has_a_car = said.has("car") and not said.has(*_NO_CAR)
    if has_a_car and sum(token.has("number", "clock") for token in said.tokens) > 1:
        return True
    if said.has("can", "available", "suits", "count_on", "affirm"):
        return not said.has("chat") or said.has("can", "available", "suits", "count_on")
    # From someone who only drives, a day and both its hours are an offer in any words.
    both_ends = sum(token.has("number", "clock") for token in said.tokens) > 1
    if (
        both_ends
        and said.has("weekday", "tomorrow")
        and not (context.maker or said.has(*_ELSEWHERE))
    ):
        return True
    first = takewhile(lambda token: not token.has("comma") or token.has("link"), said.tokens)
    plain = HARMLESS | {"when", "link", "driving", "have", "future", "unsure", "or"}
    return all(token.tags & plain and not token.has("affirm") for token in first)


def _is_in_passing(reading: Offers | Withdrawal, said: Words) -> bool:
    """As in "happy Friday", "my mum can't come tomorrow" and "not the van tomorrow"."""
    pairs = list(pairwise(said.tokens))
    if any(a.has("others") and b.has("can", "not") for a, b in pairs):
        return True
    if isinstance(reading, Withdrawal):
        twice = any(a.has("can") and a.has("not") and b.has("not") for a, b in pairs)
        how = said.has("car") and not said.has("can", "have", "without", "cancel", "breakdown")
        return twice or (how and len(said.tokens) <= _A_FEW) or said.tokens[-1].has("only")
    offered = said.has("can", "available", "count_on", "driving", "suits", "affirm", "take_part")
    only_a_day = not said.has("number", "clock", "morning", "afternoon", "evening", "all_day")
    return only_a_day and not offered and said.has("until", "wish")


def _drops_their_hours(reading: Offers | Withdrawal, said: Words, context: Context) -> bool:
    """Naming a day that they drive is no request for the usual hours in place of their own."""
    if isinstance(reading, Withdrawal) or reading.weekly or said.has(*_HOURS):
        return False
    return {offer.day for offer in reading.offers} <= {shift.day for shift in context.shifts}


def _may_be_a_door(said: Words) -> bool:
    """As "en el 24" may, with no word of a day or of driving."""
    numbers = sum(token.has("number") for token in said.tokens)
    return numbers == 1 and all(t.has("number", *HARMLESS, "link") for t in said.tokens)


def _is_plain(reading: Offers | Withdrawal, context: Context) -> bool:
    """With a route, a word about today or with no hours is likelier about the route."""
    days = reading.days if isinstance(reading, Withdrawal) else [o.day for o in reading.offers]
    vague = isinstance(reading, Offers) and reading.offers[0].minutes is None
    today = context.on_the_road and context.now.date() in days
    soon = bool(context.route) and any((day - context.now.date()).days <= 1 for day in days)
    return bool(days) and not (today or (vague and soon))


def _shift(
    shifts: Offers | Withdrawal, sure: bool, score: float, doubt: ShiftDoubt | None = None
) -> Candidate:
    intent = Intent.OFFER if isinstance(shifts, Offers) else Intent.WITHDRAW
    return Candidate(Meaning(intent, shifts=shifts), sure, score, "driver", doubt)


def _small_talk(said: Words) -> list[Candidate]:
    of_a_no = ("no", "refuse", "polite", "comma", "stop", "thanks")
    if said.has("no", "refuse") and all(token.has(*of_a_no) for token in said.tokens):
        return [Candidate(Meaning(Intent.NO), False, LIKELY - 0.1)]
    talk = Candidate(Meaning(Intent.SMALL_TALK), True, 0)
    if all(token.tags & HARMLESS for token in said.tokens):
        friendly = said.has("greeting", "chat", "thanks", "yes", "polite") or not said.tokens
        return [talk] * friendly
    if said.has("thanks_for") and not said.has("not", "ask", "number", "but"):
        return [replace(talk, sure=said.tokens[0].has("thanks_for", "greeting"), score=LIKELY)]
    return []
