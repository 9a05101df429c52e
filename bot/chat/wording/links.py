"""Map links. All are https, since Telegram refuses a whole message over any other kind."""

from collections.abc import Sequence

from markupsafe import Markup

Pair = Sequence[float]

LEG = 4  # a phone's browser keeps three waypoints and the destination
_TRAVEL_MODES = {"car": "driving", "bicycle": "bicycling", "foot": "walking"}


def anchor(label: str, url: str) -> Markup:
    return Markup('<a href="{}">{}</a>').format(url, label)


def map_of(place: Pair) -> str:
    return f"https://www.google.com/maps/search/?api=1&query={_written(place)}"


def waze(place: Pair) -> str:
    return f"https://waze.com/ul?ll={_written(place)}&navigate=yes"


def directions(*places: Pair, mode: str = "car") -> str:
    """From wherever the phone is, through these places in order."""
    *via, last = map(_written, places)
    waypoints = "&waypoints=" + "%7C".join(via) if via else ""
    way = f"{waypoints}&destination={last}&travelmode={_TRAVEL_MODES[mode]}"
    return f"https://www.google.com/maps/dir/?api=1{way}"


def _written(place: Pair) -> str:
    return f"{place[0]:.6f},{place[1]:.6f}"
