"""A maker with stock and a home is in the next plan's input, or knows why not."""

from collections import Counter

from tests.simulation.story import DAY, moment
from tests.simulation.town import CUTOFF, DRIVERS, MAKERS

# Minutes: about twice what any one stop in this town takes.
_AMPLE = {"car": 90, "bicycle": 140, "foot": 300}


def the_cutoff_plans_all_that_waits(run, turn):
    since = _since_cutoff(run, turn)
    if turn is not next((t for t in since if not t.solving), None):
        return
    day, stored = since[0].today + DAY, turn.after
    plans = [plan for plan in stored.plans if plan.day == day]
    loads = Counter()
    for plan in plans:
        loads |= Counter({name: s.get("load", 0) for name, s in stored.inputs(plan).items()})
    drivers = [name for name in DRIVERS if _drives(since, name, day)]
    for name, waiting in _waiting(since, day).items():
        # A stop that was promised during the solve counts as one from before it.
        stops = {v.id: v for v in (*turn.live(), *since[0].before.open)}.values()
        elsewhere = [v for v in stops if v.maker == name and v.day != day]
        # What was collected during the solve is gone, though a new report may have replaced it.
        gone = any(v.route.ends_at > turn.now or stored.visits[v.id].collected for v in elsewhere)
        if name in run.told.held_back or gone:
            waiting -= sum((Counter(v.planned) for v in elsewhere), Counter())
        # A stop of that date may have been ticked off early. Only a full car calls for another.
        own = (v for v in stored.visits.values() if (v.maker, v.day) == (name, day))
        ticked = [v for v in own if v.state in ("done", "missed")]
        if loads[name] < waiting.total() and all(v.filled for v in ticked):
            yield f"{name} has {dict(waiting)}, and the plan for {day} was given {loads[name]}"
        heard = day in run.told.promised[name] or day in run.told.refused[name]
        heard |= any(v.id in run.told.ticks for v in ticked) and run.told.awaits.get(name) != day
        # A tick undone during the solve holds them back, and the question about it says so.
        overdue = {v.id for v in stored.open if v.maker == name and v.route.ends_at <= turn.now}
        heard |= name in run.told.held_back and bool(overdue - {v.id for v in elsewhere})
        if waiting and not heard and (drivers or run.told.awaits.get(name) == day):
            yield f"{name} heard nothing of {day}"


def nobody_waits_while_a_driver_is_idle(run, turn):
    if turn.solving or not (since := _since_cutoff(run, turn)):
        return
    day, facts, stored = since[0].today + DAY, run.model.facts, turn.after
    visits = [v for v in stored.visits.values() if v.day == day]
    busy = {v.maker for v in visits if v.state in ("done", "missed")}
    busy |= {v.maker for t in (since[0], turn) for v in t.before.open if v.day != day}
    busy |= {v.maker for v in stored.open}
    idle = [
        (driver, start, ample)
        for driver in DRIVERS
        if _drives(since, driver, day) and all(v.driver != driver for v in visits)
        if not any(t.after.facts["capacity", driver] for t in since)
        for start, end in facts.shifts(driver, day)
        if end - start >= (ample := _AMPLE[stored.people[driver].mode])
        and moment(day, start) > turn.now
    ]
    for name in _waiting(since, day):
        for driver, start, ample in () if name in busy or stored.people[name].pinned_to else idle:
            if any(a <= start and start + ample <= b for a, b in facts.hours(name, day)):
                yield f"{name} has no stop on {day}, though {driver} is free"


def _since_cutoff(run, turn):
    """The turns from the last cutoff on."""
    cutoff = moment(turn.today, CUTOFF)
    cutoff = cutoff if cutoff <= turn.now else moment(turn.today - DAY, CUTOFF)
    return [t for t in run.turns if t.now >= cutoff] if run.turns[0].now < cutoff else []


def _waiting(since, day):
    """What makers have had all along, of those who could be visited all along."""
    states = [since[0].before, *(turn.after for turn in since)]
    found = {}
    for name in MAKERS:
        if all(_can_be_visited(state.facts, name, day) for state in states):
            found[name] = Counter(states[0].stock[name])
            for state in states:
                found[name] &= Counter(state.stock[name])
    return {name: counts for name, counts in found.items() if counts}


def _can_be_visited(facts, name, day):
    return facts["home", name] and facts.is_in(name, day) and not facts["excluded", name]


def _drives(since, name, day):
    excluded = any(turn.after.facts["excluded", name] for turn in since)
    return not excluded and since[-1].after.facts.shifts(name, day)


CHECKS = [the_cutoff_plans_all_that_waits, nobody_waits_while_a_driver_is_idle]
