"""Fills the town: volunteers with no phone on the page, and whatever the cast has left undone."""

from datetime import date

from bot.dispatch import cutoff, invites, shifts
from bot.rehearsal import town
from bot.rehearsal.standin import Phone
from bot.rehearsal.web.cast import Cast
from bot.rehearsal.web.samples import PLACES
from bot.rehearsal.web.words import words
from storage import people
from storage.people import Role

MAKERS, DRIVERS = 30, 2
_MAKER_IDS, _DRIVER_IDS = 100, 10


class Crowd:
    def __init__(self, cast: Cast) -> None:
        self._cast = cast
        self.drivers: dict[int, Phone] = {}
        self.filled_for: date | None = None

    def fill(self) -> None:
        """On later days the same people report and offer again."""
        with self._cast.transaction() as uow:
            day = cutoff.open_day(uow)
        self._set_depots()
        self._ready_maker()
        self._ready_driver(self._cast.phones[Role.DRIVER], day)
        for number in range(2, 2 + DRIVERS):
            phone = self._phone(_DRIVER_IDS, Role.DRIVER, number)
            self.drivers[phone.id] = phone
            self._ready_driver(phone, day)
        self._add_makers(day)
        self._pair_cast()
        self.filled_for = day

    def _set_depots(self) -> None:
        with self._cast.transaction() as uow:
            missing = uow.settings.missing
        for depot in missing:
            lat, lon = PLACES[depot]
            name = words(self._cast.language)[f"place.{depot}"]
            self._cast.phones[Role.COORDINATOR].say(f"/{depot} {lat},{lon} {name}")
            self._cast.settle()

    def _ready_maker(self) -> None:
        cast, phone = self._cast, self._cast.phones[Role.MAKER]
        self._join(phone, Role.MAKER)
        with cast.transaction() as uow:
            maker = cast.member(uow, Role.MAKER)
            home, stock = maker and maker.home, maker and maker.stock
        if not home:
            phone.pin(*PLACES["gracia"])
            cast.settle()
        if not stock:
            phone.say(words(cast.language)["sample.report"])

    def _ready_driver(self, phone: Phone, day: date) -> None:
        self._join(phone, Role.DRIVER)
        with self._cast.transaction() as uow:
            offered = phone.id in [offer.driver.telegram_id for offer in shifts.on(uow, day)]
        if not offered:
            phone.say(f"/available {self._cast.shift(day)}")

    def _add_makers(self, day: date) -> None:
        code = self._invite(Role.MAKER)
        makers = (
            town.makers(MAKERS, seed=day.toordinal()) if self.filled_for else town.makers(MAKERS)
        )
        for number, maker in enumerate(makers, 2):
            phone = self._phone(_MAKER_IDS, Role.MAKER, number)
            phone.language = maker.language
            if self.filled_for:
                phone.say(maker.report)
            else:
                maker.join(phone, code)

    def _pair_cast(self) -> None:
        """The pin gives both a part in the plan, and lets each see what the other does."""
        phones = self._cast.phones
        self._cast.settle()
        phones[Role.COORDINATOR].say(f"/pin {phones[Role.MAKER].name}, {phones[Role.DRIVER].name}")

    def _phone(self, base: int, role: Role, number: int) -> Phone:
        phone = self._cast.stage.api.user(base + number)
        phone.name, phone.language = self._cast.name(role, number), self._cast.language
        return phone

    def _join(self, phone: Phone, role: Role) -> None:
        with self._cast.transaction() as uow:
            person = people.by_telegram_id(uow.db, phone.id)
            if person and role in person.roles:
                return
        phone.say(f"/start {self._invite(role)}")
        self._cast.settle()

    def _invite(self, role: Role) -> str:
        """Made out of sight, so that spent links do not litter the coordinator's chat."""
        with self._cast.transaction(write=True) as uow:
            return invites.create(uow, role, by=None).code
