"""Plays a seed's week, and turns a failure into a short story."""

from typing import NamedTuple

from tests.simulation.runner import Broken, running
from tests.simulation.shrinking import shrink
from tests.simulation.story import Story
from tests.simulation.week import Week, first_day


class Result(NamedTuple):
    story: Story
    invariant: int | None = None
    check: str = ""
    detail: str = ""
    last: str = ""  # what the last step meant
    chats: str = ""

    def __str__(self):
        return f"{self.story}\n=> {self.detail or 'No invariant is broken.'}"


def play(seed, busy=1):
    return _result(first_day(seed), lambda run: Week(seed, run, busy).play())


def replay(story):
    return _result(story.first_day, lambda run: [run.play(step) for step in story.steps])


def shorten(failure):
    best = failure

    def fails(steps):
        nonlocal best
        result = replay(failure.story._replace(steps=steps))
        best = result if result.check == failure.check else best
        return result is best

    shrink(failure.story.steps, fails, group=lambda step: step.who)
    return best


def _result(day, act):
    with running(day) as run:
        try:
            act(run)
        except Broken as broken:
            deed = run.turns[-1].deed if run.turns else None
            last = deed.kind if deed else "time"
            return Result(run.story, broken.invariant, broken.check, str(broken), last, _chats(run))
        return Result(run.story, chats=_chats(run))


def _chats(run):
    lines = []
    for turn in run.turns:
        if turn.step or any(turn.news.values()):
            lines.append(str(turn.step or f"{turn.now:%a %d %b %H:%M:%S} UTC"))
        for name, messages in turn.news.items():
            for message in messages:
                text = str(message).removeprefix("bot:").replace("\n\n", "\n")
                lines.append(f"    to {name}:" + text.replace("\n", "\n        "))
    return "\n".join(lines)
