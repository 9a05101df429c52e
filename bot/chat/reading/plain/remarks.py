"""Whether a clause that was not understood can change what the clause beside it means.

People give reasons and pass remarks in words that no list can hold. So the test is on the shape:
the clause that was understood stands by itself, and the other does not point back at it.
"""

from itertools import pairwise

from bot.chat.reading.plain.candidates import Candidate
from bot.chat.reading.plain.meanings import Context, Intent, Meaning
from bot.chat.reading.plain.words import HARMLESS, Words
from bot.chat.reading.tokens import NOTHING, Token, any_has, at, split
from bot.chat.reading.vocabulary import vocabulary

_QUALIFIES = (
    *("unsure", "if", "joking", "wrong", "mistake", "undo", "instead", "or", "hearsay", "pending"),
)
_OF_STOCK = ("broken", "gone", "shared", "unfinished", "had", "fewer", "further", "need", "bound")
_DAYS = ("today", "tomorrow", "weekday", "overmorrow", "next_week", "this_week", "weekend")
_HOURS = ("clock", "number", "morning", "afternoon", "evening")
_UNDOES_A_TICK = ("not", "but", "future", "nearly", "left", "more", "fewer", "number", "yesterday")
_BEARS_ON = {
    Intent.OFFER: ("but", "except", "cancel", "yesterday", "call", "speak", "depot", *_HOURS),
    Intent.WITHDRAW: ("but", "except", "only", "suits", *_DAYS, *_HOURS),
    Intent.HOME_HOURS: ("but", "except", "away", "yesterday", *_DAYS, *_HOURS),
    Intent.COLLECTED: (*_UNDOES_A_TICK, "breakdown", "item", "nothing"),
    Intent.DELIVERED: _UNDOES_A_TICK,
    Intent.DRIVER_CAME: _UNDOES_A_TICK,
    Intent.SET_OFF: ("not", "but", "future", "cancel", "go_home", *_DAYS, *_HOURS),
    Intent.CONFIRM_ROUTE: ("not", "but", "cancel", "only", "changed", "others"),
    Intent.MOVE_SHIFT: ("but", "except", *_DAYS, *_HOURS),
    Intent.CAR_FULL: ("but", "errand", "excuse"),
    Intent.BACK: ("not", "but", "future", *_DAYS),
    Intent.PHONE: ("others",),
}
_ASKS_FOR_LESS = (
    *("swap", "someone", "take_over", "fewer", "skip", "route", "stops", "shorter", "do_it"),
    *_DAYS,
    *_HOURS,
)
"""A question with these may be a condition of the yes beside it."""
_SHORTEST_SENTENCE = 3


def is_beside(remark: Words, said: Words, meant: Candidate, context: Context, after: bool) -> bool:
    """`after` is whether the remark follows what was `said`."""
    if remark.has(*_QUALIFIES) or (not after and remark.text.strip().endswith(":")):
        return False
    if meant.intent is Intent.STOCK:
        if not any(amount.count for amount in meant.meaning.amounts):
            return _tells_where_they_went(remark)
        return _is_firm(remark, said, meant, context) and not _bears_on_stock(remark, after)
    if meant.meaning == Meaning(Intent.WITHDRAW) and not remark.has("excuse", "breakdown"):
        return False  # "I can't do it, the button is stuck"
    if meant.intent is Intent.CONFIRM_ROUTE and remark.has("ask", "asking"):
        return not remark.has(*_ASKS_FOR_LESS, *_BEARS_ON[meant.intent])
    if meant.intent is Intent.OFFER and after and tells_the_load(remark):
        return True
    if meant.intent is Intent.OFFER and not _is_firm_offer(remark, said, after):
        return False
    if meant.intent is Intent.COLLECTED and meant.meaning.amounts:
        # The figure is what they took, and the remark tells why it is not the plan's.
        return not remark.has("future", "yesterday", "item") and said.has("collected", "gave")
    return meant.intent in _BEARS_ON and not remark.has(*_BEARS_ON[meant.intent])


def takes_back_stock(other: Words) -> bool:
    """Whether another part, though understood, says that they are unfinished or gone."""
    unfinished = other.has("supply") and any_has(_as_stock(other), "unfinished")
    return unfinished or (other.has("came") and other.has("them", "kin"))


def names_a_stand_in(said: Words, absent: bool) -> bool:
    """As in "my son will open". That he "is in" says so only if the writer is `absent`."""
    if not said.has("kin"):
        return False
    verbs = ("stands_in", *["there", "home", "is_in", "is_there"] * absent)
    tokens = said.tokens
    kin = next(index for index, token in enumerate(tokens) if token.has("kin"))
    before = [token for token in tokens[:kin] if not token.has("the", "own")]
    after = tokens[kin + 1 :]
    if any(token.has(*verbs) and not token.has("self") for token in after):
        plain = all(t.has(*verbs, *HARMLESS, "future", "when", "can", "door") for t in after)
        return not any_has(after, "not", "away") and (plain or any_has(after, "stands_in"))
    # The verb may come first, as in "obrirà la meva mare".
    verb = next((i for i in reversed(range(len(before))) if before[i].has(*verbs)), None)
    if verb is None or before[verb].has("self") or at(before, verb - 1).has("not"):
        return False
    return all(token.has(*HARMLESS, "own") for token in [*before[verb + 1 :], *after])


def _tells_where_they_went(remark: Words) -> bool:
    """The "gave them all away" that follows "none left"."""
    tokens = _as_stock(remark)
    return any_has(tokens, "gone") and not remark.has("number", "not", "but", "supply", "ask")


def _is_firm(remark: Words, said: Words, meant: Candidate, context: Context) -> bool:
    """Said to be there, and no less than there was."""
    amounts = meant.meaning.amounts
    grows = all(a.count >= (1 if a.add else context.stock.get(a.item, 1)) for a in amounts)
    tokens = _as_stock(said)
    stated = any_has(tokens, "have", "ready", "total", "more", "plus", "add", "stock", "so_far")
    if said.has("item"):
        return grows and (stated or said.has("only") or remark.has("machine"))
    # With no item, the remark must not be what the number counts.
    of_making = any_has(tokens, "made", "ready", "total") or remark.has("machine")
    return grows and stated and of_making


def _bears_on_stock(remark: Words, after: bool) -> bool:
    tokens = _as_stock(remark)
    if remark.has("number", "item", "but") or any_has(tokens, *_OF_STOCK):
        return True
    if not after:
        return remark.has("others")
    return remark.has("not", "others", *_DAYS) or _points_back(remark)


def tells_the_load(remark: Words) -> bool:
    """As in "car fits about 6 boxes", whose number is no hour."""
    pairs = pairwise([*remark.tokens, NOTHING])
    counted = all(b.has("pack", "item") for a, b in pairs if a.has("when"))
    return counted and remark.has("room", "carry") and remark.has("number") > remark.has("not")


def _is_firm_offer(remark: Words, said: Words, after: bool) -> bool:
    offered = said.has("can", "available", "count_on", "suits", "driving")
    if not after:
        return offered and not remark.has("others")
    elsewhere = remark.has("not", "others", "excuse", "errand") or _points_back(remark)
    of_the_car = remark.has("car") and not remark.has("not", "breakdown")
    return of_the_car or (offered and not elsewhere)


def _points_back(remark: Words) -> bool:
    """As "all wonky" and "for my aunt" do, having no subject of their own."""
    words = [word.text for word in split(remark.text) if word.text[0].isalnum()]
    known = vocabulary("talk").tags
    tags = [known.get((word,), frozenset()) for word in words]
    if len(words) < _SHORTEST_SENTENCE or tags[0] & {"for", "of", "to", "from", "in", "without"}:
        return True
    return any("them" in each for each in tags)


def _as_stock(said: Words) -> list[Token]:
    return vocabulary("quantities").tag(split(said.text))
