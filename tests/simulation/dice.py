"""Chance, and what the person about to act can see."""

import copy
from random import Random

from tests.simulation.story import DAY, day_of
from tests.simulation.town import labels

# They open a prompt, which would make the next message mean something else.
_PROMPTS = ("Different amount", "Write a message", "Reply", "Running late", "Set where", "Invite")


def tappable(message):
    return [label for label in labels(message) if not label.startswith(_PROMPTS)]


class Dice:
    def __init__(self, seed, run):
        self._random, self._run = Random(seed), run
        self.facts = run.model.facts
        self.who, self.today = None, run.story.first_day

    def __getattr__(self, name):
        return getattr(self.__dict__.get("_random"), name)

    def as_of(self, step):
        """For an edit, in which "tomorrow" counts from the message's own date."""
        then = copy.copy(self)
        own = (s for s in self._run.story.steps if s.who == step.who and s.gesture == "say")
        then.today = day_of(step.at) if step in own else self.today
        return then

    def day(self):
        return self.today + self.choice([0, 1, 1, 1, 1, 2]) * DAY

    def name(self, day):
        near = {self.today: "today", self.today + DAY: "tomorrow"}
        return self.choice([near.get(day, f"{day:%A}"), f"{day.day} {day:%b}"])

    def own_message(self, *kinds):
        """One of the last that they typed."""
        steps = [s for s in self._run.story.steps if s.who == self.who and s.gesture == "say"]
        steps = [s for s in steps if not kinds or s.means[0] in kinds]
        if not steps:
            return None
        # An edit names its message by the text, and so reaches the newest that has it.
        step = self.choice(steps[-3:])
        own = (s for s in reversed(self._run.story.steps) if s.who == self.who)
        written = (s for s in own if s.gesture in ("say", "edit") and s.args != step.args * 2)
        newest = next(s for s in written if s.args[-1] == step.args[-1])
        return newest if newest.gesture == "say" else None

    def button(self, among=0):
        """From one of their last few messages with buttons, or from any."""
        inbox = self._run.town.inbox[self.who]
        found = [
            (message, label)
            for message in [m for m in inbox if labels(m)][-among:]
            for label in tappable(message)
        ]
        return self.tap(*self.choice(found)) if found else None

    def tap(self, message, label):
        newer = self._run.town.with_button(self.who, label).index(message)
        return "tap", (label, newer), ("nothing",)
