"""Chao and Dang benchmark instances: lines `n`, `m` and `tmax`, then `x y reward` per node."""

import math
import re
from collections.abc import Iterator

import numpy as np

from solver.day import MAX_DRIVERS, MAX_MINUTES, MAX_STOPS, Day, Point, Stop
from solver.errors import InputError
from solver.matrix import Floats

_HEADERS = {"n": MAX_STOPS + 2, "m": MAX_DRIVERS, "tmax": MAX_MINUTES}
_HEADER_LINE = re.compile(r"""^[^\S\n]*["']?(n|m|tmax)["']?[\s;,:=]+["']?[-+.\d]""", re.I | re.M)
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", re.I)
_DEGREES_ACROSS = 0.1

Line = tuple[int, list[str]]


def looks_like_instance(text: str) -> bool:
    return len({name.lower() for name in _HEADER_LINE.findall(text[:1000])}) >= 2


def parse_instance(text: str) -> Day:
    """Travel times are unrounded Euclidean distances, and stop ids are node numbers."""
    lines = _lines(text)
    header = _header(lines)
    nodes = np.array(_nodes(lines, int(header["n"])))
    x, y, rewards = nodes.T
    (origin, *places, destination) = _on_the_globe(nodes[:, :2])
    return Day(
        origin=origin,
        destination=destination,
        drivers=int(header["m"]),
        max_minutes=header["tmax"],
        stops=[
            Stop(id=str(node), lat=place.lat, lon=place.lon, reward=rewards[node])
            for node, place in enumerate(places, start=1)
        ],
        travel_minutes=np.hypot(x[:, None] - x, y[:, None] - y),
    )


def _lines(text: str) -> Iterator[Line]:
    for number, line in enumerate(text.split("\n"), start=1):
        line = re.sub(r"""#.*|["']""", "", line)
        # A comma is a decimal mark only between digits, on a line that something else separates.
        if re.search(r"\w[\s;:=|]+[-+.\w]", line):
            line = re.sub(r"(?<=\d),(?=\d)", ".", line)
        if cells := re.findall(r"[^\s;,:=|]+", line):
            yield number, cells


def _header(lines: Iterator[Line]) -> dict[str, float]:
    header: dict[str, float] = {}
    for number, (name, *values) in lines:
        name = name.lower()
        if not header and name not in _HEADERS and not _NUMBER.fullmatch(name):
            continue  # a title
        if name not in _HEADERS or name in header or len(values) != 1:
            wanted = " or ".join(key for key in _HEADERS if key not in header)
            raise InputError(f"line {number}: expected {wanted}, followed by one number")
        header[name] = _header_value(name, values[0], number)
        if len(header) == len(_HEADERS):
            return header
    raise InputError(f"there is no {next(key for key in _HEADERS if key not in header)} line")


def _header_value(name: str, cell: str, line: int) -> float:
    value, least = _number(cell, line), 2 if name == "n" else 0
    if not least <= value <= _HEADERS[name]:
        raise InputError(f"line {line}: {name} should be from {least} to {_HEADERS[name]:,}")
    if name != "tmax" and not value.is_integer():
        raise InputError(f"line {line}: {name} should be a whole number")
    return value


def _nodes(lines: Iterator[Line], count: int) -> list[list[float]]:
    nodes: list[list[float]] = []
    for number, cells in lines:
        if len(cells) != 3:
            raise InputError(f"line {number}: expected x, y and reward, found {len(cells)} values")
        if len(nodes) == count:
            raise InputError(f"line {number}: n is {count}, but there are more nodes")
        nodes.append([_number(cell, number) for cell in cells])
        if nodes[-1][2] < 0:
            raise InputError(f"line {number}: the reward is negative")
    if len(nodes) < count:
        raise InputError(f"n is {count}, but there are only {len(nodes)} nodes")
    return nodes


def _number(cell: str, line: int) -> float:
    cell = cell.replace("−", "-")
    if not _NUMBER.fullmatch(cell):
        raise InputError(f"line {line}: {cell[:30]!r} is not a number")
    if math.fabs(float(cell)) > 1e12:
        raise InputError(f"line {line}: {cell[:30]} is too large")
    return float(cell)


def _on_the_globe(xy: Floats) -> list[Point]:
    """Shrink the plane to a patch on the equator, where a picture keeps its shape."""
    shifted = xy - xy.min(axis=0)
    degrees = shifted / (shifted.max() or 1) * _DEGREES_ACROSS
    return [Point(lat=y, lon=x) for x, y in degrees.tolist()]
