"""A stacked bar chart in the style of the maps."""

from collections.abc import Mapping, Sequence

from bot.roads.pictures import legend
from bot.roads.pictures.canvas import Canvas, joined, png, shortened
from bot.roads.pictures.style import FAINT_INK, PAPER, WIDTH, driver_colour, legible

_HEIGHT, _TOP, _BASE, _MARGIN = 700, 70, 620, 40
_KEY_ROW = 60


def bar_chart(title: str, labels: Sequence[str], series: Mapping[str, Sequence[int]]) -> bytes:
    """A bar for each label, with a colour for each series and its total on top."""
    canvas = Canvas(WIDTH, _HEIGHT, PAPER)
    totals = [sum(column) for column in zip(*series.values(), strict=True)]
    scale, step = (_BASE - _TOP) / max(1, *totals), (WIDTH - 2 * _MARGIN) / len(labels)
    for index, (label, total) in enumerate(zip(labels, totals, strict=True)):
        x, y = _MARGIN + (index + 0.5) * step, float(_BASE)
        for colour, values in enumerate(series.values()):
            if height := values[index] * scale:
                canvas.line([(x, y), (x, y - height)], driver_colour(colour), 0.7 * step)
                y -= height
        canvas.text((x, y - 28), str(total), 42, anchor="mm")
        canvas.text((x, _BASE + 40), label, 40, anchor="mm")
    canvas.line([(_MARGIN, _BASE), (WIDTH - _MARGIN, _BASE)], FAINT_INK, 3)
    return png(joined([legend.title(title), canvas.finish(), _key(list(series)).finish()]))


def _key(names: list[str]) -> Canvas:
    canvas = Canvas(WIDTH, _KEY_ROW * ((len(names) + 1) // 2) + 20, PAPER)
    for index, name in enumerate(names):
        x, y = 60 + index % 2 * WIDTH / 2, _KEY_ROW * (index // 2 + 0.5)
        canvas.disc((x, y), 18, driver_colour(index))
        canvas.text((x + 36, y), shortened(legible(name), 40, WIDTH / 2 - 120), 40)
    return canvas
