"""A driver is shown a home only while it is on their route, or the day after if unsettled."""

from tests.simulation import reading
from tests.simulation.story import DAY, day_of
from tests.simulation.town import BOSS, HOMES


def a_home_is_shown_only_to_its_driver(run, turn):
    new = [v for v in turn.after.visits.values() if v.id not in turn.before.visits]
    stops = {
        (visit.driver, visit.maker)
        for visit in (*turn.before.open, *turn.after.open, *new)
        if turn.today <= day_of(visit.route.ends_at) + DAY
    }
    for reader, maker, _ in _shown(turn):
        if (reader, maker) not in stops:
            yield f"{reader} was shown {maker}'s door"


def a_home_shown_is_the_present_one(run, turn):
    for reader, maker, place in _shown(turn):
        if place and place != run.model.facts["home", maker]:
            yield f"{reader} was sent to {place}, where {maker} no longer lives"


def _shown(turn):
    for reader, messages in turn.news.items():
        for message in () if reader == BOSS else messages:
            places = reading.places(message)
            for maker in HOMES.keys() - {reader}:
                yield from ((reader, maker, place) for place in places & set(HOMES[maker]))
                if f"code of {maker}" in message.text:
                    yield reader, maker, None


CHECKS = [a_home_is_shown_only_to_its_driver, a_home_shown_is_the_present_one]
