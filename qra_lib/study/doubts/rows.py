"""Rows that seem to have been pasted twice."""

from collections.abc import Iterator

from qra_lib.study.section import Fault, Section
from qra_lib.study.sections.site_risk_places import Place, RoutePoint
from qra_lib.study.table import Table


def repeats(table: Table[Section]) -> Iterator[Fault]:
    if table.row_type in (Place, RoutePoint):  # An outline or a loop may end where it starts.
        return
    keys = [key for key in table.row_type.model_fields if key not in Section.model_fields]
    is_named = "name" in keys
    by_values: dict[str, int] = {}
    by_name: dict[str, str] = {}
    for index, row in enumerate(table):
        name = str(getattr(row, "name", ""))
        # Two things at one place, and alike in all but name, are one thing.
        compared = [key for key in keys if key != "name"] if getattr(row, "xy", None) else keys
        values = repr([getattr(row, key) for key in compared]).casefold()
        if (first := by_values.setdefault(values, index)) != index and "<Table" not in values:
            apart = " but for its name" if name != getattr(table[first], "name", "") else ""
            yield (index,), f"is the same as row {first + 1}{apart}, so it counts twice."
        elif is_named and by_name.setdefault(_plain(name), name) != name:
            other = by_name[_plain(name)]
            yield (index, "name"), f"{name!r} differs from {other!r} only in case or spacing."


def _plain(name: str) -> str:
    return "".join(name.casefold().split())
