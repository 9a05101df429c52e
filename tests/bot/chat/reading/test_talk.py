"""Plain talk, on Monday 21 December at 10:00. The messages are in talk.txt."""

import random
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.chat.reading.shifts import Withdrawal
from bot.chat.reading.talk import Context, Intent, read_talk
from bot.chat.reading.vocabulary import vocabulary

NOW = datetime(2026, 12, 21, 10, tzinfo=UTC)
TEN = {"face_shield": 10}
MAKER = Context(now=NOW, maker=True, stock=TEN)
DRIVER = Context(now=NOW, driver=True, planned=TEN)
CONTEXTS = {
    "maker": MAKER,
    "visit": replace(MAKER, visit="promised"),
    "waiting": replace(MAKER, visit="on_the_way"),
    "door": replace(MAKER, visit="on_the_way", person_wrote=True),
    "driver": DRIVER,
    "sent": replace(DRIVER, route="sent"),
    "due": replace(DRIVER, route="due"),
    "road": replace(DRIVER, route="under_way", stops={"Anna Puig": 1, "Bob": 2}),
    "last": replace(DRIVER, route="collected"),
    "written to": replace(DRIVER, route="under_way", person_wrote=True),
    "both": replace(MAKER, driver=True, visit="promised"),
    "both on the road": replace(MAKER, driver=True, route="under_way", planned=TEN),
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


def cases(path):
    """Each message with its context's name and its label."""
    for line in path.read_text("utf-8").splitlines():
        if line.startswith("["):
            context = line.strip("[]")
        elif line and not line.startswith("#"):
            label, texts = line.split(" = ", 1)
            yield from ((context, text.replace("↵", "\n"), label) for text in texts.split(" | "))


def days(dates):
    return f"{dates[0].day}" + (f"..{dates[-1].day}" if len(dates) > 1 else "")


def described(meaning):
    said = [meaning.intent.value]
    said += [
        f"{a.item[0]}{a.count:+}" if a.add else f"{a.item[0]}{a.count}" for a in meaning.amounts
    ]
    said += [f"#{meaning.stop}"] * bool(meaning.stop) + ["#all"] * meaning.every_stop
    said += [f"{meaning.minutes}"] * bool(meaning.minutes)
    said += [f"{meaning.clock:%H:%M}"] if meaning.clock else []
    said += [days(meaning.dates)] if meaning.dates else []
    for hours in meaning.hours:
        said += ["w" + "".join(map(str, hours.weekdays))] * bool(hours.weekdays)
        said += [days(hours.dates)] if hours.dates else []
        said += [f"{start // 60}-{end // 60}" for start, end in hours.stretches]
    if isinstance(meaning.shifts, Withdrawal):
        said += [days(meaning.shifts.days)] if meaning.shifts.days else []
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
    return lambda text, who: read_talk(text, replace(CONTEXTS[who], items=starter_names))


@pytest.mark.parametrize(
    ("who", "text", "label"), list(cases(Path(__file__).with_name("talk.txt")))
)
def test_messages(who, text, label, read):
    reading = read(text, who)
    assert not acts(reading) if label == "nothing" else labelled(reading) == label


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
        ("both on the road", "8 shields", {Intent.STOCK, Intent.COLLECTED}),
    ],
)
def test_someone_with_both_roles_is_offered_both_meanings(who, text, intents, read):
    (part,) = read(text, who).parts
    assert not part.sure
    assert {part.meaning.intent, part.alternatives[0].intent} == intents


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
    for _ in range(1500):
        text = " ".join(rng.choice(rng.choice(pools)) for _ in range(rng.randint(1, 7)))
        check(read(text, rng.choice(sorted(CONTEXTS))))


@given(st.text(max_size=60), st.sampled_from(sorted(CONTEXTS)))
def test_any_text_is_read(text, who):
    check(read_talk(text, CONTEXTS[who]))
