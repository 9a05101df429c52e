"""What one chat shows."""

from collections.abc import Callable

from bot.rehearsal.standin.messages import Key, Message
from bot.rehearsal.standin.world import Chat, World


class Screen:
    def __init__(self, world: World, chat: Chat) -> None:
        self.id = chat.id
        self._world = world
        self._chat = chat

    @property
    def chat(self) -> list[Message]:
        """Both directions, oldest first."""
        with self._world.lock:
            return list(self._chat.messages.values())

    @property
    def inbox(self) -> list[Message]:
        """The bot's messages, oldest first. An edited one keeps its place."""
        return [message for message in self.chat if message.from_bot]

    @property
    def toasts(self) -> list[str]:
        with self._world.lock:
            return list(self._chat.toasts)

    @property
    def keyboard(self) -> list[list[Key]]:
        """The keyboard now under the input field."""
        keyboards = (message.reply_keyboard for message in reversed(self.inbox))
        return next((keyboard for keyboard in keyboards if keyboard is not None), [])

    @property
    def transcript(self) -> str:
        return "\n".join(map(str, self.chat)) or "(nothing)"

    def wait_for(
        self, wanted: str | Callable[[Message], object] = "", after: int = 0, timeout: float = 10
    ) -> Message:
        """The first message of `inbox[after:]` that holds the text or passes the test."""
        test = wanted if callable(wanted) else lambda message: wanted in message.text
        with self._chat.changed:
            found = self._chat.changed.wait_for(
                lambda: next(filter(test, self.inbox[after:]), None), timeout
            )
        if found is None:
            raise TimeoutError(
                f"chat {self.id} got no message matching {wanted!r} after the first {after} "
                f"within {timeout} s. It shows:\n{self.transcript}"
            )
        return found
