"""Undo puts back what was there. Nothing changes that nobody asked for."""

import re

from tests.simulation.facts import differences
from tests.simulation.story import HOUR
from tests.simulation.town import BOSS

_NO_CHANGE = "nothing changed|Nothing has changed yet|nothing to undo|Nothing changed"


def undo_puts_back_what_was_there(run, turn):
    """Checked in full when nothing happened in between."""
    deed = turn.deed
    if not deed or not deed.undoes or turn.solving:
        return
    since = (t for t in reversed(run.turns[:-1]) if t.deed is deed.undoes or t.changes())
    last = next(since, None)
    if not last or last.deed is not deed.undoes or last.solving or not last.changes():
        return
    if turn.now - last.now > HOUR / 12 or last.deed.kind in ("send", "undo"):
        return
    earlier = (t.deed for t in run.turns[:-1] if t.deed)
    if any(other.undoes is deed.undoes and other.confirmed for other in earlier):
        return  # that undo was checked, and this is a repeat
    if not deed.confirmed and not deed.asked:
        yield f"{deed.who} read: {turn.reply}"
    elif deed.confirmed and "⚠️" not in turn.reply:
        before, after = (s.everything(turn.now, turn.today) for s in (last.before, turn.after))
        _grant_first_try(last, before, after)
        _grant_room_found(run, before, after)
        _grant_day_called_off(last, turn, before, after)
        _grant_second_stops(run, last, before, after)
        if left := differences(before, after):
            yield "before against after: " + "; ".join(left)


def what_means_nothing_changes_nothing(run, turn):
    """Looking, empty edits, previews, refusals and unanswered questions."""
    deed = turn.deed
    if not deed:
        return
    idle = deed.kind == "nothing" or re.search(_NO_CHANGE, turn.reply)
    if (idle or (deed.asked and not deed.confirmed)) and (changes := turn.changes()):
        yield "before against after: " + "; ".join(changes)


def a_repeat_changes_nothing(run, turn):
    first = run.turns[-2] if len(run.turns) > 1 else None
    if not turn.deed or not first or not first.deed or turn.step.gesture != "tap":
        return
    same = first.step[1:3] == turn.step[1:3] and first.step.args[0] == turn.step.args[0]
    same &= first.deed.choices == turn.deed.choices  # a question may offer the same words again
    if same and first.deed.message == turn.deed.message and (changes := turn.changes()):
        yield "before against after: " + "; ".join(changes)


def a_preview_changes_no_route(run, turn):
    previews = turn.deed and turn.deed.kind in ("preview", "exclude")
    if previews and (changes := differences(turn.before.stops(), turn.after.stops())):
        yield "before against after: " + "; ".join(changes)


def a_stop_is_ticked_only_by_someone_who_means_it(run, turn):
    deed = turn.deed
    for visit in turn.ticked():
        if deed is None:
            facts = run.model.facts
            if visit.route.ends_at + facts["settle_hours",] * HOUR > turn.now:
                yield f"{visit.maker}'s stop was settled before the wait for an answer was over"
            elif (visit.state == "done") != (facts["unticked",] == "collected"):
                yield f"{visit.maker}'s stop was settled as {visit.state}, against the rule"
        elif deed.kind == "hand back" and visit.state == "missed" and visit.driver == deed.who:
            if visit.route.ends_at > turn.now:
                yield f"{visit.maker}'s stop was written off while there was time for it"
        elif deed.who not in (visit.maker, visit.driver, BOSS):
            yield f"{deed.who} ticked {visit.maker}'s stop, which is {visit.driver}'s"
        elif deed.undoes and _state_before(run, deed.undoes, visit) == visit.state:
            continue  # undoing a dispute puts back the tick that someone meant
        elif not deed.choices and deed.kind != "tick":
            yield f"{visit.maker}'s stop was ticked by “{deed.kind}”"
        elif not deed.choices and _is_early(turn.before.routes[visit.route_id], turn):
            yield f"{visit.maker}'s stop of {visit.day} was ticked long before, with no question"


def a_stop_is_lost_only_for_a_cause(run, turn):
    """One person's change costs no stop on another driver's route, unless it is about its maker."""
    if not turn.deed or turn.deed.kind == "send" or turn.solving:
        return
    who = turn.deed.who
    near = {visit.route_id for visit in turn.before.open if who in (visit.maker, visit.driver)}
    own = (v for v in turn.before.visits.values() if v.driver == who)
    about = {v.maker for v in own if v.state != turn.after.visits[v.id].state}
    for visit in () if who == BOSS else turn.taken_off():
        if visit.route_id not in near and visit.maker not in about:
            yield f"{visit.maker} came off {visit.driver}'s route"


def a_drastic_thing_is_asked_first(run, turn):
    deed = turn.deed
    if not deed or deed.choices:
        return
    sure_pin = turn.step.gesture == "pin" and turn.step.args[1] in ("plain", "live")
    first_home = sure_pin and not turn.before.facts["home", deed.who]  # as the bot asked for
    if turn.step.gesture in ("pin", "forward") and not first_home and (changes := turn.changes()):
        yield "with no question: " + "; ".join(changes)
    for visit in turn.taken_off() if deed.kind.startswith("withdraw") else ():
        if turn.before.routes[visit.route_id].under_way:
            yield f"{visit.driver}'s running route was given up with no question"


def _grant_first_try(turn, before, after):
    """Someone excluded from a plan and included since is tried for it at the next change.

    From then on they count as left out of it, like anyone else.
    """
    for maker, day in sorted(turn.before.barred):
        stock, skipped, *rest = before["queue", maker]
        placed = any(key[:3] == ("stop", maker, day) for key in after.keys() - before.keys())
        tried = placed or after["queue", maker][1] == day
        if tried and not skipped and not turn.before.facts["excluded", maker]:
            before["queue", maker] = (stock, day, *rest)


def _grant_room_found(run, before, after):
    """A maker who had been left out, and has been promised a visit since, keeps it."""
    had = {key[1:3] for key in before if key[0] == "stop"}
    for key in [key for key in after if key[0] == "stop" and key[1:3] not in had]:
        _, maker, day, _, state = key
        stock, skipped, *rest = before["queue", maker]
        if state == "open" and skipped and skipped <= day and day in run.told.promised[maker]:
            before[key] = after[key]
            if skipped == day:
                before["queue", maker] = (stock, after["queue", maker][1], *rest)


def _grant_day_called_off(done, undone, before, after):
    """A visit that the action brought is called off. Its maker moves up, as they are told."""
    for visit in undone.taken_off():
        key = ("queue", visit.maker)
        stock, skipped, *rest = before[key]
        new = visit.id not in done.before.visits
        told = any("move up each day" in m.text for m in undone.news[visit.maker])
        if new and told and not skipped and after[key][1] == visit.day:
            before[key] = (stock, visit.day, *rest)


def _grant_second_stops(run, turn, before, after):
    """What a full car left, and another route has been promised for, stays with that route."""
    full = {(v.maker, v.day): v.route_id for v in turn.before.visits.values() if v.state == "done"}
    for visit in (v for v in turn.after.open if v.id not in turn.before.visits):
        key = ("stop", visit.maker, visit.day, visit.driver, "open")
        elsewhere = full.get(key[1:3], visit.route_id) != visit.route_id
        if elsewhere and key in after and visit.day in run.told.promised[visit.maker]:
            before[key] = after[key]


def _state_before(run, deed, visit):
    before = next(turn.before for turn in run.turns if turn.deed is deed)
    return visit.id in before.visits and before.visits[visit.id].state


def _is_early(route, turn):
    return not route.under_way and route.departs_at - turn.now > 2 * HOUR


UNDOING = [undo_puts_back_what_was_there]
CHECKS = [
    what_means_nothing_changes_nothing,
    a_repeat_changes_nothing,
    a_preview_changes_no_route,
    a_stop_is_ticked_only_by_someone_who_means_it,
    a_stop_is_lost_only_for_a_cause,
    a_drastic_thing_is_asked_first,
]
