"""Column kinds that the tables share."""

from typing import Any

from sqlalchemy import JSON, MetaData
from sqlmodel import Field, SQLModel

# SQLite can only alter a constraint that has a name.
SQLModel.metadata = MetaData(
    naming_convention={
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "pk": "pk_%(table_name)s",
    }
)

Counts = dict[str, int]
"""Units by item key, with zeros left out."""

# Buttons carry row ids, so an id must never come to mean another row.
NEVER_REUSE_IDS = {"sqlite_autoincrement": True}


def row_id() -> Any:
    return Field(default=None, primary_key=True)


def json_of(empty: type) -> Any:
    """A JSON column. Assign a new value to change it: edits in place are not saved."""
    # For each new row pydantic inspects the factory, which takes far longer for a built-in type.
    return Field(default_factory=lambda: empty(), sa_type=JSON)
