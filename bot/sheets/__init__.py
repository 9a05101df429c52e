"""Spreadsheets of makers, in and out. No database and no Telegram."""

from bot.sheets.errors import Problem, SheetError, SheetQuestion
from bot.sheets.export import maker_table, write_workbook
from bot.sheets.limits import MAX_BYTES
from bot.sheets.makers import read_makers
from bot.sheets.records import Maker, MakerRow, MakerSheet

__all__ = [
    "MAX_BYTES",
    "Maker",
    "MakerRow",
    "MakerSheet",
    "Problem",
    "SheetError",
    "SheetQuestion",
    "maker_table",
    "read_makers",
    "write_workbook",
]
