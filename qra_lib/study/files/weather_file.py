"""Hourly weather from a table file or an EnergyPlus weather (EPW) file, gzipped or not."""

import gzip
import io
import math
import re
import zlib
from collections.abc import Callable, Collection, Mapping
from pathlib import Path

import numpy as np

from qra_lib._arrays import Array
from qra_lib.frequency.wind_rose import COMPASS
from qra_lib.study import limits
from qra_lib.study.errors import Problem, StudyError, file_error
from qra_lib.study.files import notation
from qra_lib.study.files.table_file import Cell, Stored, TableFile, Unreadable, as_key

STABILITIES = "ABCDEF"

_POINTS = {point: 22.5 * index for index, point in enumerate(COMPASS)}
_NO_DIRECTION = ("calm", "vrb", "variable")
_EPW_HEADER_LINES = 8
# The position of each field, and the number from which it means "missing".
_EPW_FIELDS = {"solar": (13, 9999), "direction": (20, 999), "speed": (21, 999)}
_MOST_FAULTS = 20
_FASTEST_M_S = 90
_SOLAR_W_M2 = (-50, 1600)
"""A pyranometer reads a little below zero at night."""


def unpack(content: bytes, path: Path) -> bytes:
    if not content.startswith(b"\x1f\x8b"):
        return content
    try:
        unpacked = gzip.GzipFile(fileobj=io.BytesIO(content)).read(limits.TABLE_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise file_error(path, f"is a damaged gzip file ({error})") from None
    if len(unpacked) > limits.TABLE_BYTES:
        raise file_error(path, f"unpacks to more than the limit of {limits.TABLE_BYTES >> 20} MB")
    return unpacked


def is_epw(name: str) -> bool:
    return name.lower().removesuffix(".gz").endswith(".epw")


def epw_table(content: bytes, path: Path) -> TableFile:
    """The three fields that are read. One that the format marks as missing is empty."""
    # Only digits are read, so the place names in the header may be in any code page.
    wide = content.startswith((b"\xff\xfe", b"\xfe\xff"))
    lines = re.split(r"\r*\n|\r", content.decode("utf-16" if wide else "latin-1", "replace"))
    filled = [(number, line) for number, line in enumerate(lines, 1) if line.strip(", \t\x1a")]
    header, body = filled[:_EPW_HEADER_LINES], filled[_EPW_HEADER_LINES:]
    if not body or not header[-1][1].strip(' "').upper().startswith("DATA PERIODS,"):
        expected = "eight header lines, the last of them DATA PERIODS, and then the hours"
        raise file_error(path, f"is not an EPW file: expected {expected}, separated by commas")
    if header[-1][1].split(",")[2:3] and header[-1][1].split(",")[2].strip() != "1":
        raise file_error(path, "expected one record an hour", f"line {header[-1][0]}")
    if len(body) > limits.TABLE_ROWS:
        raise file_error(path, f"has more than the limit of {limits.TABLE_ROWS:,} rows")
    rows: list[tuple[int, list[Cell]]] = []
    commas = body[0][1].count(",")
    for number, line in body:
        fields = line.split(",")
        if len(fields) != commas + 1 or not 22 <= len(fields) <= 36:
            expected = "22 to 35 fields, and as many in every line"
            raise file_error(path, f"expected {expected}, not {len(fields)}", f"line {number}")
        cells: list[Cell] = [""] * 22
        for position, missing in _EPW_FIELDS.values():
            field = fields[position].strip(' "')
            if not (field.replace(".", "", 1).isdecimal() and float(field) >= missing):
                cells[position] = field
        rows.append((number, cells))
    columns = {key: position for key, (position, _) in _EPW_FIELDS.items()}
    return TableFile(path, None, columns, rows, "point")


def columns(
    file: TableFile, *, m_s_per_unit: float, decimal: notation.DecimalMark, missing: Collection[str]
) -> dict[str, Array]:
    """Each of the file's columns as numbers, with NaN where there is no reading.

    `speed` is in m/s, `time` is the hour of the day, and `stability` a position in `STABILITIES`.
    """
    decimal = decimal or file.decimal

    def number(cell: Cell, low: float, high: float) -> float:
        value = cell.value if isinstance(cell, Stored) else notation.number(str(cell), decimal)
        if not low <= value <= high:
            raise ValueError(f"expected {low:g} to {high:.0f}, not {str(cell)!r}")
        return value

    def speed(cell: Cell) -> float:
        calm = as_key(cell) == "calm"
        return 0.0 if calm else number(cell, 0, _FASTEST_M_S / m_s_per_unit) * m_s_per_unit

    readers: Mapping[str, Callable[[Cell], float]] = {
        "speed": speed,
        "direction": lambda cell: bearing(
            str(cell), "point" if isinstance(cell, Stored) else decimal
        ),
        "solar": lambda cell: max(number(cell, *_SOLAR_W_M2), 0.0),
        "time": lambda cell: _hour(str(cell)),
        "stability": lambda cell: _stability(str(cell)),
    }
    gaps = {_as_marker(marker) for marker in ("", *missing)}
    problems: list[Problem] = []
    read = {}
    for key, position in file.columns.items():
        known: dict[Cell, float] = {}
        cells = [row[position] if position < len(row) else "" for _, row in file.rows]
        for index, cell in enumerate(cells):
            if cell in known:
                continue
            try:
                if isinstance(cell, Unreadable):
                    raise ValueError(cell.reason)
                known[cell] = math.nan if _as_marker(str(cell)) in gaps else readers[key](cell)
            except ValueError as error:
                known[cell] = math.nan
                message = f"{error}; if it stands for no reading, list it under `missing`"
                problems.append(Problem(str(file.path), file.place(index, key), key, message))
                if len(problems) == _MOST_FAULTS:
                    raise StudyError(problems) from None
        read[key] = np.array([known[cell] for cell in cells])
    if problems:
        raise StudyError(problems)
    return read


def bearing(text: str, decimal: notation.DecimalMark = None) -> float:
    """Degrees, from a number or a point of the compass. NaN for a calm or a variable wind.

    >>> [bearing(text) for text in ("NNE", "south-west", "270°", "calm")]
    [22.5, 225.0, 270.0, nan]
    """
    if as_key(text) in _NO_DIRECTION:
        return math.nan
    point = re.sub(r"(?<=[NS])(ORTH|OUTH)|(?<=[EW])(AST|EST)|[ -]", "", text.upper())
    if point in _POINTS:
        return _POINTS[point]
    expected = f"expected 0 to 360 degrees, a compass point such as NNE, or calm, not {text!r}"
    if not any(map(str.isdecimal, text)):
        raise ValueError(expected)
    degrees = notation.number(text.removesuffix("°").strip(), decimal)
    if not 0 <= degrees <= 360:
        raise ValueError(expected)
    return degrees % 360


def _as_marker(text: str) -> str | float:
    try:
        number = float(text.replace(",", "."))
    except ValueError:
        return text.casefold()
    return number if math.isfinite(number) else text.casefold()


def _hour(text: str) -> float:
    """Only the time of day is needed, so the order of day and month never matters."""
    plain = notation.tidy(text).upper()
    if clock := re.search(
        r"(?:^|[ T])(\d\d?):([0-5]\d)(?::[\d.]+)? ?([AP]M)? ?(?:Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$",
        plain,
    ):
        hour = int(clock[1]) % 12 + 12 * (clock[3] == "PM") if clock[3] else int(clock[1])
        if int(clock[1]) <= (12 if clock[3] else 24):
            return (hour + int(clock[2]) / 60) % 24
    elif plain.isdecimal() and int(plain) <= 24:
        return int(plain) % 24
    elif re.fullmatch(r"\d{4}-\d\d-\d\d", plain):
        return 0.0  # Spreadsheets write midnight as the date alone.
    raise ValueError(f"expected a time such as 14:00, not {text!r}")


def _stability(text: str) -> float:
    if text.upper() not in tuple(STABILITIES):
        raise ValueError(f"expected a class from A to F, not {text!r}")
    return STABILITIES.index(text.upper())
