"""Clauses with no amount, which may still cast doubt on the amounts beside them."""

from dataclasses import replace

from bot.chat.reading.stock.claims import ADD, SET, TAKE, Claim, claims_in
from bot.chat.reading.stock.clauses import Clause
from bot.chat.reading.stock.item_names import Catalogue
from bot.chat.reading.stock.stance import UNFINISHED, is_not_yet, judge
from bot.chat.reading.tokens import Token, any_has

_HEADINGS = ("colon", "need", "gone", "broken", "add", "remove", "future", "unfinished", "have")
_NO_LOSS = ("not", "none", "future", "machine")
_OTHER_DAYS = ("tomorrow", "weekday", "later", "yesterday")


def judged_claims(clauses: list[Clause], known: Catalogue) -> list[Claim]:
    """Every claim of a message, with the doubts that its own and nearby clauses raise."""
    claims: list[Claim] = []
    remarks: list[Clause] = []
    heading = None
    for clause in clauses:
        if not clause.has("number", "item"):
            remarks.append(clause)
            continue
        if claims and remarks and _takes_back(remarks[-1]):
            word = remarks.pop().word("correction", "no")
            marker = Token(word, tags=frozenset({"correction"}))
            clause = replace(clause, tokens=[marker, *clause.tokens])
        heading = remarks[-1] if remarks else heading
        _judge_afterwords(remarks, claims)
        for claim in claims_in(clause, known):
            judge(claim)
            if heading:
                _judge_heading(heading, claim)
            claims.append(claim)
        remarks = []
    _judge_afterwords(remarks, claims)
    return claims


def _takes_back(remark: Clause) -> bool:
    """The "no" of "20 shields, no, 25"."""
    only = all(token.has("correction", "no", "filler") for token in remark.tokens)
    return only and remark.has("correction", "no")


def _judge_heading(remark: Clause, claim: Claim) -> None:
    """A heading such as "We need:" speaks of the whole list under it."""
    if remark.asks or not remark.tokens[-1].has(*_HEADINGS, *_OTHER_DAYS, "more", "unsure"):
        return
    if any_has(claim.before, "have", "made") or remark.has("machine"):
        return
    heading = Claim(remark, claim.number, claim.item, [], [], [])
    judge(heading)
    claim.doubts += heading.doubts
    if remark.has("add", "remove", "more") and claim.modes == (SET,):
        claim.modes = (TAKE if remark.has("remove") else ADD,)


def _judge_afterwords(remarks: list[Clause], claims: list[Claim]) -> None:
    for remark in remarks if claims else ():
        claim = claims[-1]
        if _names_a_thing(remark):
            claim.doubt("unknown_item", remark.tokens[-1].text)
        elif len(claims) == 1 and _says_to_add(remark):
            claim.modes = (ADD,)
            claim.doubts = [doubt for doubt in claim.doubts if doubt != ("unclear", "")]
        elif remark.has("add", "remove", "new") and not remark.has("unknown", "part", "future"):
            claim.modes = (TAKE if remark.has("remove") else ADD, SET)
            claim.doubt("unclear", remark.word("add", "remove", "new"))
        elif not (remark.has("more", "rest", "because") or claim.number.has("zero")):
            _judge_afterword(remark, claim)


def _says_to_add(remark: Clause) -> bool:
    """The end of "12 shields done, add them to my count"."""
    plain = ("add", "filler", "to", "the", "anchor", "total", "harmless", "thanks", "stock")
    orders = any(
        token.has("add") and not token.text.endswith(("ed", "ing")) for token in remark.tokens
    )
    return orders and all(token.has(*plain) for token in remark.tokens)


def _names_a_thing(remark: Clause) -> bool:
    """The end of "20 shields and a gown"."""
    words = [token for token in remark.tokens if not token.has("weak", "vague", "about", "some")]
    return remark.joined and 0 < len(words) <= 2 and all(word.has("unknown") for word in words)


def _judge_afterword(remark: Clause, claim: Claim) -> None:
    elsewhere = remark.has("unknown", "part", "collect", "aside")
    postponed = remark.has("future") or (remark.has("not") and remark.has("yet"))
    of_making = remark.has("ready", "made", "make", "unfinished")
    if claim.modes == (TAKE,) and remark.has("broken", "gone"):
        return  # It is the reason for "-3 shields".
    if remark.has("broken", "gone") and not (remark.has(*_NO_LOSS) or remark.asks):
        claim.doubt("unclear", remark.word("broken", "gone"))
    elif remark.has("unsure", "had") and not elsewhere:
        claim.doubt("unclear", remark.word("unsure", "had"))
    elif (of_making and (is_not_yet(remark) or remark.has("need"))) or (
        postponed and not elsewhere
    ):
        claim.doubt("not_yet", remark.word(*UNFINISHED), optional=True)
    elif remark.has("not", "wrong") and all(t.has("not", "correction") for t in remark.tokens):
        claim.doubt("unclear", remark.word("not", "wrong"))
    elif remark.has("none") and not remark.has("part", "machine", "chat"):
        claim.doubt("unclear", remark.word("none"))
