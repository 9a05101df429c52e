"""Invite links. Drivers and coordinators see homes, so their links work once and expire."""

import secrets
from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from sqlmodel import col, or_, select

from bot.dispatch.desk import Desk
from storage.people import Invite, Person, Role

LIFETIME = timedelta(days=3)
CLAIM_LIFETIME = timedelta(days=14)


def create(desk: Desk, role: Role, by: Person | None) -> Invite:
    """Makers share one lasting link."""
    if role != Role.MAKER:
        return _add(desk, role=role, created_by=by and by.id, expires_at=desk.now + LIFETIME)
    shared = next((invite for invite in live(desk) if invite.expires_at is None), None)
    return shared or _add(desk, role=role)


def create_claim(desk: Desk, maker: Person, by: Person) -> Invite:
    """Hands a spreadsheet's record to whoever opens the link."""
    expiry = desk.now + CLAIM_LIFETIME
    return _add(desk, role=Role.MAKER, created_by=by.id, expires_at=expiry, claims=maker.id)


def first_coordinator(desk: Desk) -> Invite:
    """Replaces any link printed by an earlier start."""
    revoke(desk, [i for i in live(desk) if i.role == Role.COORDINATOR and i.created_by is None])
    return create(desk, Role.COORDINATOR, by=None)


def live(desk: Desk) -> Sequence[Invite]:
    unexpired = or_(col(Invite.expires_at).is_(None), col(Invite.expires_at) > desk.now)
    return desk.db.exec(select(Invite).where(unexpired)).all()


def find(desk: Desk, code: str) -> Invite | None:
    invite = desk.db.get(Invite, code)
    return invite if invite and (invite.expires_at or desk.now) >= desk.now else None


def spend(desk: Desk, invite: Invite) -> None:
    if invite.expires_at:
        desk.db.delete(invite)


def revoke(desk: Desk, invites: Sequence[Invite]) -> None:
    for invite in invites:
        desk.db.delete(invite)


def _add(desk: Desk, **fields: Any) -> Invite:
    invite = Invite(code=secrets.token_hex(16), **fields)
    desk.db.add(invite)
    return invite
