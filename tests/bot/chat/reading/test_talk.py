"""Plain talk, on Monday 21 December at 10:00. The messages are in talk*.txt."""

import random
from dataclasses import replace
from datetime import UTC, date, datetime, time
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.chat.reading.shifts import Offer, Withdrawal
from bot.chat.reading.talk import Context, Intent, read_talk
from bot.chat.reading.vocabulary import vocabulary

NOW = datetime(2026, 12, 21, 10, tzinfo=UTC)
TEN = {"face_shield": 10}
MAKER = Context(now=NOW, maker=True, stock=TEN)
DRIVER = Context(now=NOW, driver=True, planned=TEN)
SHIFTS = [Offer(date(2026, 12, day), time(8), 360) for day in (22, 24)]
SPLIT_DAY = [Offer(date(2026, 12, 22), time(hour), 120) for hour in (9, 17)]
HOLIDAY = frozenset(date(2026, 12, day) for day in range(23, 29))
STOPS = {"Anna Puig": 1, "Marc": 2, "Laia": 3}
FOOD = {
    "rice": ["rice", "arroz", "arròs"],
    "milk": ["milk", "leche", "llet"],
    "bread": ["bread", "pan", "pa"],
    "oranges": ["oranges", "naranjas", "taronges"],
    "tuna": ["tuna", "atún", "tonyina"],
}
CONTEXTS = {
    "maker": MAKER,
    "donor": replace(MAKER, stock={}, items=FOOD),
    "visit": replace(MAKER, visit="promised", visitor="Dani"),
    "waiting": replace(MAKER, visit="on_the_way", visitor="Dani"),
    "door": replace(MAKER, visit="on_the_way", person_wrote=True),
    "driver": DRIVER,
    "offered": replace(DRIVER, shifts=SHIFTS),
    "offered once": replace(DRIVER, shifts=SHIFTS[:1]),
    "offered weekly": replace(DRIVER, shifts=SHIFTS, repeats=True),
    "maker since yesterday": replace(MAKER, reported_today=False),
    "sent": replace(DRIVER, route="sent", stops=STOPS),
    "due": replace(DRIVER, route="due", stops=STOPS),
    "road": replace(DRIVER, route="under_way", stops=STOPS),
    "unloading": replace(DRIVER, route="under_way", stops=STOPS, unloading=True),
    "cyclist": replace(DRIVER, mode="bicycle"),
    "last": replace(DRIVER, route="collected"),
    "written to": replace(DRIVER, route="under_way", person_wrote=True),
    "visit today": replace(MAKER, visit="promised", visit_day=NOW.date()),
    "away until Friday": replace(MAKER, absent=frozenset(date(2026, 12, n) for n in range(21, 26))),
    "away soon": replace(MAKER, absent=HOLIDAY),
    "away twice": replace(MAKER, absent=HOLIDAY | {date(2027, 1, 5)}),
    "driver away soon": replace(DRIVER, shifts=SHIFTS[:1], absent=HOLIDAY),
    "two shifts": replace(DRIVER, shifts=SPLIT_DAY),
    "between routes": replace(DRIVER, route="collected", shifts=[Offer(NOW.date(), time(17), 120)]),
    "no route": replace(DRIVER, shifts=[Offer(NOW.date(), time(9), 240)]),
    "coordinator": Context(now=NOW, coordinator=True),
    "coordinator who makes": replace(MAKER, coordinator=True),
    "own stop": replace(
        MAKER, driver=True, route="under_way", planned=TEN, visit="on_the_way", own_visit=True
    ),
    "just ticked": replace(DRIVER, route="collected", may_have_arrived=False),
    "ticked off": replace(MAKER, stock={}, ticked_off=True),
    "said away": replace(MAKER, just_said="away"),
    "said nobody home": replace(DRIVER, route="under_way", stops=STOPS, just_said="nobody_home"),
    "both": replace(MAKER, driver=True, visit="promised"),
    "both on the road": replace(MAKER, driver=True, route="under_way", planned=TEN),
    "both, after the last stop": replace(MAKER, driver=True, route="collected", visit="promised"),
    **{
        f"asked {question}": replace(MAKER, asked=question)
        for question in ("yes_no", "hours", "notes")
    },
    "asked amount": replace(DRIVER, route="under_way", asked="amount"),
    "asked minutes": replace(DRIVER, route="under_way", asked="minutes"),
}
CHANGES_NOTHING = {
    *(Intent.SMALL_TALK, Intent.HELP, Intent.MY_STOCK, Intent.WHEN_VISIT, Intent.MY_SHIFTS),
    *(Intent.SHOW_ROUTE, Intent.NEXT_STOP, Intent.TELL_COORDINATORS, Intent.CONTACT),
}


def rows(path):
    """Each line's context, label and messages."""
    for line in path.read_text("utf-8").splitlines():
        if line.startswith("["):
            context = line.strip("[]")
        elif line and not line.startswith("#"):
            label, texts = line.split(" = ", 1)
            yield context, label, texts.replace("↵", "\n").split(" | ")


def days(dates):
    return f"{dates[0].day}" + (f"..{dates[-1].day}" if len(dates) > 1 else "")


def described(meaning):
    said = [meaning.intent.value]
    said += [
        f"{a.item[0]}{a.count:+}" if a.add else f"{a.item[0]}{a.count}" for a in meaning.amounts
    ]
    said += [f"#{meaning.stop}"] * bool(meaning.stop) + ["#all"] * meaning.every_stop
    said += [str(value) for value in (meaning.mode, meaning.capacity) if value]
    said += [f"{meaning.minutes}"] * bool(meaning.minutes)
    said += [f"{meaning.clock:%H:%M}"] if meaning.clock else []
    said += [days(meaning.dates)] if meaning.dates else []
    for hours in meaning.hours:
        said += ["w" + "".join(map(str, hours.weekdays))] * bool(hours.weekdays)
        said += [days(hours.dates)] if hours.dates else []
        said += [f"{start // 60}-{end // 60}" for start, end in hours.stretches]
    if isinstance(meaning.shifts, Withdrawal):
        said += [days(meaning.shifts.days)] if meaning.shifts.days else []
        said += [meaning.shifts.part] * bool(meaning.shifts.part)
    elif meaning.shifts:
        said += [f"{o.day.day}@{o.start.hour if o.start else ''}" for o in meaning.shifts.offers]
    if meaning.intent in (Intent.ADDRESS, Intent.PHONE) and meaning.text:
        said.append(f"<{meaning.text}>")
    return " ".join(said)


def labelled(reading):
    return ", ".join("?" * (not part.sure) + described(part.meaning) for part in reading.parts)


def acts(reading):
    return any(part.sure and part.meaning.intent not in CHANGES_NOTHING for part in reading.parts)


@pytest.fixture
def read(starter_names):
    def read(text, who, **changes):
        context = CONTEXTS[who]
        return read_talk(text, replace(context, items=context.items or starter_names, **changes))

    return read


@pytest.mark.parametrize(
    ("who", "label", "texts"),
    [row for path in sorted(Path(__file__).parent.glob("talk*.txt")) for row in rows(path)],
)
def test_messages(who, label, texts, read):
    readings = {text: read(text, who) for text in texts}
    if label == "nothing":
        assert {text: labelled(r) for text, r in readings.items() if acts(r)} == {}
    else:
        assert {text: labelled(r) for text, r in readings.items()} == dict.fromkeys(texts, label)


@pytest.mark.parametrize(
    ("month_first", "day"), [(False, date(2027, 2, 1)), (True, date(2027, 1, 2))]
)
def test_a_date_is_read_in_the_regions_order(month_first, day, read):
    def meaning(text, who):
        return read(text, who, month_first=month_first).parts[0].meaning

    assert meaning("I'm away on 1/2", "maker").dates == (day,)
    assert meaning("I'm home 10-12 on 1/2", "maker").hours[0].dates == (day,)
    assert meaning("I can drive 1/2 from 9 to 12", "driver").shifts.offers[0].day == day
    assert meaning("can't drive on 1/2", "driver").shifts.days == (day,)


def test_a_greeting_or_thanks_changes_no_meaning(read):
    path = Path(__file__).with_name("talk.txt")
    plain = ("stock f", "away ", "home_hours ", "offer ", "withdraw ", "nobody_home", "late ")
    cases = [
        (w, text, label)
        for w, label, texts in rows(path)
        for text in texts
        if label.startswith(plain)
    ]
    rng = random.Random(1)
    for who, text, label in rng.sample(cases, 150):
        lead, end = (
            rng.choice(["Hi! ", "Hola, ", "Bon dia. ", ""]),
            rng.choice([", thanks", " 🙏", ". Gracias!"]),
        )
        assert labelled(read(lead + rng.choice([text, text.upper()]) + end, who)) == label, text


def test_a_piece_that_is_not_understood_is_named(read):
    reading = read("running 10 min late, the bridge is up", "road")
    assert (labelled(reading), reading.unused) == ("late 10", ("the bridge is up",))


def test_a_note_is_kept_as_typed(read):
    _, note = read("12 viseras. El timbre NO funciona, llamadme", "visit").parts
    assert note.meaning.text == "El timbre NO funciona, llamadme"


@pytest.mark.parametrize(
    ("who", "text", "intents"),
    [
        ("both", "mañana no puedo", {Intent.WITHDRAW, Intent.AWAY}),
        ("both", "away next week", {Intent.WITHDRAW, Intent.AWAY}),
        ("both on the road", "I can't 21 Dec", {Intent.WITHDRAW, Intent.AWAY}),
        ("both on the road", "8 shields", {Intent.STOCK, Intent.COLLECTED}),
    ],
)
def test_someone_with_both_roles_is_offered_both_meanings(who, text, intents, read):
    (part,) = read(text, who).parts
    assert not part.sure
    assert {part.meaning.intent, part.alternatives[0].intent} == intents


def test_a_maker_who_is_driving_and_cannot_today_is_asked_about_both(read):
    (part,) = read("I can't today", "both on the road", visit="promised").parts
    assert not part.sure
    offered = {meaning.intent for meaning in (part.meaning, *part.alternatives)}
    assert offered >= {Intent.WITHDRAW, Intent.AWAY}


@pytest.mark.parametrize(
    ("who", "text", "offered"),
    [
        ("maker", "I'm not home until 5", ["home_hours 21 17-24", "home_hours 17-24"]),
        ("driver", "I'm away until 5", ["withdraw 21", "withdraw 21..5"]),
        ("away twice", "I'm not going away after all", ["back 23..28", "back 5"]),
        ("driver away soon", "I'm not going after all", ["withdraw", "back 23..28"]),
        ("offered", "I can't do the morning", ["withdraw 22 morning", "withdraw 24 morning"]),
        ("coordinator who makes", "we're closed tomorrow", ["away 22", "close 22"]),
    ],
)
def test_words_with_two_meanings_get_a_button_for_each(who, text, offered, read):
    (part,) = read(text, who).parts
    assert not part.sure
    assert [described(meaning) for meaning in (part.meaning, part.alternatives[0])] == offered


def check(reading):
    assert reading.parts
    for part in reading.parts:
        meanings = [part.meaning, *part.alternatives]
        assert len(set(meanings)) == len(meanings)
        passed_on = {Intent.TELL_COORDINATORS, Intent.TELL_DRIVER, Intent.REPLY}
        assert part.sure or passed_on & {meaning.intent for meaning in meanings}


def test_babble_always_leaves_a_way_to_a_person(read):
    by_meaning = {}
    for phrase, tags in vocabulary("talk").tags.items():
        for tag in tags:
            by_meaning.setdefault(tag, []).append(" ".join(phrase))
    pools = [by_meaning[tag] for tag in sorted(by_meaning)]
    pools += [["3", "20", "9:30", "9-13", "21/12", "600000000", "shields", ",", "9" * 15]] * 40
    rng = random.Random(1)
    for _ in range(600):
        text = " ".join(rng.choice(rng.choice(pools)) for _ in range(rng.randint(1, 7)))
        check(read(text, rng.choice(sorted(CONTEXTS))))


@given(st.text(max_size=60), st.sampled_from(sorted(CONTEXTS)))
def test_any_text_is_read(text, who):
    check(read_talk(text, CONTEXTS[who]))


@pytest.mark.parametrize(
    ("who", "changes", "text", "offered"),
    [
        ("maker", {}, "yes, 30 face shields", ["stock f30"]),
        ("maker", {}, "sí, 30 viseras", ["stock f30"]),
        ("maker", {}, "no, només 20 viseres", ["stock f20"]),
        ("maker", {"person_asked": True}, "30 face shields", ["stock f30"]),
        ("maker", {}, "I'm only home after 5", ["home_hours 17-24"]),
        ("sent", {}, "no sorry, I'm ill", ["withdraw"]),
        ("offered", {}, "no, estoy enfermo", ["withdraw"]),
        ("road", {"from_a_stop": True}, "car broke down", ["tell_coordinators", "cannot_go_on"]),
        ("road", {"from_a_stop": True}, "voy 40 min tarde", ["tell_coordinators", "cannot_go_on"]),
        ("road", {"from_a_stop": True}, "running 5 min late", []),
        ("road", {}, "car broke down", ["cannot_go_on"]),
    ],
)
def test_an_answer_goes_to_the_person_and_the_rest_is_offered(who, changes, text, offered, read):
    (part,) = read(text, who, person_wrote=True, **changes).parts
    assert part.meaning.intent is Intent.REPLY
    assert [described(meaning) for meaning in part.alternatives] == offered
