"""Turns the values of a row or a block into their keys' units, and notes each for the appendix."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache, partial
from typing import Any

from qra_lib.consequence.substances import Substance
from qra_lib.study.files import notation, units
from qra_lib.study.files.cells import Cell, Stored, Unreadable
from qra_lib.study.files.table_file import TableFile, as_key
from qra_lib.study.reading import Conversion, Reading

_CHAINAGES = ("start_km", "end_km", "from_km", "to_km", "chainage_km")
"""These have a notation of their own."""


def of_values(
    data: Mapping[str, Any], keys: Mapping[str, object], reading: Reading
) -> dict[str, Any]:
    """The values that name a unit, converted. One that cannot be is left to fail with the
    reason."""

    def converted(key: str, value: Any) -> Any:
        if isinstance(value, list):
            return [converted(key, each) for each in value]
        number, unit = units.split(value) if isinstance(value, str) else ("", "")
        if not unit or (unit == "%" and "_percent" in key) or key in _CHAINAGES:
            return value
        return _converted(number, unit, key, data, reading)

    typed = {
        key: value for key, value in data.items() if key in keys and isinstance(value, str | list)
    }
    found = {key: converted(key, value) for key, value in typed.items() if _has_unit(key)}
    return {key: value for key, value in found.items() if value != typed[key]}


def of_file(file: TableFile, reading: Reading) -> TableFile:
    """With each column that is headed in another unit converted."""
    rows = []
    for line, cells in file.rows:
        row = {key: cells[column] for key, column in file.columns.items() if column < len(cells)}
        cells = list(cells)
        for key, (heading, unit) in file.units.items():
            cell = row.get(key, "")
            if isinstance(cell, Unreadable) or not cell or units.split(str(cell))[1]:
                continue
            if unit == "%" and not _has_unit(key):
                cell = Stored(cell.value / 100, True) if isinstance(cell, Stored) else f"{cell}%"
            elif "+" not in str(cell) or "e+" in str(cell).lower():  # A chainage is in km + m.
                cell = _converted(cell, unit, key, row, reading, f"{file.path.name}, “{heading}”")
            cells[file.columns[key]] = cell
        rows.append((line, cells))
    return replace(file, rows=rows, units={})


@cache
def _has_unit(key: str) -> bool:
    return bool(units.of_key(key)[1])


def _converted(
    number: str | Stored,
    unit: str,
    key: str,
    row: Mapping[str, Any],
    reading: Reading,
    column: str = "",
) -> Cell:
    try:
        value = (
            number.value if isinstance(number, Stored) else notation.number(number, reading.decimal)
        )
        found = units.convert(value, unit, key, partial(_fluid, row, reading))
    except ValueError as error:
        return Unreadable(str(error))
    if not units.is_own(unit, key):
        item = next(
            (str(row[each]) for each in ("name", "section", "release") if row.get(each)), ""
        )
        is_unsaid = key.endswith("_barg") and not (units.parse(unit) or units.Unit("")).reference
        typed = f"{number} {unit}{', taken as gauge' if is_unsaid else ''}"
        reading.conversions[Conversion(item, key, typed, found, column)] = None
    return Stored(found, False)


def _fluid(row: Mapping[str, Any], reading: Reading) -> tuple[Substance, str]:
    if not isinstance(name := row.get("substance"), str) or reading.substance is None:
        raise ValueError("this unit needs the density of a `substance` in the same row; give kg")
    # Tanks, vessels, pools and spills have no key for their phase.
    return reading.substance(name.strip()), as_key(row.get("phase") or "liquid")
