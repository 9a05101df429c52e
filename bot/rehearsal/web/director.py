"""The page's controls. One runs at a time."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from werkzeug.exceptions import Conflict

from bot.rehearsal.stage import Stage
from bot.rehearsal.web import timeline
from bot.rehearsal.web.cast import Cast
from bot.rehearsal.web.crowd import Crowd
from bot.rehearsal.web.words import words
from storage.people import Role

SEARCH_SECONDS = 2


class Director:
    def __init__(self, stage: Stage) -> None:
        self.cast = Cast(stage)
        self.crowd = Crowd(self.cast)
        self._lock = threading.Lock()
        with self.cast.transaction(write=True) as uow:
            uow.change(seconds=SEARCH_SECONDS)
        self.cast.phones[Role.COORDINATOR].say("/start")

    @property
    def busy(self) -> bool:
        return self._lock.locked() or not self.cast.stage.is_idle()

    def fill(self) -> None:
        with self._alone():
            timeline.end_morning(self.cast, self.crowd)
            self.crowd.fill()

    def move_clock(self, to: timeline.Moment) -> None:
        with self._alone():
            timeline.move(self.cast, self.crowd, to)

    def close(self) -> None:
        """Stopping the bot ends any control that is waiting for it."""
        self.cast.stage.stop()
        self._lock.acquire(timeout=5)

    @contextmanager
    def _alone(self) -> Iterator[None]:
        if not self._lock.acquire(blocking=False):
            raise Conflict(words(self.cast.language)["error.busy"])
        try:
            self.cast.settle()
            yield
            self.cast.settle()
        finally:
            self._lock.release()
