"""Which columns hold which fields: by the person's answers, by header, or else by asking."""

from collections.abc import Mapping, Sequence

from bot.accents import words
from bot.sheets.cells import Row, amounts, is_blank
from bot.sheets.errors import SheetError, SheetQuestion
from bot.sheets.headers import Headers, is_count
from bot.sheets.tables import Table

# Several columns can share these fields without any doubt arising.
_SHARED = ("surname", "address", "notes", "phone", "location")


class Columns:
    def __init__(self, table: Table, known: Headers, answers: Mapping[str, str]) -> None:
        self.table = table
        self.chosen: dict[str, list[int]] = {}  # an empty list: the person said "none"
        self._known = known
        self._answered: set[int] = set()
        for field, header in answers.items():
            self._take_answer(field, header)
        named = {column: known.named(table.header.cell(column)) for column in self._unused()}
        for field in known.fields:
            self._take_named(field, named)

    def of(self, field: str) -> list[int]:
        return self.chosen.get(field, [])

    def label(self, field: str) -> str:
        return ", ".join(self.table.labels[column] for column in self.of(field))

    def cells(self, row: Row, field: str) -> list[str]:
        return [cell for cell in map(row.cell, self.of(field)) if not is_blank(cell)]

    def cell(self, row: Row, field: str) -> str:
        return next(iter(self.cells(row, field)), "")

    def free(self) -> list[int]:
        """The columns that hold something and are not yet used."""
        return [column for column in self._unused() if self.table.values[column]]

    def wordy(self) -> list[int]:
        return [column for column in self.free() if not self._is_numeric(column)]

    def suggesting(self, field: str, among: Sequence[int]) -> list[int]:
        return [c for c in among if self._known.suggests(self.table.header.cell(c), field)]

    def ask(self, field: str, candidates: Sequence[int]) -> None:
        """Ask, unless the field is settled or there is nothing to offer."""
        labels = [self.table.labels[c] for c in candidates if c not in self._answered]
        if labels and field not in self.chosen:
            raise SheetQuestion(field, labels)

    def settle_name(self) -> None:
        # Where there are ids they can stand in for names, so only a likely column is worth asking.
        likely = self.suggesting("name", self.wordy())
        self.ask("name", likely if self.of("id") else [*dict.fromkeys(likely + self.wordy())])

    def settle_goods(self) -> None:
        numeric = [column for column in self.free() if self._is_numeric(column)]
        unnamed = [column for column in numeric if is_count(self.table.header.cell(column))]
        fields = self._known.stock_fields or ["reward"]
        if len(fields) == len(unnamed) == 1:
            self.chosen.setdefault(fields[0], unnamed)
        for field in fields:
            self.ask(field, sorted({*self.suggesting(field, numeric), *unnamed}))

    def _unused(self) -> list[int]:
        used = {column for columns in self.chosen.values() for column in columns}
        return [column for column in range(len(self.table.labels)) if column not in used]

    def _is_numeric(self, column: int) -> bool:
        cells = self.table.values[column][:200]
        return 2 * sum(bool(amounts(cell.lstrip("-"), None)) for cell in cells) >= len(cells)

    def _take_answer(self, field: str, header: str) -> None:
        if not header:
            self.chosen[field] = []
        elif (column := find_label(self.table, header)) is not None:
            if column in self._answered:
                raise SheetError("column_reused", {"header": header})
            self._answered.add(column)
            self.chosen[field] = [column]

    def _take_named(self, field: str, named: Mapping[int, list[str]]) -> None:
        found = [column for column in self._unused() if field in named[column]]
        found = [column for column in found if self.table.values[column]] or found[:1]
        if field in ("number", "town"):
            # They complete an address. Before one, "No." counts the rows.
            first = min(self.of("address"), default=len(self.table.labels))
            found = [c for c in found if c > first or (field == "town" and self.of("address"))][:1]
        if field not in _SHARED and sum(len(named[column]) for column in found) > 1:
            self.ask(field, found)
        if found:
            self.chosen.setdefault(field, found)


def find_label(table: Table, header: str) -> int | None:
    """The column with this label. Case and accents count only if they must."""
    if header in table.labels:
        return table.labels.index(header)
    alike = [i for i, label in enumerate(table.labels) if words(label) == words(header)]
    return alike[0] if len(alike) == 1 else None
