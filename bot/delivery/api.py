"""The Bot API calls that Recull makes, through python-telegram-bot."""

import asyncio
import logging
import warnings
from collections.abc import Awaitable, Callable
from typing import Any, TypeVar

from telegram import (
    Bot,
    BotCommandScopeChat,
    InlineKeyboardButton,
    InlineKeyboardMarkup,
    KeyboardButton,
    LinkPreviewOptions,
    ReplyKeyboardMarkup,
    ReplyKeyboardRemove,
)
from telegram.error import BadRequest, InvalidToken, NetworkError, RetryAfter, TelegramError

from bot.delivery import connections
from bot.delivery.incoming import KINDS
from bot.delivery.splitting import plain
from storage.queues import BotIdentity, OutboxMessage

log = logging.getLogger(__name__)

BATCH = 100
CONNECTIONS = 12
SPARE_CONNECTIONS = 7  # for toasts and menus
_GREETING_SECONDS = 25

T = TypeVar("T")


class Fatal(Exception):
    """The bot cannot go on. The message says what to do."""


class Unreachable(Exception):
    """Telegram did not answer, or would not give what was asked for."""


TOKEN_REFUSED = "Telegram refused the token. Get the current one from @BotFather for RECULL_TOKEN."


class Api:
    def __init__(self, token: str, url: str) -> None:
        # These are deliberate: see `updates`, `knows` and `seconds_to_wait`.
        warnings.filterwarnings("ignore", ".*(use 'Bot.get(Updates|Chat)'|attribute `retry_after`)")
        self._requests = connections.pools(url, CONNECTIONS + SPARE_CONNECTIONS + 2, 1)
        self.proxy_variable = connections.proxy_variable(url)
        self._bot = Bot(
            token,
            base_url=f"{url}/bot",
            base_file_url=f"{url}/file/bot",
            request=self._requests[0],
            get_updates_request=self._requests[1],
        )

    async def identity(self) -> BotIdentity:
        try:
            async with asyncio.timeout(_GREETING_SECONDS):
                me = await self._bot.get_me()
        except InvalidToken:
            raise Fatal(TOKEN_REFUSED) from None
        except TelegramError as error:
            raise Unreachable(error.message) from None
        except TimeoutError:
            raise Unreachable("Timed out") from None
        return BotIdentity(telegram_id=me.id, username=me.username or "")

    async def username(self) -> str:
        return (await self.identity()).username

    async def connect(self) -> str:
        """The bot's username, however long Telegram takes to answer."""
        return await self.patiently(self.username)

    async def patiently(self, ask: Callable[[], Awaitable[T]]) -> T:
        """Asks again for as long as Telegram is unreachable."""
        pause = 1
        while True:
            try:
                return await ask()
            except Unreachable as error:
                log.warning("%s. Trying again in %d s.", self.cannot_reach(error), pause)
            await asyncio.sleep(pause)
            pause = min(2 * pause, 30)

    def cannot_reach(self, cause: Exception) -> str:
        through = f" through the proxy in {self.proxy_variable}" if self.proxy_variable else ""
        return f"Cannot reach Telegram{through} ({cause})"

    async def knows(self, chat_id: int) -> bool | None:
        """Whether this person has ever written to the bot. None if the server will not say."""
        try:
            await self._bot.do_api_request("getChat", {"chat_id": chat_id})  # needs no parsing
        except BadRequest as error:
            return False if "chat not found" in error.message.lower() else None
        except (NetworkError, RetryAfter) as error:
            raise Unreachable(error.message) from None
        except TelegramError:
            return None
        return True

    async def close(self) -> None:
        for request in self._requests:
            await request.shutdown()

    async def updates(self, offset: int | None, wait: int) -> list[dict[str, Any]]:
        """Unparsed, since `get_updates` fails a whole batch over one update it cannot read."""
        query = {"offset": offset, "timeout": wait, "limit": BATCH, "allowed_updates": KINDS}
        found = await self._bot.do_api_request("getUpdates", query, read_timeout=wait + 10)
        if not isinstance(found, list):
            raise TelegramError("The answer was not a list of updates")
        return [u for u in found if isinstance(u, dict) and isinstance(u.get("update_id"), int)]

    async def remove_webhook(self) -> None:
        await self._bot.delete_webhook(drop_pending_updates=False)

    async def download(self, file_id: str) -> bytes:
        try:
            file = await self._bot.get_file(file_id)
            return bytes(await file.download_as_bytearray(read_timeout=60))
        except TelegramError as error:
            raise Unreachable(error.message) from None

    async def send(self, message: OutboxMessage) -> int | None:
        """Returns the id that Telegram gave a text or an attachment."""
        bot, chat, content = self._bot, message.chat_id, message.content
        match message.kind:
            case "text":
                return await self._send_text(chat, content)
            case "photo":
                photo = message.file or content["file_id"]
                await bot.send_photo(
                    chat,
                    photo,
                    content["caption"],
                    disable_notification=True,
                    reply_markup=_keyboard(content),
                )
            case "document":
                await bot.send_document(
                    chat, message.file or b"", content["caption"], filename=content["name"]
                )
            case "attachment":
                send = getattr(bot, f"send_{content['kind']}")
                sent = await send(chat, content["file_id"], disable_notification=True)
                return int(sent.message_id)
            case "location":
                lat, lon = content["point"]
                await bot.send_location(chat, lat, lon, disable_notification=True)
            case "toast":
                await bot.answer_callback_query(content["tap_id"])
            case "unbutton":
                await bot.edit_message_reply_markup(chat, content["message_id"])
            case "menu":
                commands = [(name, text) for name, text in content["commands"]]
                await bot.set_my_commands(commands, BotCommandScopeChat(chat))
        return None

    async def _send_text(self, chat: int, content: dict[str, Any]) -> int:
        options: dict[str, Any] = {
            "reply_markup": _keyboard(content),
            "link_preview_options": LinkPreviewOptions(is_disabled=True),
            "disable_notification": content.get("silent"),
        }
        try:
            sent = await self._bot.send_message(chat, content["html"], "HTML", **options)
        except BadRequest as error:
            if "entit" not in error.message.lower():
                raise
            log.warning("Telegram refused a message's markup, so it goes as plain text.")
            sent = await self._bot.send_message(chat, plain(content["html"]), **options)
        return sent.message_id


def seconds_to_wait(error: RetryAfter) -> float:
    wait = error.retry_after
    return wait if isinstance(wait, int | float) else wait.total_seconds()


def _keyboard(
    content: dict[str, Any],
) -> InlineKeyboardMarkup | ReplyKeyboardMarkup | ReplyKeyboardRemove | None:
    if rows := content.get("buttons"):
        return InlineKeyboardMarkup([[_button(*button) for button in row] for row in rows])
    if label := content.get("ask_location"):
        button = KeyboardButton(label, request_location=True)
        return ReplyKeyboardMarkup([[button]], resize_keyboard=True, one_time_keyboard=True)
    return ReplyKeyboardRemove() if content.get("hide_keyboard") else None


def _button(label: str, action: str) -> InlineKeyboardButton:
    if action.startswith("https://"):
        return InlineKeyboardButton(label, url=action)
    return InlineKeyboardButton(label, callback_data=action)
