"""Absences, several shifts a day, what each stop was made from, and a record of operations."""

import json
from itertools import groupby
from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

_NEVER_REUSE_IDS = {"sqlite_autoincrement": True}


def upgrade() -> None:
    _new_tables()
    offers = _shifts()
    _people()
    _routes()
    _visits()
    _notices()
    _operations(offers)


def _new_tables() -> None:
    op.create_table(
        "botidentity",
        sa.Column("telegram_id", sa.Integer(), nullable=False),
        sa.Column("username", sa.String(), nullable=False),
        sa.PrimaryKeyConstraint("telegram_id", name="pk_botidentity"),
    )
    op.create_table(
        "sentmessage",
        sa.Column("chat_id", sa.Integer(), nullable=False),
        sa.Column("message_id", sa.Integer(), nullable=False),
        sa.Column("reply_as", sa.String(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("chat_id", "message_id", name="pk_sentmessage"),
    )
    op.create_table(
        "absence",
        *_identified("absence", person_optional=True),
        sa.Column("role", sa.String(), nullable=False),
        sa.Column("first", sa.Date(), nullable=False),
        sa.Column("last", sa.Date(), nullable=False),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_absence_person_id", "absence", ["person_id"])
    op.create_table(
        "operation",
        *_identified("operation"),
        _required("roles", sa.JSON(), "[]"),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column("message_id", sa.Integer(), nullable=True),
        *(_required(name, sa.String(), "") for name in ("digest", "prefix", "album", "kind")),
        *(_required(name, sa.JSON(), "[]") for name in ("steps", "others")),
        *(_required(name, sa.Boolean(), "0") for name in ("about_others", "undone")),
        sa.Column("part_of", sa.Integer(), nullable=True),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_operation_person", "operation", ["person_id", "message_id"])
    for column in ("at", "about_others", "part_of"):
        op.create_index(f"ix_operation_{column}", "operation", [column])


def _shifts() -> list[dict[str, Any]]:
    """A shift of no minutes was a withdrawal. Returns the others."""
    dated, weekly = _rows("SELECT * FROM shift ORDER BY day"), _rows("SELECT * FROM weeklyshift")
    _run("""INSERT INTO absence (person_id, role, first, last)
        SELECT person_id, 'driver', day, day FROM shift WHERE minutes = 0""")
    for table, when in (("shift", ("day", sa.Date())), ("weeklyshift", ("weekday", sa.Integer()))):
        op.drop_table(table)
        op.create_table(
            table,
            *_identified(table),
            sa.Column(*when, nullable=False),
            sa.Column("start", sa.Integer(), nullable=False),
            sa.Column("minutes", sa.Integer(), nullable=False),
            sqlite_autoincrement=True,
        )
        op.create_index(f"ix_{table}_person_id", table, ["person_id"])
    op.create_index("ix_shift_day", "shift", ["day"])
    op.add_column("weeklyshift", _required("every", sa.Integer(), "1"))
    for column in ("first", "last"):
        op.add_column("weeklyshift", sa.Column(column, sa.Date(), nullable=True))
    for row in weekly:
        _run(
            """INSERT INTO weeklyshift (weekday, person_id, start, minutes)
            VALUES (:weekday, :person_id, :start, :minutes)""",
            **row,
        )
    sql = """INSERT INTO shift (day, person_id, start, minutes)
        VALUES (:day, :person_id, :start, :minutes)"""
    return [row | {"id": _run(sql, **row).lastrowid} for row in dated if row["minutes"]]


def _people() -> None:
    _run("""INSERT INTO absence (person_id, role, first, last)
        SELECT id, 'maker', away_on, away_on FROM person WHERE away_on IS NOT NULL""")
    with op.batch_alter_table("person", table_kwargs=_NEVER_REUSE_IDS) as table:
        table.drop_column("away_on")
        table.add_column(_required("hours_on", sa.JSON(), "{}"))
        table.add_column(sa.Column("urgent_since", sa.DateTime(), nullable=True))
    # Stock that is already waiting was previewed, and may never have been sent.
    _run("UPDATE person SET urgent_since = waiting_since WHERE urgent")


def _routes() -> None:
    with op.batch_alter_table("route", table_kwargs=_NEVER_REUSE_IDS) as table:
        table.drop_constraint("uq_route_day_driver_id", type_="unique")
        table.create_index("ix_route_day", ["day"])
        for name in ("own_start", "own_end", "refit", "withdrawn"):
            table.add_column(_required(name, sa.Boolean(), "0"))
        table.add_column(_required("basis", sa.String(), ""))
        table.add_column(sa.Column("active_at", sa.DateTime(), nullable=True))
    # Withdrawing used to close a route, as a full car does.
    _run("""UPDATE route SET withdrawn = 1, closed = 0 WHERE closed AND NOT delivered AND EXISTS (
        SELECT 1 FROM absence WHERE person_id = driver_id AND role = 'driver' AND first = day)""")
    _run("""UPDATE route SET
        own_start = (SELECT starts_at != '[]' FROM person WHERE id = driver_id)
            AND json(start) IS NOT (SELECT json(value) FROM setting WHERE name = 'origin'),
        own_end = (SELECT ends_at != '[]' AND end_name = '' FROM person WHERE id = driver_id),
        active_at = coalesce(
            (SELECT max(ticked_at) FROM visit WHERE route_id = route.id), started_at)
        WHERE start != '[]'""")
    _run("UPDATE letter SET topic = 'route:' || route_id WHERE route_id AND topic LIKE 'route:%'")


def _visits() -> None:
    for name, empty in (("place", "[]"), ("window", "[]"), ("photos", "[]"), ("cleared", "{}")):
        op.add_column("visit", _required(name, sa.JSON(), empty))
    op.add_column("visit", _required("cause", sa.String(), ""))
    op.add_column("visit", _required("declined", sa.Boolean(), "0"))
    op.add_column("visit", sa.Column("ticked_by", sa.Integer(), nullable=True))
    _run("UPDATE visit SET photos = json_array(photo) WHERE photo != ''")
    with op.batch_alter_table("visit", table_kwargs=_NEVER_REUSE_IDS) as table:
        table.drop_column("photo")
    op.create_index("ix_visit_photos", "visit", ["id"], sqlite_where=sa.text("photos != '[]'"))
    for visit in _rows("""SELECT visit.id, state, maker_id, lat, lon, hours, withdrawn, travel
            FROM visit, route, person WHERE route.id = route_id AND person.id = maker_id
            AND lat IS NOT NULL AND (start != '[]' OR state = 'open')"""):
        may_return = str(visit["maker_id"]) in json.loads(visit["travel"])
        causes = {"cancelled": "nothing", "released": "no_shift" if visit["withdrawn"] else ""}
        _run(
            """UPDATE visit SET place = :place, "window" = :window, cause = :cause,
                declined = :declined WHERE id = :id""",
            id=visit["id"],
            place=json.dumps([visit["lat"], visit["lon"]]),
            window=json.dumps(json.loads(visit["hours"]) or [0, 2880]),
            cause=causes.get(visit["state"], "") if may_return else "",
            declined=visit["state"] == "released" and not visit["withdrawn"],
        )


def _notices() -> None:
    """What a driver was told keeps its stops. Its digest cannot be compared with a new one."""
    op.add_column("standing", _required("basis", sa.String(), ""))
    _run("UPDATE standing SET basis = '0001'")
    _run("""UPDATE standing SET reason = 'pending' WHERE role = 'maker' AND (day, person_id) IN (
        SELECT json_extract(args, '$.day'), json_each.value FROM job, json_each(args, '$.makers')
        WHERE kind = 'repair')""")
    _run("""UPDATE standing SET told = json_object('state', coalesce((
            SELECT state FROM visit, route WHERE route.id = route_id AND route.day = standing.day
            AND maker_id = person_id AND state IN ('done', 'missed')), ''))
        WHERE role = 'maker' AND json_extract(told, '$.state') = 'own_doing'""")
    for notice in _rows("SELECT * FROM standing WHERE role = 'driver' AND told != '{}'"):
        stops = _rows(
            """SELECT visit.id, route_id, state FROM visit, route
                WHERE route.id = route_id AND day = :day AND driver_id = :person_id""",
            **notice,
        )
        present = [stop["id"] for stop in stops if stop["state"] not in ("cancelled", "released")]
        known = dict.fromkeys(json.loads(notice["told"]).get("visits", present))
        routes = {stops[0]["route_id"]: {"stops": known}} if stops and known else {}
        _run(
            "UPDATE standing SET told = :told WHERE day = :day AND person_id = :person_id"
            " AND role = 'driver'",
            **notice | {"told": json.dumps({"routes": routes, "idle": None})},
        )


def _operations(offers: list[dict[str, Any]]) -> None:
    """So that Undo and edits reach what was done in the last days before the upgrade."""
    [last] = _rows("SELECT max(at) AS at, datetime(max(at), '-3 days') AS since FROM mark")
    coming = [o for o in offers if o["message_id"] and o["day"] >= (last["since"] or "9")[:10]]
    coming.sort(key=lambda offer: (offer["person_id"], offer["message_id"]))
    for (driver, message), rows in groupby(coming, lambda o: (o["person_id"], o["message_id"])):
        added = ({k: v for k, v in row.items() if k != "message_id"} for row in rows)
        steps = [
            {"undo": "row", "table": "shift", "key": row["id"], "before": None, "after": row}
            for row in added
        ]
        _record(driver, "driver", last["at"], "shifts", steps, message)
    for done in _rows(
        """SELECT 'stock' AS kind, id, person_id, at, message_id, undone, 0 AS tick FROM entry
            WHERE at >= :since AND visit_id IS NULL AND message_id IS NOT NULL
        UNION ALL SELECT 'tick', visit.id, driver_id, coalesce(ticked_at, active_at, departs_at),
            NULL, 0, tick FROM visit, route
            WHERE route.id = route_id AND tick AND departs_at >= :since
        UNION ALL SELECT 'delivery', id, driver_id, delivered_at, NULL, 0, 0 FROM route
            WHERE delivered_at >= :since
        ORDER BY at, tick""",
        **last,
    ):
        step = {
            "stock": {"undo": "report", "entry": done["id"]},
            "tick": {"undo": "tick", "visit": done["id"]},
            "delivery": {"undo": "delivery", "route": done["id"], "closed": True},
        }[done["kind"]]
        role = "maker" if done["kind"] == "stock" else "driver"
        number = _record(
            done["person_id"], role, done["at"], done["kind"], [step], done["message_id"]
        )
        if done["undone"]:
            _run("UPDATE operation SET undone = 1 WHERE id = :number", number=number)
        if done["kind"] == "tick":
            _run(
                "UPDATE visit SET ticked_by = :number WHERE id = :id", number=number, id=done["id"]
            )


def _record(person: int, role: str, at: str, kind: str, steps: object, message: int | None) -> int:
    sql = """INSERT INTO operation (person_id, roles, at, kind, steps, message_id)
        VALUES (:person, json_array(:role), :at, :kind, :steps, :message)"""
    values = {"person": person, "role": role, "at": at, "kind": kind, "message": message}
    return _run(sql, steps=json.dumps(steps), **values).lastrowid


def _identified(table: str, *, person_optional: bool = False) -> list[Any]:
    return [
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("person_id", sa.Integer(), nullable=person_optional),
        sa.ForeignKeyConstraint(["person_id"], ["person.id"], name=f"fk_{table}_person_id"),
        sa.PrimaryKeyConstraint("id", name=f"pk_{table}"),
    ]


def _required(name: str, kind: Any, default: str) -> sa.Column[Any]:
    return sa.Column(name, kind, nullable=False, server_default=default)


def _run(sql: str, **values: Any) -> sa.CursorResult[Any]:
    return op.get_bind().execute(sa.text(sql), values)


def _rows(sql: str, **values: Any) -> list[dict[str, Any]]:
    return [dict(row) for row in _run(sql, **values).mappings()]
