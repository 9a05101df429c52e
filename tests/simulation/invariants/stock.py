"""Reported = waiting + on board + delivered + withdrawn. No figure vanishes unsaid."""

import re
from collections import Counter

from tests.simulation import reading
from tests.simulation.stored import item_name
from tests.simulation.story import HOUR
from tests.simulation.town import MAKERS


def what_was_reported_is_waiting_or_collected(run, turn):
    for name in MAKERS:
        if (due := run.model.ledger.waiting(name)) != turn.after.stock[name]:
            yield f"{name} should have {due}, and has {turn.after.stock[name]}"


def what_was_delivered_is_at_the_centres(run, turn):
    visits = turn.after.visits.values()
    delivered = sum((Counter(v.collected) for v in visits if v.delivered), Counter())
    if delivered != Counter(turn.after.at_centres):
        yield f"{dict(delivered)} was delivered, and the centres have {turn.after.at_centres}"


def the_ledger_adds_up_to_the_stock(run, turn):
    for name in MAKERS:
        stock = Counter()
        for entry in turn.after.entries:
            if entry.person_id == turn.after.people[name].id and not entry.undone:
                for key, count, adds in entry.changes:
                    stock[item_name(key)] = max(0, count + adds * stock[item_name(key)])
        if +stock != Counter(turn.after.stock[name]):
            yield f"{name}'s entries give {dict(+stock)}, not {turn.after.stock[name]}"


def a_tick_takes_what_was_said(run, turn):
    named = turn.deed.means[1] if turn.deed and turn.deed.means[:-1] == ("tick",) else None
    for visit in turn.ticked():
        said = re.search(f"{visit.maker}: collected (.*)", turn.reply)
        if said and reading.amounts(said[1]) != visit.collected:
            yield f"“{said[0]}”, but {visit.collected} is stored"
        if named and visit.collected != named:
            yield f"{named} was named at {visit.maker}'s, but {visit.collected} is stored"
        if not named and Counter(visit.collected) - Counter(turn.before.stock[visit.maker]):
            yield f"{visit.collected} was taken from {visit.maker}, who never had that much"


def a_new_total_is_not_mixed_up_with_an_unticked_stop(run, turn):
    """Or else a late tick would take the new figure for the old."""
    deed = turn.deed
    if not deed or deed.kind != "report" or not deed.confirmed or deed.choices or deed.corrects:
        return
    _, maker, counts, adds = deed.means
    for visit in turn.before.open:
        at_stake = counts.keys() & visit.planned.keys() & turn.before.stock[maker].keys()
        if visit.maker == maker and at_stake and not adds and visit.route.departs_at < turn.now:
            yield f"nobody was asked whether {visit.driver} had been to {maker}"


def unticked_stops_are_settled_in_the_time_set(run, turn):
    """By the bot's next round."""
    wait = run.model.facts["settle_hours",] * HOUR
    for visit in () if turn.step else turn.after.open:
        if visit.route.ends_at + wait < turn.now:
            yield f"{visit.maker}'s stop of {visit.day} is still open"


CHECKS = [
    what_was_reported_is_waiting_or_collected,
    what_was_delivered_is_at_the_centres,
    the_ledger_adds_up_to_the_stock,
    a_tick_takes_what_was_said,
    a_new_total_is_not_mixed_up_with_an_unticked_stop,
    unticked_stops_are_settled_in_the_time_set,
]
