"""Whether a clause reports what is ready, or says something else about it."""

from bot.chat.reading.stock.claims import SET, TAKE, Claim
from bot.chat.reading.stock.clauses import Clause
from bot.chat.reading.tokens import any_has

_ANCHORS = ("have", "made", "ready", "add", "remove", "correction", "total", "anchor", "chat")
UNFINISHED = ("future", "unfinished")


def judge(claim: Claim) -> None:
    """Add the doubts that the words of a claim's own clause raise."""
    clause = claim.clause
    if claim.number.has("zero") and _is_none_new(claim):
        claim.counts = ()
        claim.doubt("unclear", claim.number.text)
    elif clause.asks or clause.has("need", "question"):
        claim.doubt("question", clause.word("need", "question"), optional=True)
    elif is_not_yet(clause) or clause.has("make"):
        claim.doubt("not_yet", clause.word(*UNFINISHED, "make"), optional=True)
    elif clause.has("gone", "broken"):
        claim.modes = (TAKE, SET)
        claim.doubt("unclear", clause.word("gone", "broken"))
    elif clause.has("not", "none", "nothing") and not claim.number.has("zero"):
        claim.doubt("unclear", clause.word("not", "none", "nothing"), optional=True)
    elif clause.has("unsure", "had", "other"):
        claim.doubt("unclear", clause.word("unsure", "had", "other"))
    elif clause.has("yesterday") and not clause.has("made", "have", "further"):
        claim.doubt("unclear", clause.word("yesterday"), optional=True)
    elif claim.number.has("zero") and _says_more_than_none(claim):
        claim.doubt("unclear", claim.number.text)
    elif word := _strange_verb(claim) or _strange_ending(claim) or _describes_some(claim):
        claim.doubt("unclear", word)


def is_not_yet(clause: Clause) -> bool:
    if clause.has(*UNFINISHED) or (clause.has("not") and clause.has("ready", "made", "yet")):
        return True
    if any_has(clause.tokens[-2:-1], "by_the") and clause.tokens[-1].has("floor"):  # "by the 28th"
        return True
    if _may_be_planned(clause):
        return True
    if clause.has("by"):
        return clause.has("today", "tomorrow", "weekday", "later")
    return any(_is_later(clause, index) for index in range(len(clause.tokens)))


def _may_be_planned(clause: Clause) -> bool:
    """As "pongo otras 15" and "15 more tonight" may, with no word that they are there."""
    if clause.has("have", "made", "ready", "add", "total"):
        return False
    adds = clause.has("more", "further")
    return (clause.has("puts_on") and (adds or clause.has("today"))) or (
        clause.has("tonight") and adds
    )


def _is_later(clause: Clause, index: int) -> bool:
    """Whether a day makes a promise of the amount. "20 for tomorrow" is for tomorrow's round."""
    day, before = clause.tokens[index], clause.tokens[max(index - 2, 0) : index]
    if day.has("tomorrow"):
        return not (any_has(before[-1:], "for") or clause.has("collect"))
    if day.has("weekday") and any_has(clause.tokens[index + 1 : index + 2], "anchor"):
        return False  # "Sunday update"
    if day.has("weekday") and any_has(before, "for"):
        return not clause.has("have")
    already = clause.has("made") or (any_has(before, "since") and clause.has("have"))
    return day.has("weekday", "later") and not already


def _is_none_new(claim: Claim) -> bool:
    """With "no shields today", the ones already reported may still be there."""
    if claim.clause.asks or claim.clause.has("need", "question"):
        return False
    return claim.clause.has("today", "made", "new") and not claim.clause.has("left")


def _says_more_than_none(claim: Claim) -> bool:
    return any_has(
        claim.around, "unknown", "harmless", "made", "broken", "more", "descriptor", "for"
    )


def _strange_verb(claim: Claim) -> str:
    """An unknown word that leads the amount, as in "I sold 20 shields"."""
    words = [token for token in claim.before if not token.has("the", "about")]
    if any_has(
        words[-1:], "for", "thanks_for", "label"
    ):  # "enough for 20 shields", "size 2 shields"
        return words[-1].text
    for token in reversed(words):
        if token.has(*_ANCHORS, "greeting", "colon"):
            break
        if token.has("unknown", "part"):
            return token.text
    return ""


def _describes_some(claim: Claim) -> str:
    """The colour of "3 shields are blue", which says nothing of the others."""
    described = any_has(claim.after[:1], "be") and any_has(claim.after[1:2], "descriptor")
    stated = claim.clause.has("have", "made", "ready", "more", "total")
    return claim.after[1].text if described and not stated else ""


def _strange_ending(claim: Claim) -> str:
    """An unknown word that is all that is said of the amount, as in "20 shields were stolen"."""
    if claim.clause.has("have", "made", "ready"):
        return ""
    for token in claim.after:
        if token.has("for", "in", "at", "with", "from", "aside", "chat", "greeting", "collect"):
            break
        if token.has("unknown"):
            return token.text
    return ""
