"""Makes up a week while it is played, so that people react to what is on their phones."""

from datetime import date, timedelta
from random import Random

from tests.simulation import actions
from tests.simulation.actions import ACTIONS, ON_THE_ROAD
from tests.simulation.dice import Dice, tappable
from tests.simulation.plain_talk import PLAIN_TALK
from tests.simulation.story import DAY, HOUR, MINUTE, Step, day_of, days, moment
from tests.simulation.town import BOT, CUTOFF, DRIVERS, MAKERS, PEOPLE, is_question, labels

# Weeks with Christmas, a new year, the clocks going forward, and the clocks going back.
_FIRST_DAYS = [date(2026, 12, 20), date(2026, 12, 28), date(2027, 3, 25), date(2027, 10, 28)]
_PAUSE = timedelta(seconds=10)


def first_day(seed):
    return _FIRST_DAYS[seed % len(_FIRST_DAYS)] + Random(seed).randint(-2, 1) * DAY


class Week:
    def __init__(self, seed, run, busy=1):
        """`busy` multiplies what people do out of turn, and favours rare actions and undo."""
        self.run, self.dice, self.busy = run, Dice(seed, run), busy
        # Leaving some actions out of each week lets the rest meet more often.
        share = self.dice.choice([0.3, 0.6, 0.9])
        rows = (ACTIONS | PLAIN_TALK).values()
        self.actions = [row for row in rows if self.dice.random() < share]
        self.actions += [ACTIONS["report"], ACTIONS["tick"]]
        self.silent = []
        # How often people undo at once.
        self.regret = self.dice.choice([0.07, 0.07, 0.3]) ** (1 / busy**0.5)

    def play(self):
        first = self.run.story.first_day
        for day in days(first, first + 6 * DAY):
            if self.dice.random() < 0.4:
                self.silent = self.dice.sample(PEOPLE, self.dice.choice([0, 1, 2, 4]))
            self._afternoon(day)
            self._evening(day)
            self._morning(day + DAY)
        self._wait(moment(first + 7 * DAY, CUTOFF + 5))

    def _afternoon(self, day):
        d = self.dice
        self._wait(moment(day, d.randint(13 * 60, 19 * 60)))
        for name in MAKERS:
            if not self.run.stored.stock[name] and d.random() < 0.7:
                self._act([name], actions.report)
        for name in DRIVERS:
            if not d.facts.shifts(name, day + DAY) and d.random() < 0.5 ** (1 / self.busy):
                self._act([name], lambda d: actions.offer(d, day=day + DAY))
        self._anything(d.randint(0, 2))

    def _evening(self, day):
        d = self.dice
        if d.random() < 0.5:
            self._wait(moment(day, CUTOFF) - 2 * _PAUSE)
            self._act([BOT], ACTIONS["slow solve"][2])
            self._anything(d.randint(1, 3))
        late = d.choice([d.randint(CUTOFF + 5, 23 * 60), 24 * 60 - 0.5, d.randint(1440, 1680)])
        self._wait(moment(day, late))
        self._anything(d.randint(1, 3))

    def _morning(self, day):
        d = self.dice
        starts = [v.route.departs_at for v in self.run.stored.open if v.day == day]
        at = min([*starts, moment(day, 10 * 60)]) + d.randint(-20, 15) * MINUTE
        for _ in range(2):
            self._wait(at)
            if d.random() < 0.7:
                self._act(ON_THE_ROAD, ACTIONS[d.choice(["go", "tick", "tick"])][2])
            self._anything(d.randint(0, 2))
            at += d.random() * 1.5 * HOUR / self.busy // MINUTE * MINUTE

    def _anything(self, count):
        for _ in range(count * self.busy):
            rows = [row for row in self.actions if self._able(row[0])]
            weights = [weight ** (1 / self.busy) for _, weight, _ in rows]
            if rows:
                who, _, make = self.dice.choices(rows, weights)[0]
                self._act(who, make)

    def _able(self, who):
        if who == ON_THE_ROAD:
            who = [visit.driver for visit in self.run.stored.open]
        return [name for name in who if name not in self.silent]

    def _act(self, who, make):
        d = self.dice
        if not (able := self._able(who)):
            return
        d.who, d.today = d.choice(able), day_of(self._next)
        made = make(d)
        while made:
            seen = len(self.run.town.inbox.get(d.who, ()))
            tapped = made[0] == "tap" and self.run.town.with_button(d.who, made[1][0])[made[1][1]]
            self.run.play(Step(self._next, d.who, *made))
            made = d.who != BOT and self._reaction(self.run.town.inbox[d.who][seen:], tapped)

    def _reaction(self, replies, tapped):
        """A double tap, an answer, second thoughts, or nothing."""
        d, chance = self.dice, self.dice.random()
        if tapped and d.random() < 0.2:
            return d.tap(tapped, self.run.story.steps[-1].args[0])
        for message in replies:
            if is_question(message) and chance < 0.75:
                choices = tappable(message)
                return d.tap(message, d.choice([choices[0], *choices]))
            if "never ticked off" in message.text and labels(message) and chance < 0.6:
                return d.tap(message, d.choice(labels(message)))
            if "↩️ Undo" in labels(message) and chance < 0.06:
                return d.tap(message, "↩️ Undo")
        return actions.say("/undo", "undo") if chance > 1 - self.regret else None

    @property
    def _next(self):
        steps = self.run.story.steps
        return max(self.run.now, steps[-1].at if steps else self.run.now) + _PAUSE

    def _wait(self, until):
        if until > self.run.now:
            self.run.play(Step(until, BOT, "wait"))
