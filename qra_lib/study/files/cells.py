"""What a cell of a table file can hold."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Stored:
    """A number from a workbook. Unlike typed text, it needs no decimal mark."""

    value: float
    is_percent: bool

    def __str__(self) -> str:
        return f"{self.value * 100:.15g}%" if self.is_percent else f"{self.value:.15g}"


@dataclass(frozen=True)
class Unreadable:
    """A cell that is a fault only if its column is read."""

    reason: str


Cell = str | Stored | Unreadable
Row = tuple[int, list[Cell]]
