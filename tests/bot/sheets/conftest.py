import pytest

from bot.sheets import read_makers

ITEMS = {
    "face_shield": ["face shield", "visera", "pantalla"],
    "ear_saver": ["ear saver", "salvaorejas", "salvaorelles"],
}


@pytest.fixture(scope="session")
def read():
    def read(data, filename="makers.csv", items=ITEMS, **options):
        data = data.encode() if isinstance(data, str) else data
        return read_makers(data, filename, items=items, **options)

    return read
