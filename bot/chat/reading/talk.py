"""Reading plain talk in its context.

A message is cut into pieces. Words are tagged by meaning, and patterns of meanings give each
piece its intent. A piece is sure only if its pattern accounts for all its words.
"""

from dataclasses import replace
from itertools import dropwhile

from bot.chat.reading.plain import vehicles
from bot.chat.reading.plain.candidates import LIKELY, Candidate
from bot.chat.reading.plain.hunches import hunch
from bot.chat.reading.plain.meanings import Context, Intent, Meaning, Part, Reading
from bot.chat.reading.plain.occasions import with_their_day
from bot.chat.reading.plain.pieces import PASSED_ON, Cutter, Piece
from bot.chat.reading.plain.remarks import takes_back_stock
from bot.chat.reading.plain.values import says_nothing
from bot.chat.reading.plain.words import HARMLESS, Words
from bot.chat.reading.tokens import NOTHING
from bot.chat.reading.vocabulary import vocabulary

__all__ = ["Context", "Intent", "Meaning", "Part", "Reading", "read_talk", "warm_up"]

_MOST_ALTERNATIVES = 6
_LONGEST = 1000
"""Characters. Anything longer is for a person."""
_ONLY_SHOW = {
    *(Intent.HELP, Intent.MY_STOCK, Intent.WHEN_VISIT, Intent.MY_SHIFTS, Intent.SHOW_ROUTE),
    *(Intent.NEXT_STOP, Intent.CONTACT, Intent.SMALL_TALK),
}
_STAND_ALONE = {Intent.LATE, Intent.AT_DOOR, Intent.NOBODY_HOME, Intent.AWAY, Intent.CANNOT_GO_ON}
_STAND_ALONE |= {Intent.SKIP_STOP, Intent.PAUSE, Intent.LEAVE, Intent.UNDO}
"""Intents that people give reasons for, so that an unread piece beside them is no cause to ask."""
_SAME = (Intent.YES, Intent.NO, Intent.SMALL_TALK)
"""No use as a button."""
_TICKS = (Intent.COLLECTED, Intent.NOBODY_HOME)
_TAKE_A_REASON = {Intent.LATE, Intent.NOBODY_HOME, Intent.CANNOT_GO_ON, Intent.SKIP_STOP}
_NOT_A_REPLY = {
    *(Intent.STOCK, Intent.OFFER, Intent.COLLECTED, Intent.NOBODY_HOME, Intent.DELIVERED),
    *(Intent.UNDO, Intent.NEXT_STOP, Intent.SHOW_ROUTE, Intent.MY_STOCK, Intent.MOVE_SHIFT),
    Intent.UNLOADED,
}
_OFFERED_WITH_A_REPLY = {
    *(Intent.AWAY, Intent.PAUSE, Intent.LEAVE, Intent.CONFIRM_ROUTE, Intent.SET_OFF),
    *(Intent.CANNOT_GO_ON, Intent.CAR_FULL, Intent.SKIP_STOP, Intent.DRIVER_CAME),
    *(Intent.COLLECTED, Intent.STOCK, Intent.OFFER, Intent.WITHDRAW),
    *(Intent.HOME_HOURS, Intent.MOVE_SHIFT, Intent.UNLOAD),
}
_MAY_ANSWER = (Intent.STOCK, Intent.OFFER, Intent.MOVE_SHIFT)
"""After "can you make 30?", "30 face shields" is a promise and no report."""
_RIVAL_ROLES = ({"maker", "driver"}, {"maker", "coordinator"})
_LONG_DELAY = 20
"""Minutes. From then on, more than the next stop is affected."""
_NO_YES = (Intent.CANNOT_GO_ON, Intent.WITHDRAW, Intent.LEAVE, Intent.PAUSE)
"""Beside these, an "ok" confirms no route."""
_NEVER_IMPLIED = (Intent.OFFER, Intent.HOME_HOURS, Intent.COLLECTED, Intent.TELL_MAKER)
_IMPLIES = {
    Intent.COLLECTED: {Intent.AT_DOOR, Intent.NEXT_STOP, Intent.SET_OFF},
    Intent.NOBODY_HOME: {
        Intent.HELP,
        Intent.AT_DOOR,
        Intent.NEXT_STOP,
        Intent.SET_OFF,
        Intent.SKIP_STOP,
    },
    Intent.SKIP_STOP: {Intent.NEXT_STOP, Intent.TELL_MAKER},
    Intent.CANNOT_GO_ON: {
        Intent.LATE,
        Intent.WITHDRAW,
        Intent.SKIP_STOP,
        Intent.PAUSE,
        Intent.COLLECTED,
    },
    Intent.DRIVER_CAME: {Intent.AWAY},
    Intent.LATE: {Intent.CONFIRM_ROUTE, Intent.NEXT_STOP, Intent.TELL_MAKER},
    Intent.WITHDRAW: {Intent.MY_SHIFTS},
    Intent.MOVE_SHIFT: {Intent.MY_SHIFTS, Intent.CONFIRM_ROUTE},
    Intent.CAR_FULL: {Intent.CANNOT_GO_ON, Intent.NEXT_STOP, Intent.UNLOAD},
    Intent.UNLOAD: {Intent.NEXT_STOP},
    Intent.UNLOADED: {Intent.AT_DOOR, Intent.NEXT_STOP, Intent.SET_OFF},
    Intent.DELIVERED: {Intent.AT_DOOR, Intent.CANNOT_GO_ON, Intent.NEXT_STOP},
    Intent.SET_OFF: {Intent.CONFIRM_ROUTE, Intent.NEXT_STOP},
    Intent.AWAY: {Intent.HOME_HOURS, Intent.WHEN_VISIT},
    Intent.CONFIRM_ROUTE: {Intent.OFFER, Intent.SHOW_ROUTE, Intent.COLLECTED},
    Intent.LEAVE: {Intent.PAUSE, Intent.WITHDRAW, Intent.AWAY},
    Intent.PAUSE: {Intent.WITHDRAW, Intent.AWAY},
}
"""What need not be done or asked as well, as the "next" of "done, next"."""


def read_talk(text: str, context: Context) -> Reading:
    """Read a message in any mix of languages. There is always a part: at worst, one to pass on."""
    text = text.strip()
    if len(text) > _LONGEST:
        return _for_a_person(text, context, [])
    cutter = Cutter(text, context)
    if context.asked == "notes":
        return _note(cutter.whole())
    reading = _read(text, cutter, context)
    return _with_hunch(reading, cutter.whole().said, context) if _is_open(reading) else reading


def _is_open(reading: Reading) -> bool:
    """Whether the bot itself would do nothing about it."""
    idle = (Intent.REPLY, Intent.SMALL_TALK)
    return all(not part.sure or part.meaning.intent in idle for part in reading.parts)


def _with_hunch(reading: Reading, said: Words, context: Context) -> Reading:
    if (first := hunch(said, context)) is None:
        return reading
    part = reading.parts[0]
    if part.meaning.intent is Intent.REPLY:
        offered = tuple(_distinct([first, *part.alternatives]))
        return Reading((replace(part, alternatives=offered),))
    others = [m for m in (part.meaning, *part.alternatives) if m.intent not in _SAME]
    rest = _distinct([first, _passed_on(said.text, context), *others])[1:_MOST_ALTERNATIVES]
    return Reading((Part(said.text, first, False, tuple(rest)),))


def _read(text: str, cutter: Cutter, context: Context) -> Reading:
    pieces = cutter.pieces()
    read = _without_repeats([p for p in pieces if p.intent not in (None, Intent.SMALL_TALK)])
    read = with_their_day(read, context)
    unread = [p for p in pieces if p.intent is None and not _is_aside(p, read)]
    if context.person_wrote and _is_reply(read, cutter.whole().said, context):
        return _reply(cutter.whole().said, read, context)
    if not read and not unread:
        return Reading((Part(text, Meaning(Intent.SMALL_TALK), True),))
    if not read or {Intent.YES, Intent.NO} <= {piece.intent for piece in read}:
        guesses = [candidate for piece in unread for candidate in piece.found]
        return _for_a_person(text, context, guesses, _is_for_the_driver(unread, context))
    passed_on = _passed_on(text, context)
    parts = [_part(piece, _against(piece, read, unread, cutter), passed_on) for piece in read]
    parts = [_unless_at_a_door(part, context, passed_on) for part in parts]
    parts += _travel(read, context)
    return Reading(_agreeing(parts), tuple(_typed(piece) for piece in unread))


def _unless_at_a_door(part: Part, context: Context, passed_on: Meaning) -> Part:
    """From a maker who is out driving, "nobody home" with no day may be about someone else."""
    if part.sure and part.meaning == Meaning(Intent.AWAY) and context.on_the_road:
        return replace(part, sure=False, alternatives=(passed_on,))
    return part


def _travel(read: list[Piece], context: Context) -> list[Part]:
    """A question of its own for a way of travelling that comes with a shift."""
    for piece in read:
        offers = piece.sure and piece.intent in (Intent.OFFER, Intent.MOVE_SHIFT)
        if offers and (meaning := vehicles.beside_a_shift(piece.said, context)):
            text = _typed(piece)
            return [Part(text, meaning, False, (_passed_on(text, context),))]
    return []


def warm_up() -> None:
    """Loads the words, which would hold up the first message for half a second."""
    for topic in ("talk", "quantities", "shifts"):
        vocabulary(topic)


def _note(piece: Piece) -> Reading:
    """Anything answers "what should the driver know?", but a refusal or a report."""
    text, first = piece.said.text, piece.found[:1]
    answer = Meaning(Intent.DOOR_NOTES, text=text)
    if not first:
        return Reading((Part(text, answer, True),))
    if first[0].intent is Intent.NO:
        return Reading((Part(text, first[0].meaning, True),))
    if piece.sure and piece.intent is answer.intent:
        return Reading((Part(text, first[0].meaning, True),))
    other = piece.sure and (
        piece.said.has("item") or piece.intent in (*_ONLY_SHOW, Intent.UNDO, Intent.LEAVE)
    )
    return Reading((Part(text, first[0].meaning if other else answer, True),))


def _without_repeats(pieces: list[Piece]) -> list[Piece]:
    def is_implied(piece: Piece, by: Piece) -> bool:
        if by.intent is None or by is piece:
            return False
        if piece.intent is by.intent:
            said, kept = piece.found[0].meaning, by.found[0].meaning
            better = (by.sure, -by.start) > (piece.sure, -piece.start)
            if piece.intent is Intent.HOME_HOURS and said != kept:
                # "I work mornings, so come after 4" gives the same hours twice.
                return _preciseness(by) > _preciseness(piece) and _days(said) == _days(kept)
            vaguer = said == Meaning(by.intent) and (by.sure >= piece.sure or bool(kept.minutes))
            return better if said == kept else vaguer
        same_stop = piece.found[0].meaning.stop in (None, by.found[0].meaning.stop)
        asks_less = by.sure or not piece.sure or piece.intent in (*_ONLY_SHOW, Intent.AT_DOOR)
        if (piece.intent, by.intent) == (Intent.TELL_MAKER, Intent.AT_DOOR):
            return len(piece.said.tokens) <= 2  # A knock does for "I'm here, tell her".
        if (piece.intent, by.intent) == (Intent.TELL_MAKER, Intent.LATE) and says_nothing(
            piece.said
        ):
            return True  # New times do for "10 min late, tell Anna".
        if piece.intent is Intent.CANNOT_GO_ON and by.intent in (Intent.WITHDRAW, Intent.SKIP_STOP):
            return by.sure and not piece.sure
        if piece.found[0].meaning == Meaning(Intent.AWAY) and by.intent is Intent.HOME_HOURS:
            return by.sure  # "I'm in until 1, then I'm off"
        if piece.found[0].meaning == Meaning(Intent.LATE) and by.intent is Intent.SET_OFF:
            return by.sure  # "Overslept, leaving now" leaves no delay to ask about.
        if (piece.intent, by.intent) == (Intent.TELL_COORDINATORS, Intent.NOBODY_CAME):
            return not piece.sure  # Its reply offers that too.
        if piece.intent in _NEVER_IMPLIED and piece.sure:
            return False
        if piece.intent is Intent.CONFIRM_ROUTE and by.intent in _NO_YES:
            return True
        return piece.intent in _IMPLIES.get(by.intent, ()) and same_stop and asks_less

    return [piece for piece in pieces if not any(is_implied(piece, by) for by in pieces)]


def _against(piece: Piece, read: list[Piece], unread: list[Piece], cutter: Cutter) -> list[Piece]:
    """The other pieces that may change what this one means."""
    found = [other for other in unread if not cutter.is_beside(other, piece)]
    later = [other for other in read if other.start > piece.start]
    # A final "wrong chat" or "ignore that" takes back this message, and not the one before.
    found += [other for other in later if other.intent is Intent.UNDO]
    if piece.intent is Intent.UNDO:
        found += [o for o in read if o.start < piece.start and o.intent not in _SAME]
    others = [other for other in read if other is not piece and other.intent not in _SAME]
    if piece.found[0].meaning == Meaning(Intent.AWAY):  # Its day may be in another piece.
        found += [other for other in others if other.said.has("when") and not other.sure]
    if piece.found[0].meaning == Meaning(Intent.WITHDRAW):  # Its "it" may be in another piece.
        found += [other for other in others if other.intent not in (Intent.WITHDRAW, Intent.OFFER)]
    if piece.intent is Intent.STOCK and not piece.said.has("item"):  # It may count anything.
        found += [
            o for o in others if not o.sure or o.intent in (Intent.DOOR_NOTES, Intent.ADDRESS)
        ]
    if piece.intent is Intent.UNLOAD:  # "I'll unload and go home"
        found += [other for other in others if other.intent is Intent.CANNOT_GO_ON]
    if piece.intent is Intent.STOCK:
        found += [o for o in later if o.intent is not piece.intent and takes_back_stock(o.said)]
    return found


def _preciseness(piece: Piece) -> tuple[bool, bool]:
    return piece.said.has("number", "clock"), piece.sure


def _days(meaning: Meaning) -> list[object]:
    return [(hours.weekdays, hours.dates) for hours in meaning.hours]


def _is_aside(piece: Piece, read: list[Piece]) -> bool:
    """A reason, or the "no" that only opens a sentence."""
    reasons = {"excuse", "traffic", "breakdown", "have", "car", "ring", "call", "waiting", "number"}
    reasons |= {"door", "phone", "when", "link", "others", "errand", "parking", "a_bit"}
    if any(other.intent not in _TAKE_A_REASON for other in read):
        reasons -= {"when", "others", "door"}
    known = HARMLESS | {"no"} | (reasons if not piece.said.has("not") else set())
    return bool(read) and all(token.tags & known for token in piece.said.tokens)


def _is_reply(read: list[Piece], said: Words, context: Context) -> bool:
    """After a person's message or a knock, all but a plain action goes back to its sender."""
    answers = context.person_asked or _opens_with_yes_or_no(said)
    return not any(
        piece.sure
        and not (answers and piece.intent in _MAY_ANSWER)
        and (piece.intent in _NOT_A_REPLY or piece.found[0].role == "answer")
        and _is_spelt_out(piece)
        for piece in read
    )


def _opens_with_yes_or_no(said: Words) -> bool:
    """The "no" of "no shields left" is no answer."""
    first, second, *_ = (
        *dropwhile(lambda t: t.has("greeting", "comma"), said.tokens),
        NOTHING,
        NOTHING,
    )
    return first.has("yes") or (first.has("no") and second.has("comma", "stop", "polite", "only"))


def _reply(said: Words, read: list[Piece], context: Context) -> Reading:
    """Days on which they cannot make it are also noted. Any other action is only offered."""
    meanings = [p.found[0].meaning for p in read if p.sure and not _is_a_bare_number(p)]
    noted = [
        meaning
        for meaning in meanings
        if (meaning.intent is Intent.AWAY and meaning.dates)
        or (meaning.intent is Intent.WITHDRAW and meaning.shifts)
    ]
    offered = [m for m in meanings if m.intent in _OFFERED_WITH_A_REPLY and m not in noted]
    offered = _distinct([*([] if noted else _setbacks(said, read, context)), *offered])
    reply = Part(said.text, Meaning(Intent.REPLY, text=said.text), True, tuple(offered))
    return Reading((reply, *(Part(said.text, meaning, True) for meaning in noted)))


def _setbacks(said: Words, read: list[Piece], context: Context) -> list[Meaning]:
    """What a driver's bad news may call for, beyond telling whoever wrote."""
    likely = [piece.found[0].meaning for piece in read]
    found = [m for m in likely if m.intent in (Intent.CANNOT_GO_ON, Intent.WITHDRAW)]
    late = [m for m in likely if m.intent is Intent.LATE]
    long_delay = any((m.minutes or 0) >= _LONG_DELAY for m in late)
    declines = said.has("excuse") and _opens_with_yes_or_no(said) and not said.has("yes")
    if context.route == "under_way":
        found += [Meaning(Intent.CANNOT_GO_ON)] * long_delay
    elif context.route != "collected":
        driving = bool(context.route or context.shifts)
        found += late + [Meaning(Intent.WITHDRAW)] * (declines and driving and not found)
    serious = found or long_delay or (context.route and said.has("breakdown"))
    # First, as a stray "ok" takes the first button.
    tell = [Meaning(Intent.TELL_COORDINATORS, text=said.text)]
    return tell * bool(serious and context.from_a_stop) + found


def _is_spelt_out(piece: Piece) -> bool:
    """Whether it could not just as well answer "which door?" or "how many?"."""
    said = piece.said
    if piece.intent is Intent.OFFER:
        offered = said.has("can", "available", "driving", "count_on")
        return offered or (said.has("weekday", "tomorrow", "month") and said.has("number", "clock"))
    if piece.intent is Intent.COLLECTED and said.has("have") and said.has("all"):
        return True
    if piece.intent is Intent.NEXT_STOP:  # "On my way" is for whoever waits.
        return said.has("next")
    counts = piece.intent in (Intent.STOCK, Intent.COLLECTED)
    return not counts or said.has("item", "collected", "done", "had", "gave")


def _is_a_bare_number(piece: Piece) -> bool:
    bare = all(token.has("number", "link", *HARMLESS) for token in piece.said.tokens)
    return bare and piece.said.has("number") and not piece.said.has("have")


def _passed_on(text: str, context: Context) -> Meaning:
    if context.person_wrote:
        return Meaning(Intent.REPLY, text=text)
    return Meaning(Intent.TELL_COORDINATORS, text=text)


def _is_for_the_driver(unread: list[Piece], context: Context) -> bool:
    of_making = any(piece.said.has("machine", "supply", "take_part") for piece in unread)
    # A request may be for the driver at any time. A complaint about them never is.
    asked = any(piece.said.has("driver") and piece.said.has("asks_to", "can") for piece in unread)
    near = context.visit == "on_the_way" or (asked and bool(context.visit))
    return near and not (of_making or context.person_wrote)


def _for_a_person(
    text: str, context: Context, guesses: list[Candidate], driver_first: bool = False
) -> Reading:
    meaning = _passed_on(text, context)
    others = _distinct([g.meaning for g in guesses if g.intent not in (*_SAME, *PASSED_ON)])
    if driver_first:
        meaning, others = Meaning(Intent.TELL_DRIVER, text=text), [meaning, *others]
    sure = meaning.intent is Intent.REPLY
    doubt = next((guess.doubt for guess in guesses if guess.doubt), None)
    return Reading((Part(text, meaning, sure, tuple(others[:_MOST_ALTERNATIVES]), doubt),))


def _part(piece: Piece, unread: list[Piece], passed_on: Meaning) -> Part:
    first, *others = piece.found
    rivals = [other for other in others if _is_rival(first, other)]
    if first.sure and not rivals and not _is_shaken(first, unread):
        return Part(_typed(piece), first.meaning, True)
    likely = [other.meaning for other in [*rivals, *others] if other.sure or other.score >= LIKELY]
    rest = [other for other in _distinct([first.meaning, *likely])[1:] if other.intent not in _SAME]
    rest = [other for other in rest if other.intent not in PASSED_ON]
    last = [passed_on] * (first.intent is not passed_on.intent)
    meaning = first.meaning
    if first.intent in PASSED_ON:
        meaning = replace(meaning, text=passed_on.text)
    return Part(
        _typed(piece), meaning, False, (*rest[: _MOST_ALTERNATIVES - 1], *last), first.doubt
    )


def _agreeing(parts: list[Part]) -> tuple[Part, ...]:
    """Two outcomes for one stop or day, as in "got 12, she had 2 more", make one question."""
    ticks = [p for p in parts if p.meaning.intent in _TICKS]
    if len({part.meaning.stop for part in ticks}) == len(ticks):
        ticks = [p for p in parts if p.meaning.intent is Intent.HOME_HOURS]
        if len({str(_days(part.meaning)) for part in ticks}) == len(ticks):
            return tuple(parts)
    first, *others = ticks
    to_a_person = Meaning(Intent.TELL_COORDINATORS, text=" ".join(part.text for part in parts))
    rivals = _distinct([*(part.meaning for part in ticks), to_a_person])[1:]
    asked = replace(first, sure=False, alternatives=tuple(rivals))
    return tuple(
        asked if part is first else part for part in parts if part not in others or part is first
    )


def _is_rival(first: Candidate, other: Candidate) -> bool:
    """Whether someone with two roles may mean either."""
    return other.sure and {first.role, other.role} in _RIVAL_ROLES


def _is_shaken(first: Candidate, unread: list[Piece]) -> bool:
    """Whether a piece that was not understood may take back this one."""
    if first.intent in _ONLY_SHOW or first.intent in PASSED_ON:
        return False
    if (
        first.intent is Intent.AWAY and not first.meaning.dates
    ):  # Its day may be in the other piece.
        return bool(unread)
    if first.intent in _STAND_ALONE or first.intent is Intent.DOOR_NOTES:
        return any(p.intent or p.said.has("unsure", "if", "joking", "but") for p in unread)
    return bool(unread)


def _typed(piece: Piece) -> str:
    return piece.said.text.strip(" ,;\n")


def _distinct(meanings: list[Meaning]) -> list[Meaning]:
    return list(dict.fromkeys(meanings))
