"""The week in a few lines."""

from markupsafe import Markup

from bot.chat.voice import Voice, lines
from bot.dispatch import stock
from bot.dispatch.overview import Week


def week(voice: Voice, figures: Week) -> Markup:
    days = list(figures.collected)
    collected = voice.counts(stock.total(figures.collected.values()))
    on_time = voice(
        "report.on_time" if figures.timed else "report.untimed",
        promised=voice.percent(figures.promised),
        actual=f"{round(100 * figures.on_time)}%",
        count=figures.timed,
    )
    waiting = voice.counts(figures.waiting)
    return lines(
        voice("report.title", first=days[0], last=days[-1]),
        voice("report.collected", amounts=collected, count=figures.visits),
        voice("report.waiting", amounts=waiting, count=figures.makers_waiting),
        voice("report.longest_wait", count=figures.longest_wait) if figures.longest_wait else None,
        voice("report.driven", length=voice.duration(figures.driver_minutes), count=figures.routes),
        on_time,
    )
