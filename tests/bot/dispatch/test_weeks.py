"""Whole weeks of anything at all, through the real bot: no item is ever lost or doubled."""

import tempfile
from contextlib import ExitStack
from datetime import timedelta
from pathlib import Path

from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule, run_state_machine_as_test
from sqlmodel import select

from bot.dispatch import progress
from bot.rehearsal.stage import Stage
from storage import people, routes
from storage.community import Item
from storage.routes import Visit
from tests.fixtures.community import SUNDAY_NOON, Community

makers, drivers, counts = st.integers(0, 3), st.integers(0, 1), st.integers(1, 9)
ON_THE_ROAD = ["/go", "/done", "/done 2", "/missed", "/undo", "/drop 3", "/full", "/finish all"]


class Weeks(RuleBasedStateMachine):
    """`reported` and `withdrawn` count only what makers say. The bot must account for the rest."""

    def __init__(self, worker):
        super().__init__()
        self.stack = ExitStack()
        folder = Path(self.stack.enter_context(tempfile.TemporaryDirectory()))
        self.town = Community(self.stack.enter_context(Stage(folder, SUNDAY_NOON, worker))).set_up()
        self.makers = self.town.makers(4, "10 shields")
        self.drivers = [self.town.driver(f"Driver {n}") for n in range(2)]
        self.reported, self.withdrawn, self.day = 40, 0, 0
        self.next_morning()

    def teardown(self):
        self.stack.close()

    def has(self, maker):
        return maker.stock.get("face_shield", 0)

    @rule(who=makers, count=counts, undo=st.booleans())
    def add(self, who, count, undo):
        self.makers[who].say(f"+{count} shields")
        if undo:
            self.makers[who].tap("Undo")
        else:
            self.reported += count

    @rule(who=makers, first=counts, corrected=counts)
    def add_and_edit(self, who, first, corrected):
        maker = self.makers[who]
        maker.say(f"+{first} shields")
        maker.edit(maker.sent, f"+{corrected} shields")
        self.reported += corrected

    @rule(who=makers, total=st.integers(0, 12))
    def state_a_total(self, who, total):
        maker = self.makers[who]
        had = self.has(maker)
        if "Have they been?" in maker.say(f"{total} shields"):
            maker.tap("No")
        self.reported += max(0, total - had)
        self.withdrawn += max(0, had - total)
        self.restated.add(maker.name)

    @rule(who=makers, text=st.sampled_from(["/away", "/collected yes", "/collected no"]))
    def maker_says(self, who, text):
        self.makers[who].say(text)

    @rule(who=drivers, texts=st.lists(st.sampled_from(ON_THE_ROAD), min_size=1, max_size=3))
    def driver_says(self, who, texts):
        for text in texts:
            if text != "/undo" or self.town.look(lambda uow: self.may_undo(uow, who)):
                self.drivers[who].say(text)

    def may_undo(self, uow, who):
        """A total stated after a tick outlives its undoing, which this model does not follow."""
        route = progress.current(uow, people.by_telegram_id(uow.db, self.drivers[who].phone.id))
        ticked = route.ticked if route and route.day == uow.today else []
        return ticked and ticked[-1].maker.name not in self.restated

    @rule(who=drivers, text=st.sampled_from(["/delivered", "/unavailable", "/late 20"]))
    def driver_changes_plans(self, who, text):
        self.drivers[who].say(text)

    @rule(text=st.sampled_from(["/solve send", "/solve send today"]))
    def coordinator_replans(self, text):
        self.town.boss.say(text)

    @rule()
    def restart(self):
        self.town.stage.stop()
        self.town.stage.start()

    @rule(minutes=st.integers(5, 60))
    def time_passes(self, minutes):
        self.town.stage.jump_to(self.town.stage.clock.now() + timedelta(minutes=minutes))

    @rule()
    def next_morning(self):
        for driver in self.drivers:
            driver.phone.say("tomorrow 9:00-10:15")
        self.town.cutoff(self.day)
        self.day += 1
        self.town.go_to("09:00", self.day)
        self.restated = set()

    @invariant()
    def every_item_is_somewhere(self):
        self.town.stage.settle()
        waiting = sum(m["stock"].get("face_shield", 0) for m in self.town.status()["makers"])
        visits = self.town.look(lambda uow: uow.db.exec(select(Visit)).all())
        on_board = sum(v.collected.get("face_shield", 0) for v in visits if not v.delivered)
        delivered = self.town.look(lambda uow: uow.db.exec(select(Item.at_centres)).first())
        assert self.reported == waiting + on_board + delivered + self.withdrawn

    @invariant()
    def no_maker_is_on_two_routes_of_one_day(self):
        stops = self.town.look(
            lambda uow: [(v.route.day, v.maker_id) for v in routes.all_open_visits(uow.db)]
        )
        assert len(stops) == len(set(stops))

    @invariant()
    def nothing_has_failed(self):
        for member in self.town.members.values():
            assert "on my side" not in member.phone.transcript


def test_items_reported_equal_waiting_plus_on_board_plus_delivered_plus_withdrawn(worker):
    weeks = settings(
        max_examples=2,
        stateful_step_count=60,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(lambda: Weeks(worker), settings=weeks)
