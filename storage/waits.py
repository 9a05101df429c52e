"""How long makers have waited, for many at once."""

import json
from collections.abc import Collection
from datetime import UTC, date, datetime
from typing import NamedTuple

from sqlmodel import Session, col, update

from storage import raw
from storage.people import Person
from storage.routes import FIRST_SINCE, Visit


class Wait(NamedTuple):
    began: datetime
    skipped_since: date | None
    reasons: dict[date, str]  # for having no stop. Empty if they have one, or were collected since.


_WAITS = f"""SELECT person.id, waiting_since, skipped_since, standing.day,
    CASE WHEN EXISTS (SELECT 1 FROM visit, route WHERE route.id = route_id AND maker_id = person.id
        AND visit.id >= {FIRST_SINCE} AND (+state = 'done' AND +route.day >= standing.day
            OR +state IN ('open', 'missed') AND +route.day = standing.day))
    THEN '' ELSE reason END
    FROM json_each(?1) AS named CROSS JOIN person CROSS JOIN standing
    WHERE person.id = named.value AND person_id = person.id AND waiting_since NOT NULL
    AND +role = 'maker' AND +standing.day >= ?2"""


def of(db: Session, maker_ids: Collection[int], since: date) -> dict[int, Wait]:
    """Of those who have stock, and a part in a plan from that date on."""
    raw.flush_if_holding(db, Person)
    raw.flush_if_holding(db, Visit)
    found: dict[int, Wait] = {}
    for i, began, skipped, day, reason in raw.rows(
        db, _WAITS, json.dumps(list(maker_ids)), since.isoformat()
    ):
        at = datetime.fromisoformat(began).replace(tzinfo=UTC)
        wait = found.setdefault(i, Wait(at, skipped and date.fromisoformat(skipped), {}))
        wait.reasons[date.fromisoformat(day)] = reason
    return found


def set_skipped(db: Session, maker_ids: Collection[int], day: date | None) -> None:
    db.exec(update(Person).where(col(Person.id).in_(maker_ids)).values(skipped_since=day))
