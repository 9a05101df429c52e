"""Model-written, model-labelled messages, sent on Wednesday 16 December at 18:00.

"17 09:00 240" is an offer for the 17th from 09:00 for 240 minutes; "-" is not said.
"""

from datetime import UTC, date, datetime, time

import pytest

from bot.chat.reading.shifts import (
    Offer,
    Offers,
    ShiftDoubt,
    SmallTalk,
    Withdrawal,
    read_clock,
    read_days,
    read_hours,
    read_shifts,
)
from bot.chat.reading.when.day_parts import hours_meant

NOW = datetime(2026, 12, 16, 18, tzinfo=UTC)


def december(*days):
    return tuple(date(2026, 12, int(day)) for day in days)


def offers(short):
    return tuple(
        Offer(
            *december(day),
            None if start == "-" else time.fromisoformat(start),
            None if minutes == "-" else int(minutes),
        )
        for day, start, minutes in (part.split() for part in short.split(",") if part)
    )


def cells(table):
    return [tuple(map(str.strip, line.split("|"))) for line in table.strip().splitlines()]


OFFERED = """
tomorrow | 17 - -
mañana por la mañana | 17 - -
mañana por la tarde | 17 15:00 180
tomorrow pm | 17 15:00 180
next week on Friday 8-12 | 25 08:00 240
tomorrow evening | 17 18:00 180
demà al matí de 8 a 12 | 17 08:00 240
mañana por la tarde de 3 a 6 | 17 15:00 180
mañana de 10 de la mañana a 2 de la tarde | 17 10:00 240
esta tarde de 7 a 9 | 16 19:00 120
pasado mañana 8-12 | 18 08:00 240
demà passat 8-12 | 18 08:00 240
in 2 days 8-12 | 18 08:00 240
el lunes a la mañana | 21 - -
wendesday 8-12 | 23 08:00 240
lunes 21 de 8 a 12 | 21 08:00 240
mañana jueves 8-12 | 17 08:00 240
friday next week 8-12 | 25 08:00 240
21/12 8-12 | 21 08:00 240
21-12 8-12 | 21 08:00 240
2026-12-21 08:00-12:00 | 21 08:00 240
Monday, 21 December, 8am-12pm | 21 08:00 240
Dec 21 8-12 | 21 08:00 240
21 de desembre de 8 a 12 | 21 08:00 240
on the 21st 8-12 | 21 08:00 240
dilluns i dimarts de 8 a 12h | 21 08:00 240, 22 08:00 240
mon-wed 8-12 | 21 08:00 240, 22 08:00 240, 23 08:00 240
los días 21 y 22 | 21 - -, 22 - -
mon 8-12, tue 10-13 | 21 08:00 240, 22 10:00 180
mañana de 8 a 12 y el viernes también | 17 08:00 240, 18 08:00 240
tomorrow half past 9 to 12 | 17 09:30 150
tomorrow nine thirty to twelve | 17 09:30 150
mañana de 9 y media a una | 17 09:30 210
demà de dos quarts de deu a la una | 17 09:30 210
demà de 9 a 2/4 de 2 | 17 09:00 270
mañana a las 10 menos cuarto | 17 09:45 -
mañana 9h-12h30 | 17 09:00 210
mañana de9a14 | 17 09:00 300
mañana entre las 8 y las 12 | 17 08:00 240
tomorrow 0800-1200 | 17 08:00 240
tomorrow 8 till noon | 17 08:00 240
tomorrow 11-1pm | 17 11:00 120
tomorrow 10ish to 2ish | 17 10:00 240
tomorrow 10 onwards | 17 10:00 -
tomorrow pm 6-9 | 17 18:00 180
tomorrow 2-5 | 17 14:00 180
tomorrow 7-19 | 17 07:00 720
mañana 9h | 17 09:00 -
tomorrow not before 10 | 17 10:00 -
mañana un turno de 3 horas | 17 - 180
tomorrow at 10 for an hour and a half | 17 10:00 90
mañana 2h30 desde las 9 | 17 09:00 150
tomorrow 8-11 and 16-20 | 17 08:00 180, 17 16:00 240
mañana de 9 a 12 y de 7 a 9 | 17 09:00 180, 17 19:00 120
demà al matí de 8 a 11 i a la tarda de 6 a 8 | 17 08:00 180, 17 18:00 120
tomorrow 22-2 | 17 22:00 240
tomorrow 22:00-01:30 | 17 22:00 210
tomorrow 10pm to 2am | 17 22:00 240
tomorrow 10-2am | 17 22:00 240
tomorrow 8pm-12 | 17 20:00 240
tomorrow at 23:00 for 3 hours | 17 23:00 180
tomorrow 10-2 | 17 10:00 240
tomorrow 9-1 | 17 09:00 240
from monday to tuesday 8-12 | 21 08:00 240, 22 08:00 240
mar 9-13 | 22 09:00 240
9-13 mar | 22 09:00 240
mar 22 de 9 a 13 | 22 09:00 240
mañana a las 11 del mediodía | 17 11:00 -
mañana de 9 a 1 del mediodía | 17 09:00 240
tomorrow 20 minutes past 3pm | 17 15:20 -
tomorrow 9h30 - 11h00 | 17 09:30 90
tomorrow after work 6-8 | 17 18:00 120
martes mañana de 9 a 12 | 22 09:00 180
tuesday 3-5 no wait 4-6 | 22 16:00 120
en nochebuena de 9 a 12 | 24 09:00 180
in a week 8-12 | 23 08:00 240
free now for a couple of hours | 16 18:00 120
demà de 10 a 12 ok? | 17 10:00 120
no problem, tomorrow 8-12, is that ok? | 17 08:00 240
Hola! Soy Joan, mañana puedo de 8 a 12 con la furgo | 17 08:00 240
"""

WITHDRAWN = """
no puedo |
not tomorrow | 17
mañana ❌ | 17
cancel tomorrow | 17
can't make tomorrow after all | 17
sorry, won't make it tomorrow | 17
I won't be able to drive tomorrow | 17
mañana no puedo tengo médico | 17
demà no hi puc anar | 17
no puedo ni mañana ni el viernes | 17 18
can't do monday or tuesday | 21 22
no puedo hasta el viernes | 16 17 18
no puedo hasta mañana | 16 17
can't until 19 Dec | 16 17 18 19
no until 19 Dec | 16 17 18 19
esta semana no puedo | 16 17 18 19 20
no puedo la semana que viene | 21 22 23 24 25 26 27
not from 24 to 28 | 24 25 26 27 28
no puc del 24 al 26 | 24 25 26
no 2026-12-24..2026-12-26 | 24 25 26
can't drive for 3 days | 16 17 18
can't drive, back on saturday | 16 17 18
can't 14-18 Dec | 16 17 18
"""

# The message, the reason, and the first guess if there is one.
DOUBTED = """
8-12 | no_day | 17 08:00 240
31/2 8-12 | no_day |
no puedo desde el lunes | no_day |
15/12 8-12 | past |
today 8-12 | past |
esta mañana | past |
tomorrow 25-27 | bad_time |
tomorrow 14-1 | bad_time |
tomorrow 13-9 | bad_time | 17 13:00 480
tomorrow until 12 | bad_time | 17 09:00 180
quizá mañana de 8 a 12 | unsure | 17 08:00 240
no sé si podré mañana | unsure | 17 - -
monday or tuesday 8-12 | unsure | 21 08:00 240
martes 21/12 8-12 | unclear | 22 08:00 240
tomorrow 8-11 and 10-18 | unclear | 17 08:00 180
tomorrow 2-3 hours | unclear | 17 - -
can't tomorrow but friday 8-12 | unclear | 18 08:00 240
hoy no, mañana sí | unclear | 17 - -
lunes no martes | unclear |
por la tarde no puedo | unclear |
can't tomorrow at 9 | unclear |
mañana no puedo tengo médico de 10 a 12 | unclear |
change monday to tuesday 8-12 | unclear | 21 08:00 240
tuesday instead of monday 8-12 | unclear | 22 08:00 240
don't cancel tomorrow | unclear |
mañana trabajo de 8 a 12 | unclear | 17 08:00 240
ok mañana te digo | unclear | 17 - -
tomorrow 8-12? | unclear | 17 08:00 240
mañana 20 | unclear | 17 20:00 -
20 face shields for tomorrow | unclear |
puedo hacer 10-15 viseras mañana | unclear |
una visera para mañana | unclear |
no tengo viseras para mañana | unclear |
no estoy en casa mañana | unclear |
don't come tomorrow | unclear |
pick up tomorrow 8-12 | unclear | 17 08:00 240
mañana voy al gimnasio de 10 a 12 | unclear | 17 10:00 120
my wife can drive tomorrow 10-12 | unclear | 17 10:00 120
puedo llamarte mañana a las 10 | unclear | 17 10:00 -
delivery tomorrow at 10 | unclear | 17 10:00 -
they can't tomorrow | unclear |
this wednesday 7-9pm | unclear | 16 19:00 120
friday after next 8-12 | unclear | 25 08:00 240
dentist at 10 tomorrow so I can do 3 to 5 | unclear | 17 15:00 120
demà a les 9 menys 999999999999999 | bad_time |
"""


@pytest.mark.parametrize(("text", "meant"), cells(OFFERED))
def test_offers(text, meant):
    assert read_shifts(text, NOW) == Offers(offers(meant))


@pytest.mark.parametrize(("text", "days"), cells(WITHDRAWN))
def test_withdrawals(text, days):
    assert read_shifts(text, NOW) == Withdrawal(december(*days.split()))


@pytest.mark.parametrize(("text", "reason", "guess"), cells(DOUBTED))
def test_doubts(text, reason, guess):
    doubt = read_shifts(text, NOW)
    assert isinstance(doubt, ShiftDoubt)
    assert (doubt.reason, doubt.guesses[:1]) == (reason, offers(guess))


@pytest.mark.parametrize("days", ["every monday", "mondays", "los lunes", "cada dilluns"])
def test_shifts_can_repeat(days):
    assert read_shifts(f"{days} 8-12", NOW) == Offers(offers("21 08:00 240"), weekly=True)
    assert read_shifts(f"{days} no puedo", NOW) == Withdrawal(december(21), weekly=True)


@pytest.mark.parametrize("text", ["thanks, see you tomorrow", "hasta mañana", "👍", "gràcies"])
def test_small_talk_is_no_shift(text):
    assert read_shifts(text, NOW) == SmallTalk()


@pytest.mark.parametrize(
    ("text", "hour", "guesses"),
    [
        ("tomorrow 9-12", 1, "16 09:00 180, 17 09:00 180"),
        ("wednesday 9-12", 7, "16 09:00 180, 23 09:00 180"),
    ],
)
def test_early_in_the_day_both_days_are_offered(text, hour, guesses):
    assert read_shifts(text, NOW.replace(hour=hour)) == ShiftDoubt("unclear", offers(guesses))


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("viernes y sábado", december(18, 19)),
        ("3/1", (date(2027, 1, 3),)),
        ("ayer", december(15)),
        ("31/2", ()),
        ("soon", ()),
        ("until 28 Dec", ()),
        ("hasta el viernes", ()),
    ],
)
def test_days(text, days):
    assert read_days(text, NOW) == days


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("10-14", (time(10), time(14))),
        ("estoy en casa de 10 a 2", (time(10), time(14))),
        ("after 10", (time(10), time(23, 59))),
        ("a partir de les 10:30", (time(10, 30), time(23, 59))),
        ("hasta las 12", (time(0), time(12))),
        ("before 2", (time(0), time(14))),
        ("after 10 and before 1", (time(10), time(13))),
        ("todo el día", (time(0), time(23, 59))),
        ("no estoy de 10 a 12", None),
        ("I'm out 10-12", None),
        ("9-11 y 16-18", None),
        ("10-15 viseras", None),
        ("14-10", None),
        ("10", None),
    ],
)
def test_hours_at_home(text, hours):
    assert read_hours(text) == hours


@pytest.mark.parametrize("text", ["20:00", "8pm", "20h", "20", "20.00", "a las 8 de la tarde"])
def test_eight_in_the_evening(text):
    assert read_clock(text) == time(20)


@pytest.mark.parametrize(
    ("text", "meant"),
    [("8", time(8)), ("6h", time(6)), ("12am", time(0)), ("noon", time(12)), ("7h45", time(7, 45))]
    + [(text, None) for text in ("25", "20:61", "9-13", "late", "", "-8", "13am")],
)
def test_other_clock_times(text, meant):
    assert read_clock(text) == meant


@pytest.mark.parametrize(
    ("text", "between", "part"),
    [
        ("can't do tomorrow afternoon", (780, 1440), "afternoon"),
        ("mañana por la mañana no puedo", (0, 780), "morning"),
        ("demà no puc de 9 a 11", (540, 660), ""),
        ("can't tomorrow after 12", (720, 1440), ""),
        ("can't tomorrow all day", None, ""),
    ],
)
def test_a_part_of_a_day_can_be_withdrawn(text, between, part):
    assert read_shifts(text, NOW) == Withdrawal(december(17), between=between, part=part)


@pytest.mark.parametrize(
    ("part", "shifts", "meant"),
    [
        ("evening", [(9, 11), (17, 19)], (17, 19)),
        ("afternoon", [(9, 11), (17, 19)], (17, 19)),
        ("afternoon", [(14, 16), (19, 22)], (14, 16)),
        ("afternoon", [(9, 14), (17, 19)], (17, 19)),
        ("morning", [(8, 14)], (8, 14)),
        ("evening", [(22, 26)], (22, 26)),
        ("morning", [(9, 19)], (0, 13)),
        ("afternoon", [(9, 19)], (13, 24)),
        ("evening", [(9, 19)], (18, 24)),
    ],
)
def test_a_part_of_the_day_means_the_shift_that_lies_mostly_in_it(part, shifts, meant):
    minutes = [(start * 60, end * 60) for start, end in shifts]
    assert hours_meant(part, minutes) == (meant[0] * 60, meant[1] * 60)


@pytest.mark.parametrize(
    ("text", "also"),
    [
        ("tomorrow 16-20 as well", True),
        ("mañana también de 16 a 20", True),
        ("demà també de 16 a 20", True),
        ("tomorrow 16-20 instead", False),
        ("tomorrow 16-20 instead of 8-11", False),
        ("change tomorrow to 16-20", False),
        ("mañana mejor de 16 a 20", False),
        ("mañana de 16 a 20 en lugar de 8 a 11", False),
    ],
)
def test_an_offer_says_whether_it_adds_or_replaces(text, also):
    assert read_shifts(text, NOW) == Offers(offers("17 16:00 240"), also=also)


SERIES = """
every other Monday 9-13 | 2026-12-21 | 2 |
cada dos semanas los lunes de 9 a 13 | 2026-12-21 | 2 |
los lunes cada 15 días de 9 a 13 | 2026-12-21 | 2 |
dilluns alterns de 9 a 13 | 2026-12-21 | 2 |
every 3 weeks on Monday 9-13 | 2026-12-21 | 3 |
every Monday 9-13 from 4 Jan until 1 March | 2027-01-04 | 1 | 2027-03-01
every Monday from 1 Jan to 1 Sept 9-13 | 2027-01-04 | 1 | 2027-09-01
every Monday until 1 March 9-13 | 2026-12-21 | 1 | 2027-03-01
every Monday 9-13 until 1 March | 2026-12-21 | 1 | 2027-03-01
every Monday 9-13 for 2 weeks | 2026-12-21 | 1 | 2027-01-03
every other Monday 9-13 starting 28 Dec | 2026-12-28 | 2 |
los lunes de 9 a 13 del 4 de enero al 1 de marzo | 2027-01-04 | 1 | 2027-03-01
los lunes de 9 a 13 a partir del 4 de enero | 2027-01-04 | 1 |
cada dilluns de 9 a 13 fins a l'1 de març | 2026-12-21 | 1 | 2027-03-01
"""


@pytest.mark.parametrize(("text", "first", "every", "last"), cells(SERIES))
def test_series(text, first, every, last):
    offer = Offer(date.fromisoformat(first), time(9), 240)
    end = date.fromisoformat(last) if last else None
    assert read_shifts(text, NOW) == Offers((offer,), True, int(every), end)


def test_the_month_can_lead():
    assert read_shifts("1/2 9-13", NOW, month_first=True).offers[0].day == date(2027, 1, 2)
    assert read_shifts("1/2 9-13", NOW).offers[0].day == date(2027, 2, 1)
    assert read_days("12/21", NOW, month_first=True) == december(21)
    assert read_days("2026-12-21", NOW, month_first=True) == december(21)


def test_a_stray_word_leaves_a_withdrawal_as_the_likeliest_meaning():
    doubt = read_shifts("can't tomorrow, kayaking", NOW)
    assert doubt.likeliest == Withdrawal(december(17))
