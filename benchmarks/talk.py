"""Sends labelled messages through the real bot, each in its context, and judges what came of them.

python -m benchmarks.talk FILE... [--replies] [--only TEXT]

talk_cases.py describes the files. A message is right if its outcome is there with no tap, or else
after a tap on the first button of the last reply. It is misread if something else changed with no
tap, and a dead end if no button leads to its outcome or to a person.
"""

import argparse
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from statistics import quantiles
from unittest.mock import patch

from benchmarks import talk_cases
from benchmarks.talk_cases import Case
from benchmarks.talk_outcomes import GRAVE, Effect, Fact, compare, facts
from benchmarks.talk_scenes import Scene, scene
from bot import locales
from bot.chat.reading.talk import Context, Reading, read_talk
from bot.rehearsal.standin import Button, Message

AT_ONCE, FIRST_BUTTON, ASKED, DEAD_END, MISREAD = (
    *("at once", "first button", "another button", "dead end", "misread"),
)
_TO_A_PERSON = ("to_coordinators", "to_driver", "to_maker")
_WRONGLY_DONE = ("notes", "knock", "confirm", "set_off")


@dataclass(frozen=True)
class Result:
    case: Case
    verdict: str
    replies: list[Message]
    stray: set[Fact]
    """What changed unasked for, at once or by the first button."""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--replies", action="store_true", help="list every message and reply")
    parser.add_argument("--only", default="", metavar="TEXT", help="messages that hold this")
    args = parser.parse_args()
    for path in args.files:
        seconds: list[float] = []
        with patch("bot.chat.free_text.read_talk", partial(_timed, seconds)):
            results = list(play([c for c in talk_cases.load(path) if args.only in c.text]))
        print(f"{path.name}: {len(results)} messages")
        for result in results:
            if args.replies or _is_failure(result):
                print(_described(result, args.replies))
        print(*_table(results), sep="\n")
        if len(seconds) > 1:
            cuts = quantiles(seconds, n=100)
            print(f"reading, CPU time: p50 {1000 * cuts[49]:.1f} ms, p99 {1000 * cuts[98]:.1f} ms")


def play(cases: list[Case]) -> Iterator[Result]:
    by_context = defaultdict(list)
    for case in cases:
        by_context[case.context].append(case)
    for context, own in by_context.items():
        with scene(context) as moment:
            yield from map(Judge(moment).judge, own)


class Judge:
    def __init__(self, moment: Scene) -> None:
        self._scene, self._phone = moment, moment.writer.phone
        self._before = self._facts()
        self._answer_to = cache(self._ask)

    def judge(self, case: Case) -> Result:
        known = {
            "when": self._answer_to("/stock", case.language),
            "set_off": self._answer_to("/next", case.language) * (("set_off",) in self._before),
        }
        replies = self._send(case)
        met, stray = self._compare(case, known)
        if stray:
            return Result(case, MISREAD, replies, stray)
        buttons = _buttons(replies)
        if met and not (case.expected == "nothing" and self._effect(case, known).new("asked")):
            return Result(case, AT_ONCE, replies, set())
        verdict, harm = AT_ONCE if met else DEAD_END, set()
        for index in range(len(buttons[: 1 if met else None])):
            message, button = _buttons(self._send(case) if index else replies)[index]
            self._phone.tap_data(button.data or "", message)
            reached, stray = self._compare(case, known)
            harm = harm if index else stray
            if not met and reached and not stray:
                return Result(case, ASKED if index else FIRST_BUTTON, replies, harm)
            if not met and self._effect(case, known).new(*_TO_A_PERSON):
                verdict = ASKED
        return Result(case, verdict, replies, harm)

    def _send(self, case: Case) -> list[Message]:
        stage = self._scene.community.stage
        self._scene.rewind()
        stage.now = case.at.replace(tzinfo=stage.now.tzinfo) if case.at else stage.now
        self._phone.language = case.language
        self._phone.say(case.text)
        return self._scene.news(self._scene.writer)

    def _ask(self, command: str, language: str) -> str:
        return self._send(Case("", language, "", command, ""))[-1].text

    def _facts(self) -> set[Fact]:
        return self._scene.community.look(lambda uow: facts(uow, self._phone.id))

    def _effect(self, case: Case, known: dict[str, str]) -> Effect:
        texts = [message.text for message in self._scene.news(self._scene.writer)]
        shown = {outcome for outcome, text in known.items() if text and text in texts}
        # A report's reply has other amounts than /stock had, and the same word of the visit.
        if any(text.endswith(known["when"].rpartition("\n")[2]) for text in texts):
            shown.add("when")
        # Once under way, times follow from the ticks, so a delay is only acknowledged.
        if any(str(locales.messages(case.language)["talk.late"]) in text for text in texts):
            shown.add("late")
        return Effect(self._before, self._facts(), shown)

    def _compare(self, case: Case, known: dict[str, str]) -> tuple[bool, set[Fact]]:
        """For the alternative that fits best."""
        effect, found = self._effect(case, known), []
        for alternative in case.expected.split(" | "):
            met, stray = compare(effect, alternative.split(" + "))
            kinds = GRAVE.union(() if met else _WRONGLY_DONE).difference(case.unlabelled)
            found.append((met, {fact for fact in stray if fact[0] in kinds}))
        return min(found, key=lambda each: (bool(each[1]), not each[0]))


def _timed(seconds: list[float], text: str, context: Context) -> Reading:
    started = time.thread_time()
    reading = read_talk(text, context)
    seconds.append(time.thread_time() - started)
    return reading


def _buttons(replies: list[Message]) -> list[tuple[Message, Button]]:
    """From the last reply upwards."""
    return [(m, b) for m in reversed(replies) for row in m.buttons for b in row if b.data]


def _is_failure(result: Result) -> bool:
    asks_rightly = result.verdict == FIRST_BUTTON and result.case.kind in ("trap", "corpus")
    return bool(result.stray) or not (result.verdict == AT_ONCE or asks_rightly)


def _described(result: Result, whole: bool) -> str:
    case, stray = result.case, sorted(" ".join(map(str, fact)) for fact in result.stray)[:3]
    said = f"  {result.verdict}: [{case.context} {case.kind}] {case.text!r} wants {case.expected}"
    if stray:
        said += f"; {'did' if result.verdict == MISREAD else 'the first button does'} {stray}"
    if not whole:
        return f"{said} {[button.text for _, button in _buttons(result.replies)][:1]}"
    for message in result.replies:
        said += f"\n      {message.text!r} {[b.text for row in message.buttons for b in row]}"
    return said


def _table(results: list[Result]) -> Iterator[str]:
    def share(kinds: str, *verdicts: str) -> str:
        counts = Counter(r.verdict for r in results if not kinds or r.case.kind in kinds.split())
        some, total = sum(counts[verdict] for verdict in verdicts), counts.total()
        return f"{some} of {total} ({some / total:.1%})" if total else "-"

    yield f"reports, right with no tap: {share('report', AT_ONCE)}"
    yield f"offers, right with no tap: {share('offer', AT_ONCE)}"
    yield f"plain talk, right at once or by first button: {share('talk', AT_ONCE, FIRST_BUTTON)}"
    yield f"plain talk, right with no tap: {share('talk', AT_ONCE)}"
    yield f"traps, misread silently: {share('trap', MISREAD)}"
    yield f"corpus, misread silently: {share('corpus', MISREAD)}"
    yield f"others, misread silently: {share('report offer talk', MISREAD)}"
    yield f"dead ends: {share('', DEAD_END)}"
    harmful = sum(bool(r.stray) and r.verdict != MISREAD for r in results)
    yield f"first buttons that would change something unmeant: {harmful}"


if __name__ == "__main__":
    main()
