"""Made-up volunteers around Barcelona. Each is named by number, as none is a real person."""

import random
from dataclasses import dataclass

from bot.rehearsal.standin import Phone

ORIGIN = "41.4066,2.1945 the workshop"
DESTINATION = "41.42805,2.14345 Vall d'Hebron"

# Latitude, longitude and spread in degrees, all far enough inland to stay on land.
_DISTRICTS = [
    (41.392, 2.155, 0.009),
    (41.408, 2.160, 0.008),
    (41.432, 2.182, 0.008),
    (41.376, 2.128, 0.008),
    (41.366, 2.100, 0.008),
    (41.455, 2.222, 0.007),
    (41.470, 2.080, 0.009),
    (41.495, 2.140, 0.008),
    (41.545, 2.108, 0.009),
    (41.383, 2.048, 0.007),
]
_REPORTS = {
    "en": ["{a} face shields", "Hi! I have {a} shields and {b} ear savers ready", "visors: {a}"],
    "es": ["{a} viseras", "Buenas, tengo {a} pantallas y {b} salvaorejas", "{b} salva-orejas"],
    "ca": ["{a} viseres", "Bon dia! Tinc {a} viseres i {b} salvaorelles", "{a} obreportes"],
}


@dataclass(frozen=True)
class Maker:
    name: str
    language: str
    home: tuple[float, float]
    report: str

    def join(self, phone: Phone, code: str) -> None:
        phone.say(f"/start {code}")
        phone.pin(*self.home)
        phone.say(self.report)


def makers(count: int, seed: int = 2020, first: int = 1) -> list[Maker]:
    chance = random.Random(seed)
    made = []
    for number in range(first, first + count):
        lat, lon, spread = chance.choice(_DISTRICTS)
        home = (
            round(lat + spread * chance.uniform(-1.5, 1.5), 5),
            round(lon + spread * chance.uniform(-1.5, 1.5), 5),
        )
        language = chance.choice(list(_REPORTS))
        report = chance.choice(_REPORTS[language])
        report = report.format(a=chance.randint(3, 40), b=5 * chance.randint(2, 16))
        made.append(Maker(f"Maker {number}", language, home, report))
    return made


def invite_code(coordinator: Phone, role: str) -> str:
    seen = len(coordinator.inbox)
    coordinator.say(f"/invite {role}")
    return coordinator.wait_for("?start=", after=seen, timeout=60).links[-1].rpartition("=")[2]
