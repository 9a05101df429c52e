"""Spreadsheets of makers, in and out. No database and no Telegram."""

from bot.sheets.errors import MAX_BYTES, RowProblem, SheetError, SheetQuestion
from bot.sheets.export import maker_table, write_workbook
from bot.sheets.makers import read_makers
from bot.sheets.records import Maker, MakerRow, MakerSheet

Problem = RowProblem  # its released name, which type checkers must see too

__all__ = [
    "MAX_BYTES",
    "Maker",
    "MakerRow",
    "MakerSheet",
    "Problem",
    "RowProblem",
    "SheetError",
    "SheetQuestion",
    "maker_table",
    "read_makers",
    "write_workbook",
]
