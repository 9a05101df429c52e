"""Whether a clause reports what is ready, or says something else about it."""

from bot.chat.reading.claims import ADD, SET, TAKE, Claim
from bot.chat.reading.clauses import Clause
from bot.chat.reading.tokens import any_has, at

_ANCHORS = ("have", "made", "ready", "add", "remove", "correction", "total", "anchor", "chat")
_UNFINISHED = ("future", "unfinished")


def judge(claim: Claim) -> None:
    """Add the doubts that the words of a claim's own clause raise."""
    clause = claim.clause
    if clause.asks or clause.has("need", "question"):
        claim.doubt("question", clause.word("need", "question"), optional=True)
    elif _not_yet(clause):
        claim.doubt("not_yet", clause.word(*_UNFINISHED), optional=True)
    elif clause.has("gone", "broken") and not claim.number.has("zero"):
        claim.modes = (TAKE, SET)
        claim.doubt("unclear", clause.word("gone", "broken"))
    elif clause.has("not", "none", "nothing") and not claim.number.has("zero"):
        claim.doubt("unclear", clause.word("not", "none", "nothing"), optional=True)
    elif clause.has("unsure", "past", "other"):
        claim.doubt("unclear", clause.word("unsure", "past", "other"))
    elif clause.has("yesterday") and not clause.has("made", "have"):
        claim.doubt("unclear", clause.word("yesterday"), optional=True)
    elif claim.number.has("zero") and _says_more_than_none(claim):
        claim.doubt("unclear", claim.number.text)
    elif word := _strange_verb(claim):
        claim.doubt("unclear", word)


def _not_yet(clause: Clause) -> bool:
    if clause.has(*_UNFINISHED) or (clause.has("not") and clause.has("ready", "made", "yet")):
        return True
    if clause.has("collect", "made") and not clause.has("by"):
        return False
    for index, token in enumerate(clause.tokens):
        # "20 for tomorrow" is for tomorrow's round; "20 by tomorrow" is a promise.
        for_the_round = token.has("tomorrow") and at(clause.tokens, index - 1).has("for")
        since = any_has(clause.tokens[max(index - 2, 0) : index], "since")
        if token.has("tomorrow", "weekday", "later") and not (for_the_round or since):
            return True
    return False


def _says_more_than_none(claim: Claim) -> bool:
    """ "No more shields today" need not mean that the ones reported are gone."""
    if claim.number.has("no_more") and claim.clause.has("today"):
        return True
    return any_has(claim.around, "unknown", "made", "new", "broken", "gone", "more", "collect")


def _strange_verb(claim: Claim) -> str:
    """An unknown word that leads the amount, as in "I sold 20 shields"."""
    for token in reversed(claim.before):
        if token.has(*_ANCHORS, "greeting", "colon"):
            break
        if token.has("unknown", "part"):
            return token.text
    return ""


def judge_remark(remark: Clause, claim: Claim, follows: bool) -> None:
    """Add the doubts that a clause with no amount raises about its neighbour."""
    if remark.has("more", "rest", "because"):
        return
    if follows and remark.has("broken", "gone") and not claim.number.has("zero"):
        if not remark.has("not", "none", "future") and not remark.asks:
            claim.doubt("unclear", remark.word("broken", "gone"))
    elif remark.has("unsure") and not remark.has("unknown", "collect", "aside"):
        claim.doubt("unclear", remark.word("unsure"))
    elif remark.has("ready", "made", "make", "unfinished", "yet") and _not_yet(remark):
        claim.doubt("not_yet", remark.word(*_UNFINISHED), optional=True)
    elif not follows and _introduces(remark):
        heading = Claim(remark, claim.number, claim.item, [], [], [])
        judge(heading)
        claim.doubts += heading.doubts
        if remark.has("add", "remove") and claim.modes == (SET,):
            claim.modes = (ADD if remark.has("add") else TAKE,)
    elif follows and all(token.has("not", "filler", "correction") for token in remark.tokens):
        claim.doubt("unclear", remark.word("not", "correction"))


def _introduces(remark: Clause) -> bool:
    """A heading such as "We need:" over a list."""
    last = remark.tokens[-1]
    return last.has("colon", "need", "gone", "add", "remove", "future", "have", "broken")
