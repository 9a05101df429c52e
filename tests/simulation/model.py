"""What people said and had confirmed. It knows the bot only by its replies."""

import re
from dataclasses import dataclass, field, replace
from types import SimpleNamespace

from tests.simulation import meanings, reading
from tests.simulation.facts import Facts
from tests.simulation.ledger import Figure, Ledger
from tests.simulation.meanings import MEANINGS
from tests.simulation.stored import ON_A_ROUTE
from tests.simulation.town import DESTINATIONS, HOMES, SETTINGS, is_answer, is_question, labels


@dataclass
class Deed:
    """One thing that someone asked for, and what came of it."""

    who: str
    means: tuple
    message: int  # the one that they sent, edited or tapped
    choices: tuple = ()  # their answers, if they were asked first
    corrects: "Deed | None" = None
    undoes: "Deed | None" = None
    asked: bool = False
    confirmed: bool = False
    undone: bool = False
    counts: bool = False  # as the last thing done, for /undo
    replies: list = field(default_factory=list)
    changed: dict = field(default_factory=dict)  # facts, each before and after
    figure: Figure | None = None
    corrected: Figure | None = None  # as it was before this edit

    @property
    def kind(self):
        return self.means[0]


class Model:
    def __init__(self):
        self.facts = Facts({("home", name): homes[0] for name, homes in HOMES.items()})
        self.facts |= {(name,): value for name, value in SETTINGS.items()}
        self.facts["destination",] = DESTINATIONS[0]
        self.ledger = Ledger()
        self.deeds = [
            Deed(name, ("home",), 0, counts=True, changed={("home", name): (None, homes[0])})
            for name, homes in HOMES.items()
        ]

    def follow(self, turn, message, inbox):
        """Returns the deed that the turn's step was."""
        deed = self._intended(turn, message, inbox)
        replies = turn.news[deed.who]
        deed.replies = [m.id for m in replies]
        # The offer to drop stops comes on a card, and holds nothing up.
        questions = [m for m in replies if is_question(m) and "Without stop" not in m.text]
        deed.asked = bool(questions)
        pattern = MEANINGS[deed.kind].confirmed_by
        said = [m.text for m in replies if m not in questions]
        if reply := next((text for text in said if re.search(pattern, text)), None):
            deed.confirmed = True
            self._apply(deed, reply, turn)
        elif deed.undoes and any("cannot be taken back" in text for text in said):
            deed.undoes.undone = True
        deed.counts = deed.kind != "undo" and _is_an_action(deed, turn)
        self.deeds.append(deed)
        return deed

    def _intended(self, turn, message, inbox):
        step = turn.step
        own = [deed for deed in reversed(self.deeds) if deed.who == step.who]
        deed = Deed(step.who, step.means, message)
        if step.gesture == "edit":
            earlier = (d for d in own if d.message == message and d.confirmed and d.counts)
            deed.corrects = next((d for d in earlier if d.figure or not d.undone), None)
        elif step.gesture == "tap":
            label, tapped = step.args[0], next(m for m in inbox if m.id == message)
            cause = next((d for d in own if message in d.replies), None)
            deed.means = meanings.of_button(step.who, label, tapped.text, turn.today)
            if label == "Both":
                span = reading.dates(labels(tapped)[0], turn.today)
                deed.means = ("away and off", span[0], span[-1]) if span else deed.means
            if deed.kind == "undo":
                deed.undoes = cause.undoes if cause and cause.kind == "undo" else cause
            elif is_answer(tapped, label) and label != "Cancel":
                deed.choices = (*(cause.choices if cause else ()), label)
                deed.message = cause.message if cause else message  # which an edit corrects
                if cause and deed.kind == "nothing":
                    deed.means, deed.corrects = cause.means, cause.corrects
                    deed.means = (
                        ("tick",) if cause.kind == "tick" and "No," in label else deed.means
                    )
        elif deed.kind == "undo":
            deed.undoes = next((d for d in own if d.counts and not d.undone), None)
        return deed

    def _apply(self, deed, reply, turn):
        if deed.kind == "report":
            return self._report(deed, reply)
        before = dict(self.facts)
        if deed.undoes or deed.corrects:
            self._take_back(deed.undoes or deed.corrects)
        if deed.undoes and deed.undoes.corrects and not deed.undoes.figure:
            deed.undoes.corrects.undone = False
        own = [route for route in turn.before.routes.values() if route.driver == deed.who]
        moved = (r.day for r in own if r.departs_at != turn.after.routes[r.id].departs_at)
        on_routes = [v for v in turn.before.visits.values() if v.state in ON_A_ROUTE]
        said = SimpleNamespace(
            who=deed.who,
            choices=deed.choices,
            tapped=turn.step.gesture == "tap" and not deed.choices,
            reply=reply,
            dates=reading.dates(reply, turn.today),
            today=turn.today,
            facts=self.facts,
            route_days={v.day for v in on_routes if v.driver == deed.who},
            visit_days=[v.day for v in turn.before.open if v.maker == deed.who],
            retimed=next(moved, None),
        )
        self.facts.update(MEANINGS[deed.kind].changes(said, *deed.means[1:]))
        changes = ((key, before.get(key), value) for key, value in self.facts.items())
        deed.changed = {key: (was, now) for key, was, now in changes if was != now}
        return None

    def _report(self, deed, reply):
        _, maker, counts, adds = deed.means
        if since := re.search("Since I asked.*", reply):
            taken = reading.amounts(since[0])
            counts = {item: max(0, count - taken.get(item, 0)) for item, count in counts.items()}
        if deed.corrects and deed.corrects.figure:
            deed.figure, deed.corrected = deed.corrects.figure, replace(deed.corrects.figure)
            deed.figure.counts, deed.figure.adds, deed.figure.stands = counts, adds, True
        else:
            deed.figure = self.ledger.report(maker, counts, adds)

    def _take_back(self, deed):
        if deed.undone:
            return
        deed.undone = True
        for key, (was, now) in deed.changed.items():
            if key[0] in ("dated", "series"):  # other shifts of that day may have come since
                others = set(self.facts.get(key) or ()) - set(now or ())
                kept = set(self.facts.get(key) or ()) & set(was or ())
                was = tuple(others | kept | set(was or ()) - set(now or ()))
            self.facts[key] = was
        if deed.corrected:
            vars(deed.figure).update(vars(deed.corrected))
        elif deed.figure:
            deed.figure.stands = False


def _is_an_action(deed, turn):
    replies = [m for m in turn.news[deed.who] if not m.text.startswith("Take back")]
    if any("↩️ Undo" in labels(m) for m in replies):
        return True
    if turn.after.last_action.get(deed.who) != turn.before.last_action.get(deed.who):
        return True
    if deed.kind == "send":
        return not any(re.search("no preview|already been sent|is old", m.text) for m in replies)
    if deed.kind == "message":
        return deed.confirmed
    return deed.kind == "other" and (
        turn.before.marks(deed.who) != turn.after.marks(deed.who) or bool(turn.changes())
    )
