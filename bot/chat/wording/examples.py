"""Examples in the community's own items."""

from bot.chat.line import Line
from bot.dispatch import catalogue


def example(line: Line) -> str:
    keys = [item.key for item in catalogue.active(line.desk)]
    return line.voice.counts(dict(zip(keys, (20, 5), strict=False)))
