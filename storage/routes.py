"""Routes as they stand now: sent, changed and ticked off."""

import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, datetime, timedelta
from enum import StrEnum
from typing import Any, NamedTuple, cast

from sqlalchemy import Index, bindparam, text
from sqlalchemy.orm import lazyload, selectinload
from sqlmodel import Field, Relationship, Session, SQLModel, col, func, select

from storage import raw
from storage.columns import NEVER_REUSE_IDS, Counts, json_of, row_id
from storage.people import Person


class State(StrEnum):
    OPEN = "open"
    DONE = "done"
    MISSED = "missed"
    CANCELLED = "cancelled"  # the maker needs no visit any more
    RELEASED = "released"  # taken off this route, and free for another


_STILL_DRIVING = timedelta(hours=1)  # after a tick, whatever the shift says


class Route(SQLModel, table=True):
    """What one driver does in one shift. `day` is the date on which that shift starts."""

    __table_args__ = (Index("ix_route_day", "day"), NEVER_REUSE_IDS)

    id: int = row_id()
    day: date
    driver_id: int = Field(foreign_key="person.id", index=True)
    departs_at: datetime
    minutes: float
    start: list[float] = json_of(list)  # latitude and longitude
    end: list[float] = json_of(list)
    end_name: str = ""
    own_start: bool = False  # the driver's, where it would else follow the community's
    own_end: bool = False
    # Free-flow minutes between "start", "end", maker ids and `centres`, as travel[from][to].
    travel: dict[str, dict[str, float]] = json_of(dict)
    estimated: bool = False  # the road engine failed, so travel holds estimates
    mode: str = "car"  # the way of travelling that those times are for
    delayed: bool = False  # it leaves later than its shift allows, so as not to wait at a door
    capacity: int | None = None  # of one trip
    centres: list[list[float]] = json_of(list)  # where it may unload, if it has a capacity

    promised: float = 1.0  # the reliability quoted before setting off
    reliability: float = 1.0  # as of the latest tick
    expected_end: datetime | None = None
    basis: str = ""  # a digest of what those figures and the stops' times were worked out from
    refit: bool = False  # its hours or ends have changed, so some stops may no longer fit
    withdrawn: bool = False  # its shift is no longer offered

    sent_at: datetime | None = None
    undelivered: bool = False  # Telegram would not take the route's message
    confirmed_at: datetime | None = None
    started_at: datetime | None = None
    under_way: bool = False  # started, or ticked on the day
    active_at: datetime | None = None  # the start or latest tick, while its time ran
    closed: bool = False  # takes no more stops: the car is full or the driver has delivered
    delivered: bool = False
    delivered_at: datetime | None = None  # only when the driver said so
    last_leg: float | None = None  # free-flow minutes from the last tick to the centre

    driver: Person = Relationship(sa_relationship_kwargs={"lazy": "joined"})
    visits: list["Visit"] = Relationship(back_populates="route")

    @property
    def ends_at(self) -> datetime:
        return self.departs_at + timedelta(minutes=self.minutes)

    @property
    def over_at(self) -> datetime:
        """From then on, a stop that is still open needs settling rather than driving."""
        if self.under_way and self.active_at:
            return max(self.ends_at, self.active_at + _STILL_DRIVING)
        return self.ends_at

    @property
    def stops(self) -> list["Visit"]:
        """Visits still on the route or ticked off, in driving order."""
        kept = (State.OPEN, State.DONE, State.MISSED)
        return sorted((v for v in self.visits if v.state in kept), key=lambda v: v.number)

    @property
    def open(self) -> list["Visit"]:
        return [visit for visit in self.stops if visit.state == State.OPEN]

    @property
    def ticked(self) -> list["Visit"]:
        """In the order of ticking."""
        return sorted((v for v in self.stops if v.state != State.OPEN), key=lambda v: v.tick)


class Visit(SQLModel, table=True):
    __table_args__ = (
        Index("ix_visit_state", "state", "maker_id"),
        Index("ix_visit_photos", "id", sqlite_where=text("photos != '[]'")),
        NEVER_REUSE_IDS,
    )

    id: int = row_id()
    route_id: int = Field(default=None, foreign_key="route.id", index=True)
    maker_id: int = Field(default=None, foreign_key="person.id", index=True)
    number: int = 0  # as the driver sees it
    state: str = State.OPEN
    cause: str = ""  # why it came off the route, or was settled
    declined: bool = False  # the driver handed it back
    place: list[float] = json_of(list)  # the home that it was planned for
    window: list[int] = json_of(list)  # and the stretch at home, on the clock of the route's day
    planned: Counts = json_of(dict)
    collected: Counts = json_of(dict)
    earliest: datetime | None = None
    expected: datetime | None = None
    latest: datetime | None = None
    tick: int = 0  # counts the route's ticks
    ticked_at: datetime | None = None  # only when the driver ticked it on the day
    leg: float | None = None  # free-flow minutes from the previous tick
    photos: list[str] = json_of(list)  # Telegram's file ids
    ticked_by: int | None = None  # the operation
    cleared: dict[str, Any] = json_of(dict)  # what the tick wiped, for undoing it
    delivered: bool = False
    unload_at: list[float] = json_of(list)  # the centre to empty the car at before this stop
    unloaded_at: list[float] = json_of(list)  # the one at which its trip ended, before the last
    filled: bool = False  # the car was full, so what is left may get another stop that day

    route: Route = Relationship(back_populates="visits")
    maker: Person = Relationship(sa_relationship_kwargs={"lazy": "joined"})

    @property
    def serves_the_day(self) -> bool:
        """Whether its maker needs no other stop on that date."""
        return self.state in (State.OPEN, State.DONE, State.MISSED) and not self.filled


class NotBack(NamedTuple):
    visit_id: int
    maker_id: int
    driver_id: int
    day: date
    cause: str
    moved: bool  # another route has its maker


# Spelt as the index is, or SQLite would read every visit there has ever been.
HAS_PHOTOS = text("photos != '[]'")
UNFINISHED = select(Visit.route_id).where(Visit.state == State.OPEN)
# The lowest id on the routes from the date ?2 on. It spares reading a maker's years of visits.
FIRST_SINCE = """(SELECT min((SELECT min(id) FROM visit WHERE route_id = route.id))
    FROM route WHERE day >= ?2)"""
_BEGUN = (
    select(Route)
    .where(col(Route.id).in_(UNFINISHED), col(Route.departs_at) < bindparam("now"))
    .order_by(col(Route.departs_at), col(Route.id))
)


def where(db: Session, *conditions: Any) -> Sequence[Route]:
    query = select(Route).where(*conditions).options(selectinload(cast(Any, Route.visits)))
    return db.exec(query.order_by(col(Route.day), col(Route.departs_at), col(Route.id))).all()


def on(db: Session, day: date) -> Sequence[Route]:
    return where(db, Route.day == day)


def of_driver(db: Session, driver_id: int, day: date) -> Route | None:
    """Their first of that date."""
    return next(iter(all_of_driver(db, driver_id, day)), None)


def all_of_driver(db: Session, driver_id: int, day: date) -> Sequence[Route]:
    return _of_driver(db, driver_id, "+day = ?", day)


def of_driver_since(db: Session, driver_id: int, day: date) -> Sequence[Route]:
    return _of_driver(db, driver_id, "+day >= ?", day)


def recent_or_unfinished(db: Session, driver_id: int, since: date) -> Sequence[Route]:
    raw.flush_if_holding(db, Visit)
    has_open = "EXISTS (SELECT 1 FROM visit WHERE route_id = route.id AND +state = 'open')"
    return _of_driver(db, driver_id, f"(+day >= ? OR {has_open})", since)


def _of_driver(db: Session, driver_id: int, condition: str, day: date) -> list[Route]:
    """As `where`. Most often there are none, or the session holds them already."""
    raw.flush_if_holding(db, Route)
    sql = f"SELECT id FROM route WHERE driver_id = ? AND {condition} ORDER BY day, departs_at, id"
    return [db.get_one(Route, i) for i in raw.column(db, sql, driver_id, day.isoformat())]


def count_open(db: Session, *conditions: Any) -> int:
    # "+state" keeps SQLite on each route's own stops.
    has_open = text("EXISTS (SELECT 1 FROM visit WHERE route_id = route.id AND +state = 'open')")
    query = select(func.count()).select_from(Route).where(*conditions, has_open)
    return db.exec(query).one()


def overdue(db: Session, now: datetime) -> Sequence[Route]:
    """Routes whose time is up and that still have open stops."""
    found = db.exec(_BEGUN, params={"now": now})
    return [route for route in found if route.over_at <= now]


def open_visits(db: Session, maker_id: int) -> list[Visit]:
    raw.flush_if_holding(db, Visit)
    sql = "SELECT id FROM visit WHERE state = 'open' AND maker_id = ? ORDER BY id"
    return [db.get_one(Visit, visit_id) for visit_id in raw.column(db, sql, maker_id)]


def all_open_visits(db: Session) -> Sequence[Visit]:
    return db.exec(select(Visit).where(Visit.state == State.OPEN).order_by(col(Visit.id))).all()


def open_by_maker(db: Session, besides: date) -> defaultdict[int, list[Visit]]:
    """Everyone's open stops on other dates."""
    query = select(Visit).join(Route).where(Visit.state == State.OPEN, Route.day != besides)
    found = defaultdict(list)
    for visit in db.exec(query.options(lazyload(cast(Any, Visit.maker)))):
        found[visit.maker_id].append(visit)
    return found


def visits_on(db: Session, maker_id: int, day: date) -> list[Visit]:
    raw.flush_if_holding(db, Visit)
    sql = f"""SELECT visit.id FROM visit CROSS JOIN route WHERE maker_id = ?1
        AND visit.id >= {FIRST_SINCE} AND route.id = route_id AND day = ?2 ORDER BY visit.id"""
    ids = raw.column(db, sql, maker_id, day.isoformat())
    return [db.get_one(Visit, visit_id) for visit_id in ids]


def visits_up_to(
    db: Session, maker_ids: Iterable[int], day: date
) -> defaultdict[int, list[tuple[date, Visit]]]:
    """Each one's stops of that date and open ones before it, with the dates of their routes."""
    raw.flush_if_holding(db, Visit)
    stops = """SELECT maker_id, day, visit.id
        FROM json_each(?1) AS named CROSS JOIN visit CROSS JOIN route
        WHERE maker_id = named.value AND route.id = route_id"""
    sql = f"""{stops} AND day < ?2 AND state = 'open'
        UNION ALL {stops} AND day = ?2 AND visit.id >= {FIRST_SINCE} ORDER BY 3"""
    found = defaultdict(list)
    for i, on, visit_id in raw.rows(db, sql, json.dumps(list(maker_ids)), day.isoformat()):
        found[i].append((date.fromisoformat(on), db.get_one(Visit, visit_id)))
    return found


def recent_visits(db: Session, maker_id: int, since: date) -> list[Visit]:
    """In any state from that date on, and open ones however old."""
    raw.flush_if_holding(db, Visit)
    sql = f"""SELECT visit.id FROM visit CROSS JOIN route
        WHERE maker_id = ?1 AND visit.id >= {FIRST_SINCE} AND route.id = route_id AND day >= ?2
        UNION SELECT id FROM visit WHERE state = 'open' AND maker_id = ?1 ORDER BY 1"""
    ids = raw.column(db, sql, maker_id, since.isoformat())
    return [db.get_one(Visit, visit_id) for visit_id in ids]


def makers_on(db: Session, day: date) -> set[int]:
    """Those with a stop on that date's routes, open or ticked, unless it filled the car."""
    sql = """SELECT maker_id FROM route, visit WHERE route.id = route_id AND day = ?
        AND +state IN ('open', 'done', 'missed') AND NOT filled"""
    return set(raw.column(db, sql, day.isoformat()))


def open_ids(db: Session, first: date, last: date = date.max) -> list[int]:
    """Of the open stops on those dates' routes."""
    raw.flush_if_holding(db, Visit)
    sql = """SELECT visit.id FROM route, visit
        WHERE route.id = route_id AND day BETWEEN ? AND ? AND +state = 'open'"""
    return raw.column(db, sql, first.isoformat(), last.isoformat())


def not_back(db: Session, visit_ids: Iterable[int]) -> list[NotBack]:
    """Of those stops: the ones that came off, and whose maker has no later one on that route."""
    db.flush()
    sql = """SELECT visit.id, maker_id, driver_id, day, cause, route_id, (
            SELECT again.route_id FROM visit AS again CROSS JOIN route AS other
            WHERE again.maker_id = visit.maker_id AND again.id > visit.id
            AND other.id = again.route_id AND other.day = route.day
            AND +again.state IN ('open', 'done', 'missed') ORDER BY again.id LIMIT 1)
        FROM visit CROSS JOIN route WHERE visit.id IN (SELECT value FROM json_each(?))
        AND route.id = route_id AND +state IN ('cancelled', 'released')"""
    rows = raw.rows(db, sql, json.dumps(list(visit_ids)))
    return [
        NotBack(i, maker, driver, date.fromisoformat(day), cause, moved=now_on is not None)
        for i, maker, driver, day, cause, was_on, now_on in rows
        if now_on != was_on
    ]


def declined_on(db: Session, day: date) -> dict[int, set[int]]:
    """For each maker, the drivers who handed their stop back on that date."""
    sql = """SELECT maker_id, driver_id FROM route, visit
        WHERE route.id = route_id AND day = ? AND declined"""
    found: dict[int, set[int]] = {}
    for maker_id, driver_id in raw.rows(db, sql, day.isoformat()):
        found.setdefault(maker_id, set()).add(driver_id)
    return found


def with_photos(db: Session, maker_id: int | None, limit: int) -> Sequence[Visit]:
    query = select(Visit).where(HAS_PHOTOS)
    if maker_id is not None:
        query = query.where(Visit.maker_id == maker_id)
    return db.exec(query.order_by(col(Visit.id).desc()).limit(limit)).all()
