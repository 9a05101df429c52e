"""The three people whose phones are on the page."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from zoneinfo import ZoneInfo

from babel.dates import format_date

from bot import locales
from bot.dispatch.unit_of_work import UnitOfWork
from bot.rehearsal.stage import COORDINATOR, ZONE, Stage
from bot.rehearsal.web.words import words
from storage import people, routes
from storage.people import Person, Role
from storage.routes import Route

_IDS = {Role.MAKER: 2, Role.DRIVER: 3, Role.COORDINATOR: COORDINATOR}
_PATIENCE = 600  # seconds; the first plan waits for compilation


class Cast:
    def __init__(self, stage: Stage) -> None:
        self.stage = stage
        self.language = locales.DEFAULT
        self.phones = {role: stage.api.user(_IDS[role], self.name(role, 1)) for role in Role}

    def name(self, role: Role, number: int) -> str:
        return f"{words(self.language)[f'role.{role}']} {number}"

    def shift(self, day: date) -> str:
        """What a driver would type to offer that morning."""
        return f"{format_date(day, 'EEEE', self.language)} 9-13"

    def speak(self, language: str) -> None:
        self.language = language
        for role, phone in self.phones.items():
            phone.language, phone.name = language, self.name(role, 1)
            with self.transaction() as uow:
                person = people.by_telegram_id(uow.db, phone.id)
                joined = person and person.roles
            if joined:  # or the bot would learn of it only when they next write
                phone.say(f"/language {language}")
        with self.transaction() as uow:
            setting_up = uow.settings.missing
        if setting_up:  # the guide names the checklist's buttons, now in this language
            self.phones[Role.COORDINATOR].say("/start")

    def member(self, uow: UnitOfWork, role: Role) -> Person | None:
        """That phone's owner, once they hold the role."""
        person = people.by_telegram_id(uow.db, _IDS[role])
        return person if person and role in person.roles else None

    def route(self, uow: UnitOfWork) -> Route | None:
        """The route that the driver on the page has yet to finish."""
        driver = self.member(uow, Role.DRIVER)
        return next((route for route in unfinished(uow) if route.driver is driver), None)

    def settle(self) -> None:
        self.stage.settle(_PATIENCE)

    @contextmanager
    def transaction(self, *, write: bool = False) -> Iterator[UnitOfWork]:
        database = self.stage.database
        # Quietly, as the bot's listeners may be woken only from its own thread.
        with database.write(quietly=True) if write else database.read() as db:
            yield UnitOfWork(db, self.stage.clock.now(), ZoneInfo(ZONE))


def unfinished(uow: UnitOfWork) -> list[Route]:
    """Routes from today on with a stop to make or a load to hand in."""
    return [
        route
        for route in routes.where(uow.db, Route.day >= uow.today)
        if not route.delivered and (route.open or any(stop.collected for stop in route.stops))
    ]
