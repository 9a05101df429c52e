"""Flood control, in real time whatever the rehearsal's clock says."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

from bot.rehearsal.standin.errors import too_many_requests


@dataclass
class _Bucket:
    per_second: float
    burst: int
    full_at: float = -math.inf

    def wait(self, now: float) -> float:
        return self.full_at - now - (self.burst - 1) / self.per_second

    def take(self, now: float) -> None:
        self.full_at = max(self.full_at, now) + 1 / self.per_second


class RateLimits:
    def __init__(self, enabled: bool, clock: Callable[[], float] = time.monotonic) -> None:
        self.enabled = enabled
        self._clock = clock
        self._overall = _Bucket(30, 30)
        self._chats: dict[int, _Bucket] = {}

    def admit(self, chat_id: int) -> None:
        """Count one message to the chat, or refuse it at no cost."""
        if not self.enabled:
            return
        now = self._clock()
        fresh = _Bucket(1, 5) if chat_id > 0 else _Bucket(20 / 60, 20)
        buckets = (self._overall, self._chats.setdefault(chat_id, fresh))
        wait = round(max(bucket.wait(now) for bucket in buckets), 6)
        if wait > 0:
            raise too_many_requests(math.ceil(wait))
        for bucket in buckets:
            bucket.take(now)
