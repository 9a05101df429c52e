"""What a sheet of makers holds."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from bot.sheets.errors import RowProblem


@dataclass(frozen=True, kw_only=True)
class Maker:
    key: str  # the id cell, or else a digest of name and position
    name: str
    lat: float | None = None
    lon: float | None = None
    notes: str = ""
    phone: str = ""
    telegram_id: int | None = None
    stock: Mapping[str, int] = field(default_factory=dict)  # an empty cell has no entry


@dataclass(frozen=True, kw_only=True)
class MakerRow(Maker):
    # Where it was written is no part of what it says, so repeats compare equal.
    row: int = field(compare=False)
    tab: str | None = field(compare=False)
    has_id: bool = False
    address: str = ""
    reward: float | None = None

    @property
    def door_notes(self) -> str:
        """All that helps a driver find the door."""
        return " · ".join(filter(None, (self.address, self.notes)))


@dataclass
class MakerSheet:
    rows: list[MakerRow] = field(default_factory=list)
    problems: list[RowProblem] = field(default_factory=list)  # left out
    warnings: list[RowProblem] = field(default_factory=list)  # taken, but worth a look
    ignored_columns: list[str] = field(default_factory=list)
    ignored_tabs: list[str] = field(default_factory=list)
    columns: dict[str, str] = field(default_factory=dict)  # field -> the header it came from
    repeats: int = 0  # rows folded into an earlier one
    totals: int = 0  # rows passed over as totals
