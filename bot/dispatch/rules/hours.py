"""When a maker is at home. A stretch is from and until, in minutes after a midnight."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date

from bot.dispatch.rules.dates import DAY

Stretch = tuple[int, int]

MIDNIGHT = 24 * 60
ALL_DAY = (0, MIDNIGHT)


def paired(flat: Sequence[int]) -> list[Stretch]:
    return list(zip(flat[::2], flat[1::2], strict=True))


def flattened(stretches: Iterable[Stretch]) -> list[int]:
    return [minute for stretch in stretches for minute in stretch]


def on(day: date, usual: Sequence[int], exceptions: Mapping[str, Sequence[int]]) -> list[Stretch]:
    """A date's own hours come before its weekday's, and those before the usual ones."""
    for key in (day.isoformat(), str(day.weekday())):
        if key in exceptions:
            return paired(exceptions[key])
    return paired(usual) or [ALL_DAY]


def through_next_day(
    day: date, usual: Sequence[int], exceptions: Mapping[str, Sequence[int]], *, away_next: bool
) -> list[Stretch]:
    """Two days on one clock, since a shift may cross midnight."""
    later = [] if away_next else on(day + DAY, usual, exceptions)
    return merged([*on(day, usual, exceptions), *((a + MIDNIGHT, b + MIDNIGHT) for a, b in later)])


def merged(stretches: Iterable[Stretch]) -> list[Stretch]:
    joined: list[Stretch] = []
    for start, end in sorted(stretches):
        if joined and start <= joined[-1][1]:
            start, earlier_end = joined.pop()
            end = max(end, earlier_end)
        joined.append((start, end))
    return joined


def overlap(one: tuple[float, float], other: tuple[float, float]) -> float:
    return max(0, min(one[1], other[1]) - max(one[0], other[0]))


def apart(stretch: Stretch, others: Iterable[Stretch]) -> bool:
    return not any(overlap(stretch, other) for other in others)


def without(stretches: Iterable[Stretch], cut: Stretch, *, shortest: int) -> list[Stretch]:
    """What is left of them. A piece that the cut leaves shorter than `shortest` goes too."""
    left: list[Stretch] = []
    for start, end in stretches:
        pieces = [(a, b) for a, b in ((start, cut[0]), (cut[1], end)) if b - a >= shortest]
        left += pieces if overlap((start, end), cut) else [(start, end)]
    return left


def holding(stretches: Iterable[Stretch], inner: tuple[float, float]) -> Stretch | None:
    return next((s for s in stretches if s[0] <= inner[0] and inner[1] <= s[1]), None)


def ranked(stretches: Sequence[Stretch], shifts: Sequence[tuple[float, float]]) -> list[Stretch]:
    """The stretches in which someone drives, most driving first. Failing any, just the first."""
    driven = {s: sum(overlap(s, shift) for shift in shifts) for s in stretches}
    useful = sorted((s for s in stretches if driven[s]), key=lambda s: -driven[s])
    return useful or list(stretches[:1])
