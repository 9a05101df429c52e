from dataclasses import replace
from datetime import date, timedelta
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks import learning_ticks as ticks
from bot.dispatch.learning import Correction, OwnPace, Pace, Quote, Round, learn_quotes, record
from solver import Driver

PRIOR = Pace(1.3, 7.0)
DAY = date(2026, 6, 1)
ROUTE = np.full(13, 4.0)
PACES = {"quick": 0.8, "usual": 1.0, "also usual": 1.0, "slow": 1.25}


def history(paces=PACES, days=20, habit=ticks.careful):
    rng, rounds = np.random.default_rng(0), []
    for age in range(days, 0, -1):
        for driver, pace in paces.items():
            truth, base = Pace(1.3 * pace, 7 * pace), rng.lognormal(1.2, 0.5, 13)
            intervals = ticks.ticked(0, age, base, truth, habit, rng)
            rounds.append(ticks.as_round(driver, DAY - timedelta(age), intervals, None))
    return rounds


@cache
def quotes():
    return learn_quotes(history(), PRIOR, DAY)


def bound(quote, chance=0.95):
    return quote.bound(ROUTE, 12, chance)


def true_quote(pace=1.0):
    return Quote(replace(PRIOR, intervals=1), OwnPace(pace, PRIOR.route_spread))


def one_round(minutes, base=None, services=None):
    ones = np.ones(len(minutes))
    base, services = (ones if each is None else np.array(each) for each in (base, services))
    return Round("driver", DAY, base, services, np.array(minutes, dtype=float), tapped=True)


@pytest.mark.parametrize("driver", PACES)
def test_each_driver_is_quoted_at_their_own_pace(driver):
    quote, truth = quotes().of(driver), true_quote(PACES[driver])
    assert bound(quote, 0.5) == pytest.approx(bound(truth, 0.5), rel=0.08)
    assert 0.97 < bound(quote) / bound(truth) < 1.15  # twenty rounds leave some doubt


def test_a_newcomer_has_the_usual_pace_and_a_wider_doubt():
    newcomer, usual = quotes().of("someone new"), quotes().of("usual")
    assert bound(newcomer, 0.5) == pytest.approx(bound(usual, 0.5), rel=0.07)
    assert bound(newcomer) - bound(newcomer, 0.5) > 1.2 * (bound(usual) - bound(usual, 0.5))


def test_with_no_rounds_the_settings_stand():
    quote = learn_quotes([], PRIOR, DAY).of("anyone")
    assert (quote.community, quote.driver_fields()) == (PRIOR, {"pace": 1, "spread": None})


def test_one_slow_round_moves_a_driver_less_than_many():
    def pace(days):
        rounds = history() + history({"new": 1.5}, days)
        return learn_quotes(rounds, PRIOR, DAY).of("new").own.pace

    assert 1.05 < pace(1) < pace(15) < 1.6


def test_pauses_count():
    paused = learn_quotes(history(habit=ticks.takes_a_break), PRIOR, DAY)
    # Every round holds one of 15 to 45 minutes.
    assert 20 < bound(paused.of("usual"), 0.8) - bound(quotes().of("usual"), 0.8) < 55


@pytest.mark.parametrize("habit", [ticks.in_bursts, ticks.forgetful])
def test_ticks_that_catch_up_still_add_up(habit):
    sloppy = learn_quotes(history(habit=habit), PRIOR, DAY)
    assert bound(sloppy.of("slow"), 0.5) == pytest.approx(bound(true_quote(1.25), 0.5), rel=0.1)


@pytest.mark.parametrize(
    ("minutes", "services", "counted"),
    [
        ([9, 50, 8], None, [9, 50, 8]),  # a pause
        ([9, 400, 8], None, [9, 8]),  # a tap hours late
        ([0.1, 0.1, 9, 8], None, [9, 8]),  # Start, tapped at the second stop
        ([9, 30, 0.1, 0.1], None, [9]),  # the last stops, ticked from home
        ([9, 8, 90], [1, 1, 0], [9, 8]),  # Delivered, tapped after lunch
        ([9, 20, 0.1, 8], None, [9, 20, 0.1, 8]),
        ([200, 0.1, 0.1], None, []),
    ],
)
def test_what_counts_of_a_round(minutes, services, counted):
    assert one_round(minutes, services=services).timed.minutes.tolist() == counted


def test_the_day_itself_and_later_ones_teach_nothing():
    later = [replace(each, day=DAY + timedelta(n % 2)) for n, each in enumerate(history({"x": 3}))]
    assert learn_quotes(history() + later, PRIOR, DAY) == quotes()


def judged(count, slower):
    """Rounds that went as quoted, times `slower`."""
    quote = true_quote()
    chances = (np.arange(count) + 0.5) / count
    steps = [slower * quote.bound(ROUTE, 13, chance) / 13 for chance in chances]
    return [Round("d", DAY, ROUTE, np.ones(13), np.full(13, step), quote) for step in steps]


def test_a_record_that_kept_its_promises_changes_nothing():
    correction = record.correction(judged(200, 1.0))
    assert (correction.shift, correction.scale) == pytest.approx((0, 1), abs=0.03)


def test_the_record_corrects_the_next_quote_either_way():
    def corrected(slower):
        told = true_quote(1 / slower)
        rounds = [replace(each, quote=told) for each in history({"a": 1, "b": 1, "c": 1})]
        return bound(learn_quotes(rounds, PRIOR, DAY).of("a"))

    assert corrected(0.8) * 1.03 < corrected(1.0) < corrected(1.2) / 1.03


def test_a_quote_is_an_estimate_until_twenty_learned_ones_were_judged():
    def is_estimate(rounds):
        return learn_quotes(rounds, PRIOR, DAY + timedelta(1)).newcomer.is_estimate

    from_settings = [replace(each, quote=Quote.of_everyone(PRIOR)) for each in judged(40, 1.0)]
    cases = [[], judged(19, 1.0), from_settings, judged(20, 1.0)]
    assert list(map(is_estimate, cases)) == [True, True, True, False]


@pytest.mark.parametrize("driver", ["slow", "someone new"])
@pytest.mark.parametrize("chance", [0.8, 0.95])
def test_the_solver_simulates_the_distribution_that_is_quoted(driver, chance):
    quote = quotes().of(driver)
    route = ticks.evaluated(quote, ROUTE, bound(quote, chance))
    assert route.reliability == pytest.approx(chance, abs=0.012)


def test_a_stored_quote_comes_back_the_same():
    quote = replace(quotes().of("slow"), correction=Correction(0.1, 1.2, 30))
    assert Quote.from_json(quote.as_json()) == quote


step = st.tuples(st.floats(0, 600), st.sampled_from([0, 1]), st.floats(-5, 2000))
any_round = st.tuples(
    st.sampled_from("abc"),
    st.integers(-1, 95),
    st.lists(step, min_size=1, max_size=6),
    st.booleans(),
)


@settings(max_examples=40)
@given(st.lists(any_round, max_size=8), st.sampled_from([PRIOR, Pace(0.5, 0), Pace(5, 120)]))
def test_any_history_gives_quotes_that_the_solver_accepts(rows, prior):
    rounds = [
        Round(who, DAY - timedelta(age), *np.array(steps, dtype=float).T, true_quote(), tapped)
        for who, age, steps, tapped in rows
    ]
    found = learn_quotes(rounds, prior, DAY)
    for quote in map(found.of, "abcd"):
        assert Driver(id="d", **quote.driver_fields()).pace > 0
        assert 0 < bound(quote, 0.8) < bound(quote) < np.inf


def test_two_late_taps_do_not_make_a_new_communitys_stops_too_long_for_any_shift():
    late = [
        Round("a", DAY - timedelta(age), *np.array([[5.0], [1.0], [minutes]]), tapped=True)
        for age, minutes in ((2, 123), (1, 58))
    ]
    quote = learn_quotes(late, PRIOR, DAY).of("a")
    assert quote.community.service_minutes < 2 * PRIOR.service_minutes
    assert quote.bound(np.array([8.0, 10.0]), 1, 0.95) < 90
