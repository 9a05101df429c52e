"""What importing a spreadsheet would change."""

from collections.abc import Iterator, Sequence

from markupsafe import Markup

from bot.chat.recipient import Recipient
from bot.chat.translator import Translator, lines, paragraphs
from bot.delivery.outbox import Button
from bot.dispatch.importing import Difference
from bot.sheets import MakerSheet, RowProblem, SheetQuestion

_SHOWN = 10
_EXPLAINED = 15  # rows with their own line; the rest are named by number
_CANDIDATES = 12


def question(
    recipient: Recipient, asked: SheetQuestion
) -> tuple[Markup, list[Button], list[list[str]]]:
    """Also returns the field and header behind each button."""
    tr, headers = recipient.tr, list(asked.candidates[:_CANDIDATES])
    choices = [Button(header[:60] or "?", f"/import {n}") for n, header in enumerate(headers)]
    if asked.field != "tab":
        choices.append(recipient.button("none_of_these", f"/import {len(headers)}"))
    text = tr("sheet.which_tab")
    if asked.field != "tab":
        text = tr("sheet.which_column", what=_field(recipient, asked.field))
    return text, choices, [[asked.field, header] for header in [*headers, ""]]


def preview(recipient: Recipient, sheet: MakerSheet, differences: Sequence[Difference]) -> Markup:
    tr = recipient.tr
    new = sum(difference.is_new for difference in differences)
    heading = tr(
        "sheet.would_change" if differences else "sheet.no_change",
        new=new,
        changed=len(differences) - new,
        same=len(sheet.rows) - len(differences),
    )
    shown = [_difference(tr, difference) for difference in differences[:_SHOWN]]
    hidden = len(differences) - len(shown)
    # In the bot, rewards come from stock and values.
    ignored = [
        *sheet.ignored_columns,
        *filter(None, [sheet.columns.get("reward")]),
        *sheet.ignored_tabs,
    ]
    return paragraphs(
        lines(heading, *shown, tr("sheet.more", count=hidden) if hidden else None),
        lines(*_problems(tr, "sheet.left_out", sheet.problems)),
        lines(*_problems(tr, "sheet.check", sheet.warnings)),
        tr("sheet.ignored", names=tr.some(name[:40] for name in ignored)) if ignored else None,
    )


def _field(recipient: Recipient, field: str) -> str:
    item = next((i for i in recipient.uow.items if field.partition(":")[2] == i.key), None)
    if item:
        return recipient.tr.item(item)
    return recipient.tr.plain(f"field.{field}") if recipient.tr.has(f"field.{field}") else field


def _difference(tr: Translator, difference: Difference) -> Markup:
    row = difference.row
    what = [tr.counts(difference.stock)] if difference.stock else []
    if difference.is_new:
        what.insert(0, tr.plain("sheet.new"))
    else:
        fields = dict.fromkeys("location" if f in ("lat", "lon") else f for f in difference.details)
        what += [tr.plain(f"field.{field}") for field in fields]
    return Markup("• {}: {}").format(row.name[:64], ", ".join(what))


def _problems(tr: Translator, heading: str, problems: Sequence[RowProblem]) -> Iterator[Markup]:
    if not problems:
        return
    yield tr(heading, count=len(problems))
    ordered = sorted(problems, key=lambda problem: (problem.tab or "", problem.row))
    for problem in ordered[:_EXPLAINED]:
        why = tr(f"sheet_problem.{problem.code}", **problem.details)
        key = "sheet.row_in_tab" if problem.tab else "sheet.row"
        yield tr(key, row=str(problem.row), tab=problem.tab, why=why)
    if rest := [str(problem.row) for problem in ordered[_EXPLAINED:]]:
        yield tr("sheet.other_rows", rows=tr.some(rest, 200))
