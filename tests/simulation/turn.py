"""One step or one passing of time, with the state on either side of it."""

from dataclasses import dataclass
from datetime import datetime

from tests.simulation.facts import differences
from tests.simulation.model import Deed
from tests.simulation.stored import Stored
from tests.simulation.story import Step, day_of


@dataclass
class Turn:
    now: datetime
    step: Step | None
    before: Stored
    after: Stored
    news: dict  # name: the messages that they got
    solving: bool  # a solve is held up, so the routes may lag behind the facts
    deed: Deed | None = None

    @property
    def today(self):
        return day_of(self.now)

    @property
    def reply(self):
        return "\n".join(m.text for m in self.news[self.deed.who]) if self.deed else ""

    def changes(self, since=None):
        states = (since or self.before, self.after)
        return differences(*(state.everything(self.now, self.today) for state in states))

    def live(self):
        """Open stops on routes whose time is not up."""
        return [visit for visit in self.after.open if visit.route.ends_at > self.now]

    def ticked(self):
        return self._became("done", "missed")

    def taken_off(self):
        return self._became("cancelled", "released")

    def _became(self, *states):
        now = (self.after.visits[visit.id] for visit in self.before.open)
        return [visit for visit in now if visit.state in states]
