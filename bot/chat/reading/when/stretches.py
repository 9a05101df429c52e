"""Hours as stretches of one day, in minutes after midnight."""

from collections.abc import Iterable, Mapping

from bot.chat.reading.tokens import Token, any_has
from bot.chat.reading.when.hours import PARTS_OF_DAY, resolve_each

Stretch = tuple[int, int]
WHOLE_DAY = (0, 1440)
# People disagree on when an afternoon is, so it is narrow to be in and wide to be out.
AT_HOME = {"morning": (480, 780), "afternoon": (840, 1200), "evening": (1080, 1320)}
AWAY = {"morning": (0, 780), "afternoon": (780, 1440), "evening": (1080, 1440)}


def stretches(
    tokens: list[Token], usual: Mapping[str, Stretch], daily: bool = False
) -> tuple[Stretch, ...]:
    """Sorted and merged; none if any is doubtful. `usual` gives the hours of "morning".

    Hours that hold `daily` may pass midnight: "22-2" is the end and the start of every day.
    """
    times = [token for token in tokens if token.has("time")]
    named = [usual[_part(t)] for t in tokens if t.has(*PARTS_OF_DAY) and not t.has("time")]
    if any_has(tokens, "duration") or not all(time.has("start", "end") for time in times):
        return ()
    if not times:
        return merged(named or [WHOLE_DAY] * any_has(tokens, "all_day", "any_time"))
    found = []
    for hours in (hours for piece in _pieces(tokens) for hours in resolve_each(piece, daily)):
        if hours is None or not hours.sure:
            return ()
        start, end, midnight = hours.start or 0, hours.end or WHOLE_DAY[1], WHOLE_DAY[1]
        found += [(start, min(end, midnight)), *[(0, end - midnight)] * (end > midnight)]
    # The morning of "mornings and 16-19" is a stretch of its own.
    apart = [part for part in named if not any(a < part[1] and part[0] < b for a, b in found)]
    return merged(found + apart)


def merged(found: Iterable[Stretch]) -> tuple[Stretch, ...]:
    joined: list[Stretch] = []
    for start, end in sorted(found):
        if joined and start <= joined[-1][1]:
            joined[-1] = (joined[-1][0], max(end, joined[-1][1]))
        else:
            joined.append((start, end))
    return tuple(joined)


def outside(found: tuple[Stretch, ...]) -> tuple[Stretch, ...]:
    edges = [WHOLE_DAY[0], *(edge for stretch in found for edge in stretch), WHOLE_DAY[1]]
    return tuple((a, b) for a, b in zip(edges[::2], edges[1::2], strict=True) if a < b)


def _part(token: Token) -> str:
    return next((part for part in AT_HOME if token.has(part)), "afternoon")


def _pieces(tokens: list[Token]) -> list[list[Token]]:
    """Parts "before 10 and after 5" in two, and puts the hour of a lone "after 6" after noon."""
    times = [token for token in tokens if token.has("time")]
    head = [[times.pop(0)]] if len(times) > 1 and not times[0].has("start") else []
    rest = [token for token in tokens if not head or token is not head[0][0]]
    last = times[-1]
    lone = last.has("start") and not last.has("am", "padded") and not any_has(tokens, "morning")
    if lone and (last.value in (6, 7) or (head and last.value < head[0][0].value <= 12)):
        rest = [token.plus("pm") if token is last else token for token in rest]
    return [*head, rest]
