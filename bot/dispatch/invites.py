"""Invite links. Drivers and coordinators see homes, so their links work once and expire."""

import secrets
from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from sqlmodel import col, or_, select

from bot.dispatch.operations import journal
from bot.dispatch.operations.journal import operation
from bot.dispatch.unit_of_work import UnitOfWork
from storage.people import Invite, Person, Role

LIFETIME = timedelta(days=3)
CLAIM_LIFETIME = timedelta(days=14)


@operation("invite")
def create(uow: UnitOfWork, role: Role, by: Person | None) -> Invite:
    """Makers share one lasting link."""
    if role != Role.MAKER:
        return _add(uow, role=role, created_by=by and by.id, expires_at=uow.now + LIFETIME)
    shared = next((invite for invite in live(uow) if invite.expires_at is None), None)
    return shared or _add(uow, role=role)


@operation("invite")
def create_claim(uow: UnitOfWork, maker: Person, by: Person) -> Invite:
    """Hands a spreadsheet's record to whoever opens the link."""
    expiry = uow.now + CLAIM_LIFETIME
    return _add(uow, role=Role.MAKER, created_by=by.id, expires_at=expiry, claims=maker.id)


def first_coordinator(uow: UnitOfWork) -> Invite:
    """Replaces any link printed by an earlier start."""
    revoke(uow, [i for i in live(uow) if i.role == Role.COORDINATOR and i.created_by is None])
    return create(uow, Role.COORDINATOR, by=None)


def live(uow: UnitOfWork) -> Sequence[Invite]:
    unexpired = or_(col(Invite.expires_at).is_(None), col(Invite.expires_at) > uow.now)
    return uow.db.exec(select(Invite).where(unexpired)).all()


def concerning(uow: UnitOfWork, **columns: int) -> Sequence[Invite]:
    return uow.db.exec(select(Invite).filter_by(**columns)).all()


def find(uow: UnitOfWork, code: str) -> Invite | None:
    invite = uow.db.get(Invite, code)
    return invite if invite and (invite.expires_at or uow.now) >= uow.now else None


def spend(uow: UnitOfWork, invite: Invite) -> None:
    if invite.expires_at:
        uow.db.delete(invite)


@operation("invite")
def revoke(uow: UnitOfWork, invites: Sequence[Invite]) -> None:
    for invite in invites:
        journal.delete(uow, invite)


def _add(uow: UnitOfWork, **fields: Any) -> Invite:
    invite = Invite(code=secrets.token_hex(16), **fields)
    journal.add(uow, invite)
    return invite
