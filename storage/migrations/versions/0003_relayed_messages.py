"""Messages between members."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "relay",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("sender_id", sa.Integer(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        *(
            sa.Column(n, sa.String(), nullable=False)
            for n in ("stage", "album", "audience", "text")
        ),
        sa.Column("files", sa.JSON(), nullable=False),
        *(sa.Column(n, sa.Boolean(), nullable=False) for n in ("knock", "corrects", "unanswered")),
        *(sa.Column(n, sa.Integer()) for n in ("message_id", "recipient_id", "visit_id")),
        sa.Column("day", sa.Date()),
        sa.Column("copies", sa.Integer(), nullable=False),
        sa.Column("answered_by", sa.Integer()),
        sa.PrimaryKeyConstraint("id", name="pk_relay"),
        *(
            _refers("relay", name, "person")
            for name in ("sender_id", "recipient_id", "answered_by")
        ),
        _refers("relay", "visit_id", "visit"),
        sqlite_autoincrement=True,
    )
    for column in ("sender_id", "at", "recipient_id", "visit_id", "unanswered"):
        op.create_index(f"ix_relay_{column}", "relay", [column])
    op.create_table(
        "relaycopy",
        sa.Column("relay_id", sa.Integer(), nullable=False),
        sa.Column("person_id", sa.Integer(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column("message_id", sa.Integer()),
        sa.Column("failed", sa.Boolean(), nullable=False),
        sa.PrimaryKeyConstraint("relay_id", "person_id", name="pk_relaycopy"),
        _refers("relaycopy", "person_id", "person"),
    )
    op.create_index("ix_relaycopy_at", "relaycopy", ["at"])
    op.create_index("ix_relaycopy_person", "relaycopy", ["person_id", "at"])


def _refers(table: str, column: str, to: str) -> sa.ForeignKeyConstraint:
    return sa.ForeignKeyConstraint([column], [f"{to}.id"], name=f"fk_{table}_{column}")
