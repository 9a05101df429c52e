import random
from datetime import UTC, datetime, time, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.chat.reading import shifts
from bot.chat.reading.quantities import MAX_COUNT, Amount, Doubt, Understood, read_quantities
from bot.chat.reading.vocabulary import languages, vocabulary

NOW = datetime(2026, 12, 16, 18, tzinfo=UTC)
NAMES = {"coat": ["coat", "abrigo"], "blanket": ["blanket", "manta"], "torch": ["torch"]}
NUMBERS = ["0", "1", "3", "9", "12", "21", "30", "2,5", "9:30", "21/12", "1/4", "2026", "9" * 15]


def babble(rng, topic):
    """Words drawn by meaning, so that rare meanings meet often."""
    meanings = MEANINGS[topic]
    pools = [NUMBERS, NUMBERS, ["coats", "mantas", "xyzzy", "-", ",", "tomorrow"]]
    words = [
        rng.choice(rng.choice([*pools, *rng.sample(meanings, 4)])) for _ in range(rng.randint(1, 9))
    ]
    return "".join(word + rng.choice(["", " ", " ", " ", " "]) for word in words)


def by_meaning(topic):
    meanings = {}
    for phrase, tags in vocabulary(topic).tags.items():
        for tag in tags:
            meanings.setdefault(tag, []).append(" ".join(phrase))
    return [meanings[tag] for tag in sorted(meanings)]


MEANINGS = {topic: by_meaning(topic) for topic in ("quantities", "shifts")}


def check_quantities(text):
    result = read_quantities(text, NAMES)
    guesses = result.guesses if isinstance(result, Doubt) else ()
    assert len(set(guesses)) == len(guesses) <= 6, text
    for reading in [result.amounts] if isinstance(result, Understood) else guesses:
        assert 0 < len(reading) == len({amount.item for amount in reading} & set(NAMES)), text
        assert all(-MAX_COUNT * a.add <= a.count <= MAX_COUNT for a in reading), text


def check_shifts(text):
    result = shifts.read_shifts(text, NOW)
    offers = getattr(result, "offers", getattr(result, "guesses", ()))
    assert all(offer.day >= NOW.date() for offer in offers), text
    assert all(offer.minutes is None or 0 < offer.minutes <= 1440 for offer in offers), text
    if isinstance(result, shifts.Offers):
        assert 0 < len(offers) == len({(offer.day, offer.start) for offer in offers}), text
    hours = shifts.read_hours(text)
    assert hours is None or hours[0] <= hours[1], text
    assert isinstance(shifts.read_clock(text), time | None)
    assert list(days := shifts.read_days(text, NOW)) == sorted(set(days))
    assert list(dates := shifts.read_dates(text, NOW)) == sorted(set(dates))
    for home in shifts.read_home_hours(text, NOW):
        edges = [edge for stretch in home.stretches for edge in stretch]
        assert edges == sorted(set(edges)), text
        assert all(0 <= edge <= 1440 for edge in edges), text


@pytest.mark.parametrize(
    ("topic", "check"), [("quantities", check_quantities), ("shifts", check_shifts)]
)
def test_babble_gives_well_formed_results(topic, check):
    rng = random.Random(1)
    for _ in range(1200):
        check(babble(rng, topic))


@given(st.text(max_size=80))
def test_any_text_gives_well_formed_results(text):
    check_quantities(text)
    check_shifts(text)


@pytest.mark.parametrize("piece", ["9", "1.", "ﷺ", "5 coats ", "mon 9-13 "])
def test_the_longest_messages_give_well_formed_results(piece):
    text = (piece * 4096)[:4096]
    check_quantities(text)
    check_shifts(text)


@given(
    st.dictionaries(st.sampled_from(sorted(NAMES)), st.integers(0, MAX_COUNT), min_size=1),
    st.sampled_from(["{n} {item}", "{item}: {n}", "{item} {n}", "{n}x {item}", "{n:,} {item}"]),
    st.sampled_from([", ", "\n", " and ", " y ", "; ", " "]),
)
def test_a_list_is_read_back(stock, form, separator):
    text = separator.join(form.format(n=n, item=NAMES[key][-1]) for key, n in stock.items())
    assert read_quantities(text, NAMES) == Understood(
        tuple(Amount(*entry) for entry in stock.items())
    )


@given(
    st.integers(1, 170),
    st.integers(24, 60),
    st.integers(4, 24),
    st.sampled_from(["{d:%d/%m} {a:%H:%M}-{b:%H:%M}", "{d:%F} de {a:%H.%M} a {b:%H.%M}"]),
)
def test_a_shift_is_read_back(days, start_quarters, quarters, form):
    start = NOW.replace(hour=0) + timedelta(days=days, minutes=15 * start_quarters)
    text = form.format(d=start, a=start, b=start + timedelta(minutes=15 * quarters))
    offer = shifts.Offer(start.date(), start.time(), 15 * quarters)
    assert shifts.read_shifts(text, NOW) == shifts.Offers((offer,))


def test_every_language_names_every_weekday_and_month():
    for language in languages():
        assert list(map(int, language["common"]["weekday"])) == list(range(7))
        assert list(map(int, language["common"]["month"])) == list(range(1, 13))


def test_no_word_is_two_different_numbers():
    seen = {}
    for language in languages():
        for table in ("numeral", "weekday", "month"):
            for value, words in language["common"][table].items():
                for word in words.split(","):
                    assert seen.setdefault((table, word.strip()), value) == value
