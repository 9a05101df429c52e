"""Which tabs of a workbook list makers."""

from bot.sheets.cells import words
from bot.sheets.errors import SheetError, SheetQuestion
from bot.sheets.headers import STOCK
from bot.sheets.tables import Table
from bot.sheets.vocabulary import MAKER_TABS, OTHER_TABS, listed

_PLACES = {"lat", "lon", "location", "address"}


def maker_tables(tables: list[Table], answer: str | None) -> list[Table]:
    tables = [table for table in tables if not table.is_empty]
    if not tables or answer == "":
        raise SheetError("empty")
    if answer is not None:
        tables = [table for table in tables if table.name == answer] or _unknown(answer, tables)
    tables = [table for table in tables if table.header.cells]
    if not tables:
        raise SheetError("no_header")
    tables = [table for table in tables if not _is_called(table, OTHER_TABS)] or tables
    tables = [table for table in tables if table.fields] or tables
    tables = [table for table in tables if _has_places(table)] or tables
    if plain := [table for table in tables if _is_called(table, MAKER_TABS) or _has_goods(table)]:
        return plain
    if any(table.header.cells != tables[0].header.cells for table in tables):
        raise SheetQuestion("tab", [str(table.name) for table in tables])
    return tables


def _unknown(answer: str, tables: list[Table]) -> list[Table]:
    names = ", ".join(table.name or "" for table in tables)
    raise SheetError("unknown_column", {"header": answer, "headers": names})


def _is_called(table: Table, names: str) -> bool:
    return not listed(names).isdisjoint(words(table.name or ""))


def _has_places(table: Table) -> bool:
    header = {word for cell in table.header.cells for word in words(cell)}
    return bool(table.fields & _PLACES) or {"x", "y"} <= header


def _has_goods(table: Table) -> bool:
    return any(field == "reward" or field.startswith(STOCK) for field in table.fields)
