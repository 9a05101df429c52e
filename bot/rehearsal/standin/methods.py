"""Each Bot API method by name. One that returns nothing answers `true`."""

from collections.abc import Callable
from functools import partial

from bot.rehearsal.standin import sending
from bot.rehearsal.standin.errors import ApiError, Json, bad_request
from bot.rehearsal.standin.updates import MAX_BATCH
from bot.rehearsal.standin.world import World


def _get_updates(world: World, fields: Json) -> list[Json]:
    updates = world.updates
    if updates.webhook:
        raise ApiError(409, "Conflict: can't use getUpdates method while webhook is active")
    updates.allowed = fields.get("allowed_updates", updates.allowed)
    limit = fields.get("limit", MAX_BATCH)
    return updates.poll(fields.get("offset", 0), limit, fields.get("timeout", 0))


def _set_webhook(world: World, fields: Json) -> None:
    """No address deletes the webhook. The address is remembered and never called."""
    updates = world.updates
    if url := fields.get("url", ""):
        if not url.startswith("https://"):
            raise bad_request("bad webhook: an HTTPS URL must be provided")
        updates.end_poll(ApiError(409, "Conflict: terminated by setWebhook request"))
    updates.webhook = url
    updates.allowed = fields.get("allowed_updates", updates.allowed)
    if fields.get("drop_pending_updates"):
        updates.drop_pending()


def _get_webhook_info(world: World, _: Json) -> Json:
    updates = world.updates
    return {
        "url": updates.webhook,
        "has_custom_certificate": False,
        "pending_update_count": len(updates.pending()),
        **({"allowed_updates": updates.allowed} if updates.allowed else {}),
    }


def _set_commands(world: World, fields: Json) -> None:
    if "chat_id" in fields.get("scope", {}):
        world.known_chat(fields["scope"]["chat_id"])
    world.profile.set_commands(fields)


def _describe(kind: str, world: World, fields: Json) -> None:
    world.profile.describe(kind, fields)


HANDLERS: dict[str, Callable[[World, Json], object]] = {
    "getMe": lambda world, fields: world.bot,
    "getChat": lambda world, fields: world.known_chat(fields["chat_id"]).info,
    "getUpdates": _get_updates,
    "setWebhook": _set_webhook,
    "deleteWebhook": _set_webhook,
    "getWebhookInfo": _get_webhook_info,
    "sendMessage": sending.send_message,
    "sendPhoto": partial(sending.send_file, "photo"),
    "sendDocument": partial(sending.send_file, "document"),
    "sendVoice": partial(sending.send_file, "voice"),
    "sendAudio": partial(sending.send_file, "audio"),
    "sendVideo": partial(sending.send_file, "video"),
    "sendAnimation": partial(sending.send_file, "animation"),
    "sendVideoNote": partial(sending.send_file, "video_note"),
    "sendSticker": partial(sending.send_file, "sticker"),
    "sendLocation": sending.send_location,
    "sendChatAction": sending.send_chat_action,
    "editMessageText": sending.edit_message,
    "editMessageReplyMarkup": sending.edit_message,
    "answerCallbackQuery": sending.answer_callback_query,
    "setMyCommands": _set_commands,
    "deleteMyCommands": _set_commands,
    "setMyDescription": partial(_describe, "description"),
    "setMyShortDescription": partial(_describe, "short_description"),
    "getFile": lambda world, fields: world.files.prepare_download(fields["file_id"]),
}
