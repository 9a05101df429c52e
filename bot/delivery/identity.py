"""Ties a database to one Telegram bot. Another could reach nobody, and would lose their news."""

import logging

from sqlmodel import Session, SQLModel, col, delete, or_, select, update

from bot.delivery.api import Api, Fatal
from storage.backups import back_up
from storage.database import Database
from storage.people import Dialogue, Person
from storage.queues import BotIdentity, OutboxMessage, SeenUpdate, SentMessage, drop_messages
from storage.routes import HAS_PHOTOS, Route, Visit

log = logging.getLogger(__name__)

_MEMBERS_ASKED_ABOUT = 9


async def claim(api: Api, database: Database, bot: BotIdentity, move_to: str = "") -> None:
    """Records whose database this is. Raises `Fatal`, with nothing changed, if it is another's."""
    if move_to and move_to.removeprefix("@").lower() != bot.username.lower():
        raise Fatal(f"--move-to names {move_to}, but RECULL_TOKEN belongs to @{bot.username}.")
    if objection := await mismatch(api, database, bot):
        if not move_to:
            raise Fatal(objection)
        saved = back_up(database.path, label="before-move")
        log.warning(
            "Moving to @%s. Ask every member to open it and press Start. Backup: %s",
            bot.username,
            saved,
        )
    with database.write(quietly=True) as db:
        if objection:
            _forget_old_bot(db)
        db.merge(bot)


async def mismatch(api: Api, database: Database, bot: BotIdentity) -> str | None:
    """Why this is not the database's bot, and what to do about it. None if it is."""
    with database.read() as db:
        owner = db.exec(select(BotIdentity)).first()
        chats = [] if owner else _recent_chats(db)
    if owner:
        if owner.telegram_id == bot.telegram_id:
            return None
        reason = f"{database.path} belongs to @{owner.username}"
    else:
        # The first format names no bot. A majority decides, as a few may have tried both bots.
        known = [await api.knows(chat) for chat in chats]
        if known.count(False) <= known.count(True):
            return None
        reason = f"most members in {database.path} have never written to that bot"
    return (
        f"RECULL_TOKEN belongs to @{bot.username}, but {reason}. "
        "Correct RECULL_TOKEN or RECULL_DB. "
        f"To move the community on purpose, start once with `recull run --move-to @{bot.username}`."
    )


def _recent_chats(db: Session) -> list[int]:
    # Only someone who has written to the bot is given a menu.
    query = select(Person.telegram_id).where(Person.menu != "")
    latest = query.order_by(col(Person.last_seen).desc()).limit(_MEMBERS_ASKED_ABOUT)
    return [chat for chat in db.exec(latest) if chat]


def _forget_old_bot(db: Session) -> None:
    """Each bot numbers its own updates, messages and files, and has its own chats."""
    for model in (BotIdentity, SeenUpdate, SentMessage, Dialogue):
        db.exec(delete(model))
    for table in SQLModel.metadata.tables.values():
        if "message_id" in table.c:
            ids = table.c.message_id
            db.exec(table.update().values(message_id=None) if ids.nullable else table.delete())
    kind = col(OutboxMessage.kind)
    by_file_id = (kind == "photo") & col(OutboxMessage.file).is_(None)
    drop_messages(db, or_(kind.in_(("toast", "unbutton", "menu")), by_file_id))
    db.exec(update(Visit).where(HAS_PHOTOS).values(photos=[]))
    db.exec(update(Person).values(menu=""))
    # The mark is what has an undelivered route sent again when its driver writes.
    owed_a_route = select(Route.driver_id).where(Route.undelivered)
    db.exec(update(Person).where(col(Person.id).not_in(owed_a_route)).values(unreachable=False))
