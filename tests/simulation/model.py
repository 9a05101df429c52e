"""What people said and had confirmed. It knows the bot only by its replies."""

import re
from dataclasses import dataclass, field
from types import SimpleNamespace

from tests.simulation import meanings, reading
from tests.simulation.facts import Facts
from tests.simulation.ledger import Figure, Ledger
from tests.simulation.meanings import MEANINGS
from tests.simulation.town import DESTINATIONS, HOMES, is_question, labels


@dataclass
class Deed:
    """One thing that someone asked for, and what came of it."""

    who: str
    means: tuple
    message: int  # the one that they sent, edited or tapped
    choice: str = ""  # their answer, if they were asked first
    corrects: "Deed | None" = None
    undoes: "Deed | None" = None
    asked: bool = False
    confirmed: bool = False
    undone: bool = False
    counts: bool = False  # as the last thing done, for /undo
    replies: list = field(default_factory=list)
    replaced: dict = field(default_factory=dict)
    figure: Figure | None = None

    @property
    def kind(self):
        return self.means[0]


class Model:
    def __init__(self):
        self.facts = Facts({("home", name): homes[0] for name, homes in HOMES.items()})
        self.facts["destination",] = DESTINATIONS[0]
        self.ledger = Ledger()
        self.deeds = []

    def follow(self, turn, message, inbox):
        """Returns the deed that the turn's step was."""
        deed = self._intended(turn, message, inbox)
        replies = turn.news[deed.who]
        deed.replies = [m.id for m in replies]
        deed.asked = any(map(is_question, replies))
        pattern = MEANINGS[deed.kind].confirmed_by
        said = [m.text for m in replies if not is_question(m) or deed.kind in ("tick", "undo")]
        if reply := next((text for text in said if re.search(pattern, text)), None):
            deed.confirmed = True
            self._apply(deed, reply, turn)
        undoable = any("Undo" in label for m in replies for label in labels(m))
        deed.counts = deed.kind != "undo" and (undoable or bool(turn.changes()))
        self.deeds.append(deed)
        return deed

    def _intended(self, turn, message, inbox):
        step = turn.step
        own = [deed for deed in reversed(self.deeds) if deed.who == step.who]
        deed = Deed(step.who, step.means, message)
        if step.gesture == "edit":
            earlier = (d for d in own if d.message == message and d.confirmed and not d.undone)
            deed.corrects = next(earlier, None)
        elif step.gesture == "tap":
            label, tapped = step.args[0], next(m for m in inbox if m.id == message)
            cause = next((d for d in own if message in d.replies), None)
            deed.means = meanings.of_button(label, tapped.text, turn.today)
            if deed.kind == "undo":
                deed.undoes = cause
            elif is_question(tapped) and label != "Cancel":
                deed.choice = label
                if cause and deed.kind == "nothing":
                    deed.means, deed.message = cause.means, cause.message
                    deed.corrects = cause.corrects
        elif deed.kind == "undo":
            deed.undoes = next((d for d in own if d.counts and not d.undone), None)
        return deed

    def _apply(self, deed, reply, turn):
        if deed.kind == "report":
            return self._report(deed)
        if deed.undoes or (deed.corrects and deed.kind == "offer"):
            self._take_back(deed.undoes or deed.corrects)
        said = SimpleNamespace(
            who=deed.who,
            choice=deed.choice,
            reply=reply,
            dates=reading.dates(reply, turn.today),
            today=turn.today,
            facts=self.facts,
            route_days={v.day for v in turn.before.open if v.driver == deed.who},
        )
        changes = MEANINGS[deed.kind].changes(said, *deed.means[1:])
        deed.replaced = {key: self.facts.get(key) for key in changes}
        return self.facts.update(changes)

    def _report(self, deed):
        _, maker, counts, adds = deed.means
        if deed.corrects and deed.corrects.figure:
            deed.figure = deed.corrects.figure
            deed.figure.counts, deed.figure.adds = counts, adds
            deed.corrects.undone = True
        else:
            deed.figure = self.ledger.report(maker, counts, adds)

    def _take_back(self, deed):
        if not deed.undone:
            self.facts.update(deed.replaced)
            if deed.figure:
                deed.figure.stands = False
        deed.undone = True
