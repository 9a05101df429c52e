"""Reads days, hours, amounts and places out of the bot's English."""

import re
from datetime import timedelta
from functools import cache

from tests.simulation.story import days

DATE = r"(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun) \d+ [A-Z][a-z]{2}"
SPAN = r"\d\d:\d\d–\d\d:\d\d"


def written(day):
    return f"{day:%a} {day.day} {day:%b}"


def dates(text, near):
    """In the order written. They have no year, so each is the one `near` a known day."""
    return [_around(near)[words] for words in re.findall(DATE, text)]


def runs(text, near):
    """Every day of a list such as "Mon 1 Mar – Wed 3 Mar, Fri 5 Mar"."""
    ends = (dates(words, near) for words in re.findall(f"{DATE}(?: – {DATE})?", text))
    return [day for found in ends for day in days(found[0], found[-1])]


def minutes(text):
    return [int(hour) * 60 + int(minute) for hour, minute in re.findall(r"(\d\d):(\d\d)", text)]


def span(text):
    """The first one. Past midnight, its end is over 1440."""
    start, end = minutes(re.search(SPAN, text)[0])
    return start, end if end > start else end + 1440


def amounts(text):
    found = re.findall(r"(\d[\d,]*) (face shield|ear saver)", text)
    return {f"{item}s": int(count.replace(",", "")) for count, item in found}


def places(message):
    """Wherever its links, its buttons or its pin lead."""
    urls = [*message.links, *(b.url for row in message.buttons for b in row if b.url)]
    pairs = re.findall(r"(\d+\.\d+),(\d+\.\d+)", " ".join(urls))
    return {(float(lat), float(lon)) for lat, lon in pairs} | ({message.location} - {None})


@cache
def _around(near):
    return {written(day): day for day in days(near - timedelta(30), near + timedelta(70))}
