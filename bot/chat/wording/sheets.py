"""What importing a spreadsheet would change."""

from collections.abc import Iterator, Sequence

from markupsafe import Markup

from bot.chat.line import Line
from bot.chat.voice import Voice, lines, paragraphs
from bot.delivery.outbox import Button
from bot.dispatch.importing import Difference
from bot.sheets import MakerSheet, Problem, SheetQuestion

_SHOWN = 10
_EXPLAINED = 15  # rows with their own line; the rest are named by number
_CANDIDATES = 12


def question(line: Line, asked: SheetQuestion) -> tuple[Markup, list[Button], list[list[str]]]:
    """Also returns the field and header behind each button."""
    voice, headers = line.voice, list(asked.candidates[:_CANDIDATES])
    choices = [Button(header[:60] or "?", f"/import {n}") for n, header in enumerate(headers)]
    if asked.field != "tab":
        choices.append(line.button("none_of_these", f"/import {len(headers)}"))
    text = voice("sheet.which_tab")
    if asked.field != "tab":
        text = voice("sheet.which_column", what=_field(line, asked.field))
    return text, choices, [[asked.field, header] for header in [*headers, ""]]


def preview(line: Line, sheet: MakerSheet, differences: Sequence[Difference]) -> Markup:
    voice = line.voice
    new = sum(difference.is_new for difference in differences)
    heading = voice(
        "sheet.would_change" if differences else "sheet.no_change",
        new=new,
        changed=len(differences) - new,
        same=len(sheet.rows) - len(differences),
    )
    shown = [_difference(voice, difference) for difference in differences[:_SHOWN]]
    hidden = len(differences) - len(shown)
    # In the bot, rewards come from stock and values.
    ignored = [
        *sheet.ignored_columns,
        *filter(None, [sheet.columns.get("reward")]),
        *sheet.ignored_tabs,
    ]
    return paragraphs(
        lines(heading, *shown, voice("sheet.more", count=hidden) if hidden else None),
        lines(*_problems(voice, "sheet.left_out", sheet.problems)),
        lines(*_problems(voice, "sheet.check", sheet.warnings)),
        voice("sheet.ignored", names=voice.some(name[:40] for name in ignored))
        if ignored
        else None,
    )


def _field(line: Line, field: str) -> str:
    item = next((i for i in line.desk.items if field.partition(":")[2] == i.key), None)
    if item:
        return line.voice.item(item)
    return line.voice.plain(f"field.{field}") if line.voice.has(f"field.{field}") else field


def _difference(voice: Voice, difference: Difference) -> Markup:
    row = difference.row
    what = [voice.counts(difference.stock)] if difference.stock else []
    if difference.is_new:
        what.insert(0, voice.plain("sheet.new"))
    else:
        fields = dict.fromkeys("location" if f in ("lat", "lon") else f for f in difference.details)
        what += [voice.plain(f"field.{field}") for field in fields]
    return Markup("• {}: {}").format(row.name[:64], ", ".join(what))


def _problems(voice: Voice, heading: str, problems: Sequence[Problem]) -> Iterator[Markup]:
    if not problems:
        return
    yield voice(heading, count=len(problems))
    ordered = sorted(problems, key=lambda problem: (problem.tab or "", problem.row))
    for problem in ordered[:_EXPLAINED]:
        why = voice(f"sheet_problem.{problem.code}", **problem.details)
        key = "sheet.row_in_tab" if problem.tab else "sheet.row"
        yield voice(key, row=str(problem.row), tab=problem.tab, why=why)
    if rest := [str(problem.row) for problem in ordered[_EXPLAINED:]]:
        yield voice("sheet.other_rows", rows=voice.some(rest, 200))
