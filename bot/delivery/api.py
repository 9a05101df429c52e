"""The Bot API calls that Recull makes, through python-telegram-bot."""

import asyncio
import logging
import warnings
from typing import Any
from urllib.parse import urlsplit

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
from telegram.error import BadRequest, InvalidToken, RetryAfter, TelegramError
from telegram.request import HTTPXRequest

from bot.delivery.incoming import KINDS
from bot.delivery.splitting import plain
from storage.queues import OutboxMessage

log = logging.getLogger(__name__)

BATCH = 100
CONNECTIONS = 12


class Fatal(Exception):
    """The bot cannot go on. The message says what to do."""


class Unreachable(Exception):
    """Telegram did not answer, or would not give what was asked for."""


TOKEN_REFUSED = "Telegram refused the token. Get the current one from @BotFather for RECULL_TOKEN."


class Api:
    def __init__(self, token: str, url: str) -> None:
        # Both are deliberate: see `updates` and `seconds_to_wait`.
        warnings.filterwarnings("ignore", ".*(use 'Bot.getUpdates'|attribute `retry_after`)")
        local = urlsplit(url).hostname in ("127.0.0.1", "::1", "localhost")
        options = {"trust_env": not local}  # a proxy cannot reach a server on this machine
        self._requests = [
            HTTPXRequest(size, read_timeout=15, connect_timeout=10, httpx_kwargs=options)
            for size in (CONNECTIONS + 2, 1)
        ]
        self._bot = Bot(
            token,
            base_url=f"{url}/bot",
            base_file_url=f"{url}/file/bot",
            request=self._requests[0],
            get_updates_request=self._requests[1],
        )

    async def username(self) -> str:
        try:
            return (await self._bot.get_me()).username or ""
        except InvalidToken:
            raise Fatal(TOKEN_REFUSED) from None
        except TelegramError as error:
            raise Unreachable(error.message) from None

    async def connect(self) -> str:
        """The bot's username, however long Telegram takes to answer."""
        pause = 1
        while True:
            try:
                return await self.username()
            except Unreachable as error:
                log.warning("Cannot reach Telegram (%s). Trying again in %d s.", error, pause)
            await asyncio.sleep(pause)
            pause = min(2 * pause, 30)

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
        """Returns the id that Telegram gave a text."""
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
