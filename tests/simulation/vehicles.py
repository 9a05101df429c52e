"""Long shifts, small cars and bicycles: what people do, what it means, and what must hold."""

from tests.simulation.story import MINUTE
from tests.simulation.town import DRIVERS

LONGEST_ROUTE = 300
BUTTONS = {
    "✅ Unloaded|📦 Full|No more room|. I go ": "other",
    "Unloaded, then|Collected without": "tick",
}


def actions(say, offer, on_the_road):
    def one_of(*texts):
        return lambda d: say(d.choice(texts), "other")

    def small_car(d):
        most = d.choice([8, 15, 25])
        return say(f"/capacity {most}", "capacity", d.who, most)

    return {
        "long shift": (DRIVERS, 2, lambda d: offer(d, [(9, 19), (7, 21), (14, 20)])),
        "small car": (DRIVERS, 3, small_car),
        "travel": (DRIVERS, 1, one_of("/travel bicycle", "/travel foot", "/travel car")),
        "unload": (on_the_road, 3, one_of("/unload", "/unloaded", "/unloaded")),
    }


def no_route_is_longer_than_the_limit(run, turn):
    for route in {visit.route_id: visit.route for visit in turn.live()}.values():
        if route.ends_at - route.departs_at > (LONGEST_ROUTE + 1) * MINUTE:
            yield f"{route.driver}'s route of {route.day} may last {route.minutes} minutes"


def a_trip_fits_the_car(run, turn):
    """A stop that alone is more than the car turned out to hold gets a trip of its own."""
    live = [] if turn.solving else turn.live()
    for route in {v.route_id: v.route for v in live if v.route.capacity}.values():
        own = [visit for visit in turn.after.visits.values() if visit.route is route]
        load = sum(sum(visit.collected.values()) for visit in own if not visit.delivered)
        for visit in sorted((v for v in own if v.state == "open"), key=lambda v: v.number):
            stock = turn.after.stock[visit.maker]
            more = sum(min(count, stock.get(item, 0)) for item, count in visit.planned.items())
            load = 0 if visit.unload_at != "[]" else load
            if load and load + more > route.capacity:
                yield f"{route.driver} would carry {load + more} from {visit.maker}'s"
            load += more


def a_route_is_timed_for_how_its_driver_travels(run, turn):
    for visit in [] if turn.solving else turn.live():
        if visit.route.mode != turn.after.people[visit.driver].mode:
            yield f"{visit.driver}'s route of {visit.day} is by {visit.route.mode}"


CHECKS = [
    no_route_is_longer_than_the_limit,
    a_trip_fits_the_car,
    a_route_is_timed_for_how_its_driver_travels,
]
