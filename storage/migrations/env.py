"""Alembic's entry point. `storage.schema` hands in the connection and its transaction."""

from alembic import context
from sqlmodel import SQLModel

from storage import (  # noqa: F401
    absences,
    community,
    ledger,
    operations,
    people,
    plans,
    queues,
    quotes,
    relays,
    routes,
    shifts,
)

context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=SQLModel.metadata,
    render_as_batch=True,
)
with context.begin_transaction():
    context.run_migrations()
