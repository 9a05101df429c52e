"""Later departures, ways of travelling, and routes of several trips."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    for table in ("person", "route"):
        op.add_column(table, sa.Column("mode", sa.String(), nullable=False, server_default="car"))
    op.add_column("route", sa.Column("capacity", sa.Integer()))
    for table, name in (("route", "delayed"), ("visit", "filled")):
        op.add_column(table, sa.Column(name, sa.Boolean(), nullable=False, server_default="0"))
    for table, name in (("route", "centres"), ("visit", "unload_at"), ("visit", "unloaded_at")):
        op.add_column(table, sa.Column(name, sa.JSON(), nullable=False, server_default="[]"))
