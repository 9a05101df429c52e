"""Reading a spreadsheet of makers."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType

from bot.roads.places import Place
from bot.sheets.columns import Columns, find_label
from bot.sheets.errors import BadRow, Problem, SheetError, SheetQuestion, excerpt
from bot.sheets.formats import read_tabs
from bot.sheets.headers import Headers
from bot.sheets.limits import MAX_ROWS
from bot.sheets.place_columns import settle_place
from bot.sheets.records import MakerRow, MakerSheet
from bot.sheets.rows import RowReader
from bot.sheets.tables import Table
from bot.sheets.tabs import maker_tables


def read_makers(
    data: bytes,
    filename: str,
    *,
    items: Mapping[str, Sequence[str]],
    near: Place | None = None,
    columns: Mapping[str, str] = MappingProxyType({}),
) -> MakerSheet:
    """The makers in a CSV or .xlsx file, and what is wrong with the rows left out.

    `items` gives each item's names by key. `near` is somewhere in the community's area.
    Raises SheetError for a file that cannot be used, and SheetQuestion where a column is in
    doubt: add the answer to `columns` and call again.
    """
    known = Headers(items)
    answers = dict(columns)
    tabs = read_tabs(data, filename)
    shown = [Table(tab, known) for tab in tabs if not tab.hidden]
    tables = maker_tables(shown, answers.pop("tab", None))
    _check_size(tables)
    _check_answers(answers, tables, known)
    gathering = _Gathering()
    for table in tables:
        try:
            gathering.add(_settled(table, known, answers, near), near)
        except SheetQuestion as question:
            if question.field not in answers:
                raise
            # The answer named another tab's column, and asking again would never end.
            gathering.sheet.problems.append(Problem(table.header.number, table.name, "unclear_tab"))
    sheet = gathering.sheet
    if not sheet.rows and not sheet.problems and not any(t.name == "makers" for t in tables):
        raise SheetError("empty")
    passed_over = [tab for tab in tabs if tab.hidden] + [
        table for table in shown if not table.is_empty and table not in tables
    ]
    sheet.ignored_tabs = [str(tab.name) for tab in passed_over]
    return sheet


def _check_size(tables: list[Table]) -> None:
    total = 0
    for table in tables:
        total += len(table.rows)
        if total > MAX_ROWS:
            raise SheetError("too_many_rows", {"limit": MAX_ROWS})


def _check_answers(answers: Mapping[str, str], tables: list[Table], known: Headers) -> None:
    for field, header in answers.items():
        if field not in known.fields:
            raise SheetError("unknown_field", {"field": field, "fields": ", ".join(known.fields)})
        if header and all(find_label(table, header) is None for table in tables):
            headers = excerpt(", ".join(tables[0].labels), 300)
            raise SheetError("unknown_column", {"header": header, "headers": headers})


def _settled(
    table: Table, known: Headers, answers: Mapping[str, str], near: Place | None
) -> Columns:
    columns = Columns(table, known, answers)
    if table.rows:
        settle_place(columns, near)
        columns.settle_name()
        columns.settle_goods()
    return columns


class _Gathering:
    """The rows of every tab, each maker once."""

    def __init__(self) -> None:
        self.sheet = MakerSheet()
        self._seen: dict[str | int, MakerRow] = {}  # by key and by Telegram id

    def add(self, columns: Columns, near: Place | None) -> None:
        sheet, table = self.sheet, columns.table
        ignored = (table.labels[column] for column in columns.free())
        sheet.ignored_columns = [*dict.fromkeys([*sheet.ignored_columns, *ignored])]
        for field, chosen in columns.chosen.items():
            if chosen:
                sheet.columns.setdefault(field, columns.label(field))
        reader = RowReader(columns, near)
        for row in table.rows:
            if reader.is_total(row):
                sheet.totals += 1
                continue
            try:
                maker, warnings = reader.read(row)
                if self._admit(maker):
                    sheet.warnings += [
                        Problem(row.number, table.name, w.code, w.details) for w in warnings
                    ]
            except BadRow as bad:
                sheet.problems.append(Problem(row.number, table.name, bad.code, bad.details))

    def _admit(self, maker: MakerRow) -> bool:
        identities: list[str | int] = [maker.key, *filter(None, [maker.telegram_id])]
        earlier = next((self._seen[i] for i in identities if i in self._seen), None)
        if earlier is None:
            self._seen |= dict.fromkeys(identities, maker)
            self.sheet.rows.append(maker)
        elif earlier == maker:
            self.sheet.repeats += 1
        else:
            raise BadRow("conflict", other_row=earlier.row, other_tab=earlier.tab or "")
        return earlier is None
