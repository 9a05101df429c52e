import json
import re

import pytest

from solver import InputError, read_day
from solver.files import text as text_module

INSTANCE = "n 4\nm 2\ntmax 12.5\n0 0 0\n3 4 7\n-1.5 2 5\n0 1 0\n"
PLACE = {"lat": 41.4, "lon": 2.2}
DAY = json.dumps(
    {"origin": PLACE, "destination": PLACE, "drivers": 1, "max_minutes": 60}
    | {"stops": [{"id": "Núria", "reward": 3} | PLACE]},
    ensure_ascii=False,
    indent=1,
)


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "input"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_day(path)

    return read


def test_an_instance_has_euclidean_times_and_node_numbers_for_ids(read):
    day = read(INSTANCE)
    assert (day.drivers, day.max_minutes, day.service_minutes) == (2, 12.5, 0)
    assert [(stop.id, stop.reward) for stop in day.stops] == [("1", 7), ("2", 5)]
    assert day.travel_minutes[0].tolist() == [0, 5, 2.5, 1]


@pytest.mark.parametrize("text", [INSTANCE, DAY])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("newline", ["\r\n", "\r", " \n\n", "\n\ufeff"])
def test_encodings_and_line_ends_change_nothing(read, text, encoding, newline):
    assert read(f"\n{text}".replace("\n", newline).encode(encoding)) == read(text)


@pytest.mark.parametrize(
    "text",
    [
        *(INSTANCE.replace(" ", mark) for mark in ["\t", ";", ",", ", ", " ; ", "   ", "\xa0"]),
        INSTANCE.replace(" ", ";").replace(".", ",").replace("\n", ";\n"),
        INSTANCE.replace(".", ","),
        INSTANCE.upper(),
        "Monday's round\n# a comment\n" + INSTANCE,
        re.sub(r"(\S+)", r'"\1"', INSTANCE),
    ],
)
def test_separators_and_decimal_commas_change_nothing(read, text):
    assert read(text) == read(INSTANCE)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "input: the file is empty"),
        ("hello", "neither a day"),
        ("[]", "one JSON object"),
        ("[" * 100_000, "nested too deeply"),
        (DAY[:-2], "not valid JSON: the file ends too soon"),
        ('{\n"drivers": }', "line 2, column 12: not valid JSON"),
        ('{"drivers": 1, "drivers": 2}', "drivers: is given twice"),
        (DAY.encode("latin-1"), "line 14: this is not UTF-8 text"),
        (INSTANCE.replace("n 4", "n 5"), "n is 5, but there are only 4 nodes"),
        (INSTANCE.replace("n 4", "n 3"), "line 7: n is 3, but there are more nodes"),
        (INSTANCE.replace("n 4", "n 9999"), "line 1: n should be from 2 to 6,002"),
        (INSTANCE.replace("m 2", "m 2.5"), "line 2: m should be a whole number"),
        (INSTANCE.replace("m 2\n", ""), "line 3: expected m"),
        (INSTANCE.replace("3 4 7", "3 4"), "line 5: expected x, y and reward, found 2"),
        (INSTANCE.replace("3 4 7", "3 nan 7"), "line 5: 'nan' is not a number"),
        (INSTANCE.replace("3 4 7", "3 4 -7"), "line 5: the reward is negative"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_file_is_refused_with_place_and_cause(read, content, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(content)


def test_a_file_that_is_too_large_is_refused(read, monkeypatch):
    monkeypatch.setattr(text_module, "MAX_BYTES", 10)
    with pytest.raises(InputError, match="larger than"):
        read(INSTANCE)
