"""What changed between two report folders."""

import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from qra_lib.report import formatting
from qra_lib.study import chapters, records, results
from qra_lib.study.errors import ResultError

_MOST_LINES = 40
_Tables = dict[tuple[str, str], pd.DataFrame]

# Columns that hold a judgement, in whichever table.
_VERDICT_COLUMNS = ("verdict", "significance")
_VERDICT_TABLES = {"verdicts": "verdict", "emergency_levels": "level"}
_BASIS_TABLES = ("software", "notebooks", "notebook_files", "library_tables")
_NOT_COMPARED = ("inputs", "verification", "contour_outlines")
"""These repeat `input_values`, the register and `contours`."""


def differences(before: Path, after: Path) -> dict[str, list[str]]:
    """Lines under the headings Verdicts, Inputs, Results, and Notebooks and software."""
    old, new = _read(before), _read(after)
    found: dict[str, list[str]] = {
        "Verdicts": [],
        "Inputs": [],
        "Results": [],
        "Notebooks and software": [],
    }
    order = chapters.print_order({chapter for chapter, _ in old | new})
    for chapter, name in sorted(old | new, key=lambda key: (order.index(key[0]), key[1])):
        if name in _NOT_COMPARED:
            continue
        both = old.get((chapter, name)), new.get((chapter, name))
        a, b = (frame if frame is not None else _emptied(both) for frame in both)
        if name in ("notes", "verdicts"):  # These columns only order the summary.
            a, b = (each.drop(columns=["role", "standing"], errors="ignore") for each in (a, b))
        changes = list(_compare(a, b))
        if name == "input_values":
            found["Inputs"] += [f"{row}: {change}" for row, _, change in changes]
            continue
        lines = [
            f"{row}{column and ', '}{formatting.heading(column)}: {c}" for row, column, c in changes
        ]
        if name == "notes":
            notes = [(*row.split(", ", 1), change) for row, _, change in changes]
            lines = [f"{kind.capitalize()} {change}: {text}" for kind, text, change in notes]
        judged = (*_VERDICT_COLUMNS, _VERDICT_TABLES.get(name))
        is_judgement = any(column in judged for column in (*a.columns, *b.columns))
        found["Verdicts"] += [
            f"{formatting.words(name)}: {line}"
            for line, (_, column, _) in zip(lines, changes, strict=True)
            if column in judged or (is_judgement and not column)
        ]
        if lines[_MOST_LINES:]:
            lines[_MOST_LINES:] = [f"... and {len(lines) - _MOST_LINES:,} more changes"]
        if lines:
            heading = "Notebooks and software" if name in _BASIS_TABLES else "Results"
            found[heading] += [f"{chapter}.{name}.csv", *(f"  {line}" for line in lines)]
    return found


def _read(folder: Path) -> _Tables:
    version = records.manifest(folder).get("format")
    if version is None:
        raise ResultError(f"{folder} is not a report folder: it has no valid {records.MANIFEST}")
    if version != records.FORMAT:
        raise ResultError(f"{folder} is of format {version}; update the template to read it")
    tables = {key: results.read_table(folder, *key) for key in results.saved_tables(folder)}
    if not tables:
        raise ResultError(f"{folder} has lost its results; build it again")
    return tables


def _emptied(frames: tuple[pd.DataFrame | None, ...]) -> pd.DataFrame:
    return next(frame for frame in frames if frame is not None).iloc[:0]


def _compare(a: pd.DataFrame, b: pd.DataFrame) -> Iterator[tuple[str, str, str]]:
    """The row, the column (empty for a whole row) and the change."""
    if a.equals(b):
        return
    # An id is a place in a ranking, which moves whenever another row does.
    shared = [column for column in a.columns if column in b.columns and column != "id"]
    for column in a.columns.symmetric_difference(b.columns):
        yield "every row", column, "added" if column in b.columns else "removed"
    keys = _key_columns(a, b, shared)
    old, new = _by_key(a, keys), _by_key(b, keys)
    for row in old | new:
        if row in old and row in new:
            for column in shared:
                if not _same(old[row][column], new[row][column]):
                    yield row, column, _change(old[row][column], new[row][column])
        else:
            cells = old.get(row) or new[row]
            rest = [_text(cells[column]) for column in shared if column not in keys]
            shown = f" ({'; '.join(filter(None, rest[:6]))})" if any(rest) else ""
            yield row, "", ("removed" if row in old else "added") + shown


def _key_columns(a: pd.DataFrame, b: pd.DataFrame, shared: list[str]) -> list[str]:
    """The fewest leading columns that tell the rows apart; labels before numbers."""
    if shared == ["kind", "text"]:
        return shared
    labels = [column for column in shared if a[column].dtype.kind != "f" != b[column].dtype.kind]
    for columns in (labels, shared[:-1]):
        for count in range(1, min(len(columns), 5) + 1):
            if not any(frame.duplicated(columns[:count]).any() for frame in (a, b)):
                return columns[:count]
    return []


def _by_key(frame: pd.DataFrame, keys: list[str]) -> dict[str, dict[str, object]]:
    rows = [dict(zip(frame.columns, row, strict=True)) for row in frame.itertuples(index=False)]
    return {
        ", ".join(_text(row[key], 12) for key in keys) or f"row {number}": row
        for number, row in enumerate(rows, 1)
    }


def _is_missing(value: object) -> bool:
    return value is pd.NA or value != value


def _same(a: object, b: object) -> bool:
    if _is_missing(a) or _is_missing(b):
        return _is_missing(a) and _is_missing(b)
    if isinstance(a, float) and isinstance(b, float):
        return math.isclose(a, b, rel_tol=1e-9)
    return bool(a == b)


def _change(a: object, b: object) -> str:
    digits = next((n for n in range(3, 12) if _text(a, n) != _text(b, n)), 12)
    return f"{_text(a, digits) or 'none'} -> {_text(b, digits) or 'none'}"


def _text(value: object, digits: int = 3) -> str:
    if _is_missing(value):
        return ""
    if isinstance(value, bool | np.bool_):
        return formatting.cell(value)
    if not isinstance(value, float):
        return str(value)
    return f"{value:.{digits}g}" if abs(value) < 999.5 else f"{value:.{max(digits - 4, 0)}f}"
