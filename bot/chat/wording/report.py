"""The week in a few lines."""

from markupsafe import Markup

from bot.chat.translator import Translator, lines
from bot.dispatch import stock
from bot.dispatch.overview import Record, Week


def week(tr: Translator, figures: Week) -> Markup:
    days = list(figures.collected)
    collected = tr.counts(stock.total(figures.collected.values()))
    on_time = tr(
        "report.on_time" if figures.timed else "report.untimed",
        promised=tr.percent(figures.promised),
        actual=f"{round(100 * figures.on_time)}%",
        count=figures.timed,
    )
    waiting = tr.counts(figures.waiting)
    return lines(
        tr("report.title", first=days[0], last=days[-1]),
        tr("report.collected", amounts=collected, count=figures.visits),
        tr("report.waiting", amounts=waiting, count=figures.makers_waiting),
        tr("report.longest_wait", count=figures.longest_wait) if figures.longest_wait else None,
        tr("report.driven", length=tr.duration(figures.driver_minutes), count=figures.routes),
        on_time,
        _record(tr, figures.record) if figures.record.routes > figures.timed else None,
        tr("summary.unchecked") if figures.unchecked else None,
    )


def _record(tr: Translator, record: Record) -> Markup:
    return tr(
        "report.record",
        days=record.days,
        promised=tr.percent(record.promised),
        actual=f"{round(100 * record.on_time)}%",
        count=record.routes,
    )
