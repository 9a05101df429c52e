"""Each date's quote, and each driver's own pace."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.create_table(
        "dayquote",
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("figures", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("day", name="pk_dayquote"),
    )
    op.create_table(
        "driverpace",
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("person_id", sa.Integer(), nullable=False),
        sa.Column("pace", sa.Float(), nullable=False),
        sa.Column("spread", sa.Float(), nullable=False),
        sa.Column("rounds", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("day", "person_id", name="pk_driverpace"),
        sa.ForeignKeyConstraint(["person_id"], ["person.id"], name="fk_driverpace_person_id"),
    )
    op.create_index("ix_driverpace_person_id", "driverpace", ["person_id"])
