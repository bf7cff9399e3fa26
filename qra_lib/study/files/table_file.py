"""A CSV file or a sheet of a workbook, as rows of cells under the keys of a schema."""

import csv
import io
import itertools
import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from pathlib import Path

from qra_lib._hints import closest_key
from qra_lib.study import limits
from qra_lib.study.errors import Problem, StudyError, file_error, unknown
from qra_lib.study.files import notation, text, totals
from qra_lib.study.files.cells import Cell as Cell
from qra_lib.study.files.cells import Row as _Row
from qra_lib.study.files.cells import Stored as Stored
from qra_lib.study.files.cells import Unreadable as Unreadable
from qra_lib.study.files.headings import Headings
from qra_lib.study.files.headings import as_key as as_key
from qra_lib.study.files.workbook_file import sheet_rows

_ROWS_ABOVE_HEADER = 50


@dataclass(frozen=True)
class TableFile:
    path: Path
    sheet: str | None
    columns: dict[str, int]
    rows: list[_Row]
    """The line or row number, and the cells, of each row that is not empty."""
    decimal: notation.DecimalMark
    units: dict[str, tuple[str, str]] = field(default_factory=dict)
    """The heading and the unit of each column that is not in its key's."""
    shown_columns: dict[str, int] | None = None
    """Where the keys stand in the file, if the rows have been rearranged."""

    def place(self, index: int, key: object = None) -> str:
        column = (self.shown_columns or self.columns).get(key) if isinstance(key, str) else None
        return _place(self.sheet, self.rows[index][0], column)


def read(
    content: bytes,
    path: Path,
    *,
    keys: Collection[str],
    required: Collection[str],
    sheet: str | None,
    encoding: str | None,
    renamed: dict[str, str],
    ignored: Collection[str] | None,
) -> TableFile:
    """`renamed` gives the file's own heading for a key.

    `ignored` lists the headings to pass over; None passes over all that are not keys.
    """
    known = Headings(keys, renamed, convert=ignored is not None)
    separator = ""
    if content.startswith(b"PK\x03\x04"):
        sheet, cells = sheet_rows(content, path, sheet)
    elif content.startswith(b"\xd0\xcf\x11\xe0"):
        raise file_error(
            path, "is an .xls or a password-protected workbook; save it as plain .xlsx"
        )
    elif sheet is not None:
        raise file_error(path, f"is not a workbook, so it has no sheet {sheet!r}")
    else:
        decoded = text.decode(content, path, encoding)
        separator = max(",;\t|", key=lambda mark: _fit(decoded[:50_000], mark, known))
        cells = _text_rows(decoded, separator, path)
    rows = [row for row in cells if any(row[1])]
    header = _find_header(rows, known)
    if header is None:
        raise file_error(path, f"no header row found; expected the columns {', '.join(required)}")
    body = rows[header + 1 :]
    foot = body.pop() if body[1:] and totals.is_labelled(body[-1][1]) else None
    columns, faults = _match_columns(rows[header], body, known, required, ignored)
    decimal = _decimal_mark(body, columns, separator)
    units = {}
    for key, column in columns.items():
        line, heading = rows[header][0], rows[header][1][column]
        try:
            if unit := known.unit(heading, key):
                units[key] = str(heading), unit
        except ValueError as error:
            faults.append((line, column, f"{str(heading)!r}: {error}"))
    if foot and not totals.adds_up([cells for _, cells in (*body, foot)], decimal):
        message = "this total is not the sum of the rows above; remove it and any subtotals"
        faults.append((foot[0], None, message))
    if faults:
        raise StudyError(
            Problem(str(path), _place(sheet, line, column), "", message)
            for line, column, message in faults
        )
    return TableFile(path, sheet, columns, body, decimal, units)


def _place(sheet: str | None, line: int, column: int | None) -> str:
    letters = ""
    count = 0 if column is None else column + 1
    while count:
        count, rest = divmod(count - 1, 26)
        letters = chr(ord("A") + rest) + letters
    if sheet is not None:
        return f"sheet {sheet}, " + (f"cell {letters}{line}" if letters else f"row {line}")
    return f"line {line}" + (f", column {letters}" if letters else "")


def _matched(cells: Iterable[Cell], known: Headings) -> int:
    return len({known.key(cell) for cell in cells if isinstance(cell, str)} - {None})


def _find_header(rows: list[_Row], known: Headings) -> int | None:
    scores = [_matched(cells, known) for _, cells in rows[:_ROWS_ABOVE_HEADER]]
    return scores.index(max(scores)) if any(scores) else None


def _fit(sample: str, separator: str, known: Headings) -> tuple[int, int]:
    """How well a separator suits: most headings found, then fewest cells in a row."""
    reader = csv.reader(io.StringIO(sample), delimiter=separator)
    rows = list(itertools.islice(reader, _ROWS_ABOVE_HEADER)) or [[]]
    return max(_matched(row, known) for row in rows), -max(map(len, rows))


def _text_rows(decoded: str, separator: str, path: Path) -> list[_Row]:
    if decoded.count("\n") > limits.TABLE_ROWS:
        raise file_error(path, f"has more than the limit of {limits.TABLE_ROWS:,} rows")
    # Spaces round a quoted cell are common, and strict reading would refuse them. It stays on
    # so that an unclosed quote cannot swallow the rows after it.
    if '" ' in decoded:
        decoded = re.sub(rf'(?<!")" +(?=[{separator}\n]|\Z)', '"', decoded)
    reader = csv.reader(
        io.StringIO(decoded), delimiter=separator, skipinitialspace=True, strict=True
    )
    rows: list[_Row] = []
    line = 1
    try:
        for cells in reader:
            rows.append((line, [cell.strip().strip("\u200b\ufeff") for cell in cells]))
            line = reader.line_num + 1
            if line == _ROWS_ABOVE_HEADER and _is_bare(decoded.split("\n", line - 1)[-1]):
                rows += enumerate(reader, line)  # type: ignore[arg-type]
    except csv.Error as error:
        raise file_error(path, f"check the quotes: {error}", f"line {line}") from None
    return rows


def _is_bare(rest: str) -> bool:
    """Whether each line is one row with nothing to trim, as in a logger's long file."""
    return rest.isascii() and not any(mark in rest for mark in '" \t\v\f')


def _match_columns(
    header: _Row,
    body: list[_Row],
    known: Headings,
    required: Collection[str],
    ignored: Collection[str] | None,
) -> tuple[dict[str, int], list[tuple[int, int | None, str]]]:
    line, headings = header
    passed_over = {as_key(heading) for heading in ignored or ()}
    columns: dict[str, int] = {}
    faults: list[tuple[int, int | None, str]] = []
    misspelt = set()
    first = 1 if _is_index(headings[0], body) else 0
    for column, heading in list(enumerate(headings))[first:]:
        if not heading or as_key(heading) in passed_over:
            continue
        key = known.key(heading)
        if key is None and ignored is None:
            continue
        if key is None:
            misspelt.add(closest_key(as_key(heading), known.keys))
            message = unknown("column", heading, known.keys)
            if refusal := known.refusal(heading):
                message = f"{str(heading)!r}: {refusal}"
            faults.append((line, column, f"{message} (or list it under `ignore_columns`)"))
        elif columns.setdefault(key, column) != column:
            faults.append((line, column, f"the column {key!r} is repeated; keep one"))
    faults += [
        (line, None, f"the column {key!r} is missing")
        for key in required
        if key not in columns and key not in misspelt
    ]
    unheaded = [
        column for column, heading in enumerate(headings) if not heading and column >= first
    ]
    strays = (
        (number, column, f"{str(cells[column])!r} has no heading; is there a separator in a value?")
        for number, cells in body
        if unheaded or len(cells) > len(headings)
        for column in (*unheaded, *range(len(headings), len(cells)))
        if column < len(cells) and cells[column]
    )
    return columns, [*faults, *itertools.islice(strays, 20)]


def _is_index(heading: Cell, body: list[_Row]) -> bool:
    """Whether the first column is the row numbers that pandas or R writes."""
    if as_key(heading) not in ("", "unnamed_0"):
        return False
    labels = [str(cells[0]) for _, cells in body]
    return all(map(str.isdecimal, labels)) and len(set(labels)) == len(labels)


def _decimal_mark(
    body: list[_Row], columns: dict[str, int], separator: str
) -> notation.DecimalMark:
    texts = [
        cell
        for column in columns.values()
        for _, cells in body
        if column < len(cells) and isinstance(cell := cells[column], str)
    ]
    whole = "".join(texts)
    # One cell is proof of a mark, so a long table is seldom searched to its end.
    marks = {
        mark
        for mark in ".,"
        if mark in whole and any(notation.decimal_marks([cell]) for cell in texts if mark in cell)
    }
    if marks == {","} and separator != ",":
        return "comma seen"
    # Semicolons are what spreadsheets write where the comma is decimal, so 1.250 may be 1250.
    return "unsure" if "," in marks or (separator == ";" and not marks) else None
