"""The moments at which benchmarks/talk.py has someone write. Each is set up once, and rewound."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager

from bot.rehearsal.standin import Message
from tests.fixtures.community import SUNDAY_NOON, Community, Member
from tests.simulation.stage import GatedStage

_FOOD = (
    "rice, arroz, arròs",
    "milk, leche, llet",
    "bread, pan, pa",
    "oranges, naranjas, taronges",
    "tuna, atún, tonyina",
)
# On the way from the workshop to the hospital, so that they are visited in this order.
_HOMES = {"Anna": (41.409, 2.188), "Marc": (41.416, 2.172), "Laia": (41.423, 2.155)}


class Scene:
    def __init__(self, community: Community, writer: Member, copy: sqlite3.Connection) -> None:
        self.community, self.writer, self._stage = community, writer, community.stage
        self._stage.settle()
        self._stage.sql.backup(copy)
        self._copy, self._now = copy, self._stage.now
        self._chats = [(c, dict(c.messages)) for c in community.api._world.chats.values()]

    def rewind(self) -> None:
        self._copy.backup(self._stage.sql)
        self._stage.now = self._now
        for chat, messages in self._chats:
            chat.messages = dict(messages)

    def news(self, member: Member) -> list[Message]:
        """What the bot has sent them since."""
        self._stage.settle()
        before = next(old for chat, old in self._chats if chat.id == member.phone.id)
        return [message for message in member.phone.inbox if message.id not in before]


@contextmanager
def scene(context: str) -> Iterator[Scene]:
    with GatedStage(SUNDAY_NOON) as stage, closing(sqlite3.connect(":memory:")) as copy:
        community = Community(stage).set_up()
        writer = _before_a_plan(community, context) or _after_a_plan(community, context)
        yield Scene(community, writer, copy)


def _before_a_plan(community: Community, context: str) -> Member | None:
    if context in ("driver", "offered"):
        return community.driver("Dani", "Monday and Wednesday 9-14" * (context == "offered"))
    if context in ("newcomer", "donor"):
        for names in _FOOD * (context == "donor"):
            community.boss.say(f"/items add {names}")
        return community.maker("Anna")
    if context not in ("maker", "acted", "both"):
        return None
    anna = community.maker("Anna", "10 face shields")
    if context == "acted":
        anna.say("25 face shields")
    if context == "both":
        anna.say(f"/start {community.code('driver')}")
        anna.say("Monday 9-14")
    return anna


def _after_a_plan(community: Community, context: str) -> Member:
    """One collection from beginning to end, stopped where the context is."""
    anna, *_ = (community.maker(name, "10 face shields", at) for name, at in _HOMES.items())
    dani = community.driver("Dani", "Monday 9-14")
    community.cutoff()
    community.go_to("21:00")
    if context in ("visit", "sent"):
        return anna if context == "visit" else dani
    dani.say("/confirm")
    community.go_to("09:00", days=1)
    if context == "due":
        return dani
    dani.say("/go")
    community.go_to("09:05" if context == "waiting" else "09:10", days=1)
    if context == "door":
        dani.say("/knock")
    if context == "written":
        anna.say("/tell Which door are you at?")
    if context == "last":
        for clock in ("09:15", "09:45", "10:30"):
            community.go_to(clock, days=1)
            dani.say("/done")
    return {"waiting": anna, "door": anna, "road": dani, "written": dani, "last": dani}[context]
