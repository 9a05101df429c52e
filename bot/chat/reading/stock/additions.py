"""Whether "made 5" is all that there is, or adds to what was reported before."""

from collections.abc import Mapping

from bot.chat.reading.stock.amounts import Reason
from bot.chat.reading.stock.claims import ADD, SET, Claim
from bot.chat.reading.stock.clauses import Clause
from bot.chat.reading.tokens import any_has

_EITHER: tuple[Reason, str] = ("unclear", "")


def read_additions(
    claims: list[Claim],
    clauses: list[Clause],
    stock: Mapping[str, int] | None,
    reported_today: bool,
) -> None:
    for index, claim in enumerate(claims):
        if not (claim.items and claim.counts) or claim.number.has("zero", "checked"):
            continue
        held = None if stock is None else stock.get(claim.items[0], 0)
        if claim.number.has("rises") and not (held and held < claim.counts[0]):
            claim.doubt("range", claim.number.text)
        if claim.modes == (SET,):
            _read_addition(claim, claims[:index], clauses, held, reported_today)
        if held and claim.modes == (SET,) and claim.counts[0] < held:
            _doubt_a_share(claim)
        # With none before, both give the same stock. Six new ones are no total of ten.
        new = any_has(claim.around, "new") and not any_has(claim.around, "have", "further")
        if set(claim.modes) == {ADD, SET} and (
            held == 0 or (new and claim.counts[0] < (held or 0))
        ):
            claim.modes = (ADD if held else SET,)
            claim.doubts = [doubt for doubt in claim.doubts if doubt != _EITHER]


def _read_addition(
    claim: Claim,
    earlier: list[Claim],
    clauses: list[Clause],
    held: int | None,
    reported_today: bool,
) -> None:
    if claim.clause.has("total", "so_far", "left"):
        return
    # A verb speaks for the rest of its list, and a remark such as "made today:" for any amount.
    lead = next((c for c in [claim, *earlier[::-1]] if any_has(c.before, "made", "have")), claim)
    remarks = [t for c in clauses if not c.has("number", "item") for t in c.tokens]
    words = [*claim.around, *lead.around]
    verbs = [token for token in lead.before if token.has("made", "have", "be", "ready", "anchor")]
    made = any_has(verbs[-1:], "made") and not any_has(verbs, "possess")
    lately = any_has(words, "today", "lately", "yesterday")
    if any(t.has("further") and t.items in ((), claim.items) for t in [*words, *remarks]):
        _ask(claim, ADD)
    elif (made or (not verbs and any_has(claim.after, "made"))) and lately:
        # As many as there were, or more, may include those already reported.
        fewer = held and claim.counts[0] < held and any_has(words, "today", "yesterday")
        if held is None or fewer or (held and not reported_today and any_has(words, "today")):
            claim.modes = (ADD,)
        elif held:
            _ask(claim, ADD)
    elif held and not verbs and any_has([*words, *remarks], "today", "lately"):
        if any_has(remarks, "made") or (lately and claim.counts[0] <= held):
            _ask(claim, ADD)
    elif held and made:
        _ask(claim, ADD if claim.counts[0] <= held else SET)
    elif held and not verbs and any_has(claim.after, "made") and claim.counts[0] < held:
        _ask(claim, ADD)


def _doubt_a_share(claim: Claim) -> None:
    """Fewer than there were, and said to be somewhere or for someone, may be only some of them."""
    if not claim.clause.has("ready", "left", "total", "collect", "correction", "so_far"):
        words = (t.text for t in claim.after if t.has("harmless", "for") and not t.has("filler"))
        if word := next(words, ""):
            claim.doubt("unclear", word)


def _ask(claim: Claim, likelier: int) -> None:
    claim.modes = (ADD, SET) if likelier == ADD else (SET, ADD)
    claim.doubt(*_EITHER)
