"""Keeps sending under Telegram's rate limits. Times are seconds on any steady clock."""

from collections import deque
from dataclasses import dataclass

from storage.queues import Priority

_BURST = 3  # messages to one chat at once, then one every _CHAT_GAP
_CHAT_GAP = 1.05
_GROUP_GAP = 3.2
_WINDOW = 1.05
_PER_WINDOW = 29
# The less urgent a message, the more of the window it leaves free for replies.
_SHARE = {Priority.REPLY: _PER_WINDOW, Priority.ROUTE: 27, Priority.NOTICE: 24}


@dataclass
class _Chat:
    paid_until: float = 0.0  # when its burst is whole again
    ready_at: float = 0.0
    failures: int = 0


class Pacing:
    def __init__(self, rate_limits: bool = True) -> None:
        self._rate_limits = rate_limits
        self._chats: dict[int, _Chat] = {}
        self._recent: deque[float] = deque(maxlen=_PER_WINDOW)
        self._bulk_at = 0.0
        self._any_at = 0.0
        self._failures = 0

    def ready_at(self, priority: Priority) -> float:
        """When the overall limit allows another message."""
        share, bulk = _SHARE[priority], priority != Priority.REPLY
        window = self._recent[-share] + _WINDOW if len(self._recent) >= share else 0.0
        return max(window, self._any_at, self._bulk_at if bulk else 0.0)

    def resting(self, now: float) -> dict[int, float]:
        """Chats that must wait, and until when."""
        self._chats = {
            chat_id: chat
            for chat_id, chat in self._chats.items()
            if max(chat.paid_until, chat.ready_at + (600 if chat.failures else 0)) > now
        }
        return {i: chat.ready_at for i, chat in self._chats.items() if chat.ready_at > now}

    def troubled(self) -> set[int]:
        return {chat_id for chat_id, chat in self._chats.items() if chat.failures}

    def sending(self, chat_id: int, now: float, priority: int) -> None:
        if not self._rate_limits:
            return
        self._recent.append(now)
        if priority != Priority.REPLY:
            self._bulk_at = max(self._bulk_at, now + _WINDOW / _PER_WINDOW)
        chat = self._chats.setdefault(chat_id, _Chat())
        gap, burst = (_GROUP_GAP, 1) if chat_id < 0 else (_CHAT_GAP, _BURST)
        chat.paid_until = max(chat.paid_until, now) + gap
        chat.ready_at = chat.paid_until - (burst - 1) * gap

    def succeeded(self, chat_id: int) -> None:
        self._failures = 0
        if chat := self._chats.get(chat_id):
            chat.failures = 0

    def told_to_wait(self, chat_id: int, now: float, seconds: float) -> None:
        chat = self._chats.setdefault(chat_id, _Chat())
        chat.ready_at = now + seconds
        chat.failures += 1
        # A 429 does not say which limit was hit, so bulk mail eases off too.
        self._bulk_at = max(self._bulk_at, now + min(seconds, 5))
        self._failed_overall(now, seconds)

    def failed(self, chat_id: int, now: float) -> None:
        chat = self._chats.setdefault(chat_id, _Chat())
        chat.failures += 1
        chat.ready_at = now + min(0.5 * 2 ** min(chat.failures, 6), 30)
        self._failed_overall(now, 1.0)

    def _failed_overall(self, now: float, pause: float) -> None:
        self._failures += 1
        if self._failures >= 5 and len(self.troubled()) > 1:  # an outage, not one bad chat
            self._any_at = now + pause
