from solver import Day, Stop
from tests.fixtures.town_map import corner


def town_day(places, **fields):
    """`places` gives each stop's column and row by id."""
    stops = [Stop(id=name, **dict(corner(*place)), reward=1) for name, place in places.items()]
    defaults = {"origin": corner(0.5, 0), "destination": corner(20.5, 20), "drivers": 2}
    return Day(stops=stops, max_minutes=120, **(defaults | fields))
