"""Model-written, model-labelled texts, sent on Wednesday 16 December at 18:00."""

from datetime import UTC, date, datetime, timedelta

import pytest

from bot.chat.reading.shifts import HomeHours, read_dates, read_home_hours

NOW = datetime(2026, 12, 16, 18, tzinfo=UTC)
WEEKDAYS, WEEKEND, ANY_TIME = (0, 1, 2, 3, 4), (5, 6), ((0, 1440),)


def run(first, count):
    return tuple(date(2026, 12, first) + timedelta(step) for step in range(count))


def hours(*edges):
    return tuple((a * 60, b * 60) for a, b in zip(edges[::2], edges[1::2], strict=True))


@pytest.mark.parametrize(
    ("text", "first", "count"),
    [
        ("Monday", 21, 1),
        ("Monday and Tuesday", 21, 2),
        ("until 28 Dec", 16, 13),
        ("until the 28th", 16, 13),
        ("hasta el viernes", 16, 3),
        ("hasta mañana", 16, 2),
        ("fins divendres", 16, 3),
        ("fins al 28", 16, 13),
        ("until Wednesday", 16, 8),
        ("until 1 September", 16, 260),
        ("back on Monday", 16, 5),
        ("vuelvo el lunes", 16, 5),
        ("from Friday, back on Monday", 18, 3),
        ("from 24 to 28 Dec", 24, 5),
        ("from 24 Dec until 2 Jan", 24, 10),
        ("between 24 and 26 Dec", 24, 3),
        ("24-26 Dec", 24, 3),
        ("Dec 24-26", 24, 3),
        ("Dec 24 to Jan 2", 24, 10),
        ("24th to 26th", 24, 3),
        ("20-22", 20, 3),
        ("24/12-26/12", 24, 3),
        ("del 24 al 2 de enero", 24, 10),
        ("del 24 al 2", 24, 10),
        ("desde el 24 hasta el 26 de diciembre", 24, 3),
        ("Mon-Wed", 21, 3),
        ("next week", 21, 7),
        ("la setmana que ve", 21, 7),
        ("this week", 16, 5),
        ("the weekend", 19, 2),
        ("for 3 days", 16, 3),
        ("3 days from Monday", 21, 3),
        ("two weeks", 16, 14),
        ("una semana", 16, 7),
        ("for a month", 16, 31),
        ("2026-12-24", 24, 1),
        ("2026-12-24..2026-12-26", 24, 3),
        ("2026-12-24..2027-12-24", 24, 366),
    ],
)
def test_dates(text, first, count):
    assert read_dates(text, NOW) == run(first, count)


@pytest.mark.parametrize(
    "text",
    [
        *("", "soon", "from Monday", "Monday onwards", "until 10 Dec", "until next week", "31/2"),
        *("Monday afternoon", "Monday or Tuesday", "not Monday", "Mondays", "Monday and Xmas"),
        *("maybe Monday", "2026-12-24..2027-12-25", "2026-12-26..2026-12-24", "for 400 days"),
    ],
)
def test_doubtful_dates(text):
    assert read_dates(text, NOW) == ()


def test_the_weekend_on_a_saturday_is_this_one():
    assert read_dates("the weekend", NOW.replace(day=19)) == run(19, 2)


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("9-11 and 16-19", [(hours(9, 11, 16, 19),)]),
        ("16-19, 9-11, 10-12", [(hours(9, 12, 16, 19),)]),
        ("before 10 and after 5", [(hours(0, 10, 17, 24),)]),
        ("after 10 and before 1", [(hours(10, 13),)]),
        ("estoy en casa de 10 a 2", [(hours(10, 14),)]),
        ("after 6", [(hours(18, 24),)]),
        ("any time", [(ANY_TIME,)]),
        ("afternoons", [(hours(14, 20),)]),
        ("solo por las mañanas", [(hours(8, 13),)]),
        ("no estoy de 10 a 12", [(hours(0, 10, 12, 24),)]),
        ("22-2", [(hours(0, 2, 22, 24),)]),
        ("Friday 22-24, Saturday 0-2", [(hours(22, 24), (4,)), (hours(0, 2), (5,))]),
        ("every day 9-13", [(hours(9, 13),)]),
        ("Saturday 16-19", [(hours(16, 19), (5,))]),
        ("de 16 a 19 els dissabtes", [(hours(16, 19), (5,))]),
        ("Mon-Fri after 6pm", [(hours(18, 24), WEEKDAYS)]),
        ("de lunes a viernes por la tarde", [(hours(14, 20), WEEKDAYS)]),
        ("weekdays 17-20, weekends any time", [(hours(17, 20), WEEKDAYS), (ANY_TIME, WEEKEND)]),
        ("9-13, Saturday 16-19", [(hours(9, 13),), (hours(16, 19), (5,))]),
        ("not on Sundays", [((), (6,))]),
        ("los domingos no", [((), (6,))]),
        ("9-13 except Sundays", [(hours(9, 13),), ((), (6,))]),
        ("every day except Sunday 9-13", [(hours(9, 13),), ((), (6,))]),
        ("weekends only", [(ANY_TIME, WEEKEND), ((), WEEKDAYS)]),
        ("tomorrow 16-19", [(hours(16, 19), (), run(17, 1))]),
        ("this Saturday 16-19", [(hours(16, 19), (), run(19, 1))]),
        ("26 Dec 10-12", [(hours(10, 12), (), run(26, 1))]),
        ("next week 10-12", [(hours(10, 12), (), run(21, 7))]),
    ],
)
def test_hours_at_home(text, meant):
    assert read_home_hours(text, NOW) == tuple(HomeHours(*entry) for entry in meant)


@pytest.mark.parametrize(
    "text",
    [
        *(
            "",
            "10",
            "at 10",
            "14-10",
            "Friday 22-2",
            "Saturday",
            "Xmas 10-12",
            "10-15 viseras",
            "31/2 9-13",
        ),
        *("9-13 until Friday", "9-13 from Monday", "maybe 9-13", "Monday 9-13 and Tuesday"),
    ],
)
def test_doubtful_hours_at_home(text):
    assert read_home_hours(text, NOW) == ()


@pytest.mark.parametrize("day", range(14, 21))
def test_weekdays_at_home_do_not_depend_on_today(day):
    morning = NOW.replace(day=day, hour=9)
    assert read_home_hours("Mon-Fri 9-13", morning) == (HomeHours(hours(9, 13), WEEKDAYS),)
    assert read_home_hours("Saturday 9-13", morning) == (HomeHours(hours(9, 13), (5,)),)
