"""Plays steps through the real bot, and checks every invariant after each."""

import logging
from contextlib import contextmanager

from tests.simulation.invariants import CHECKS
from tests.simulation.model import Model
from tests.simulation.stage import GatedStage
from tests.simulation.stored import Stored
from tests.simulation.story import DAY, MINUTE, Story, day_of, moment
from tests.simulation.told import Told
from tests.simulation.town import BOT, CUTOFF, Town
from tests.simulation.turn import Turn


class Broken(Exception):
    def __init__(self, invariant, check, detail):
        super().__init__(f"Invariant {invariant}, {check.replace('_', ' ')}: {detail}")
        self.invariant, self.check = invariant, check


class Run(logging.Handler):
    def __init__(self, stage, first_day):
        super().__init__(logging.ERROR)
        self.stage, self.town = stage, Town(stage)
        self.model, self.told = Model(), Told()
        self.story = Story(first_day, [])
        self.turns, self.errors = [], []
        self.now = moment(first_day, 12 * 60)
        self._slow_until = None
        self.town.found()
        self.stored = Stored(stage.sql, first_day)

    def emit(self, record):
        self.errors.append(self.format(record))

    def play(self, step):
        self.story.steps.append(step)
        self.pass_time(step.at)
        if step.who != BOT:
            if message := self.town.do(step):
                self._look(step, message)
        elif step.gesture == "slow":
            self.stage.worker.slow, self._slow_until = True, step.at + 3 * MINUTE
        elif step.gesture == "restart":
            self.stage.stop()
            self.stage.start()
            self._jump(step.at)

    def pass_time(self, until):
        """Stops at each cutoff, and where a slow solve ends."""
        while self.now < until:
            today = day_of(self.now)
            marks = (moment(today, CUTOFF), moment(today + DAY, CUTOFF), self._slow_until, until)
            at = min(mark for mark in marks if mark and mark > self.now)
            if at == self._slow_until:
                self.stage.worker.slow = False
            # The bot's own round comes twice a minute.
            if at in marks[:3] or at - self.now > MINUTE / 2:
                self._jump(at)
            else:
                self.now = self.stage.now = at

    def _jump(self, at):
        self.now = at
        self.stage.jump_to(at)
        self._look()

    def _look(self, step=None, message=None):
        try:
            self.stage.settle()
        except TimeoutError:
            raise Broken(0, "the_bot_comes_to_rest", "; ".join(self.errors)) from None
        before, self.stored = self.stored, Stored(self.stage.sql, self.story.first_day)
        turn = Turn(
            self.now, step, before, self.stored, self.town.news(), self.stage.worker.solving
        )
        self.turns.append(turn)
        self.model.ledger.follow(self.stored.visits.values())
        if step:
            turn.deed = self.model.follow(turn, message, self.town.inbox[step.who])
        self.told.follow(turn)
        for number, checks in CHECKS.items():
            for check in checks:
                for detail in check(self, turn):
                    raise Broken(number, check.__name__, detail)


@contextmanager
def running(first_day):
    with GatedStage(moment(first_day, 12 * 60)) as stage:
        run = Run(stage, first_day)
        logging.root.addHandler(run)
        try:
            yield run
        finally:
            logging.root.removeHandler(run)
