"""The rows of one sheet of an .xlsx workbook."""

import datetime
import io
import re
import warnings
import zipfile
from pathlib import Path
from typing import Any

from qra_lib.study import limits
from qra_lib.study.errors import StudyError, file_error, unknown
from qra_lib.study.files.cells import Cell, Row, Stored, Unreadable

_STRICT, _USUAL = b"http://purl.oclc.org/ooxml/", b"http://schemas.openxmlformats.org/"


def sheet_rows(content: bytes, path: Path, sheet: str | None) -> tuple[str, list[Row]]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > limits.UNPACKED_WORKBOOK_BYTES:
            limit = limits.UNPACKED_WORKBOOK_BYTES // 2**20
            raise file_error(path, f"unpacks to more than the limit of {limit} MB")
        content = _transitional(content)
        _require_within_limit(content, path, sheet)
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it drops; only values matter here.
            warnings.simplefilter("ignore")
            name, rows = _read_sheet(content, path, sheet)
    except StudyError:
        raise
    except Exception as error:  # A damaged archive fails in zipfile, zlib, XML or openpyxl.
        raise file_error(path, f"cannot be read as an .xlsx workbook ({error})") from None
    return name, rows


def _transitional(content: bytes) -> bytes:
    """A Strict workbook differs, for its values, only in the names of its XML."""
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if _STRICT not in archive.read("_rels/.rels"):
            return content
        with zipfile.ZipFile(copy, "w") as usual:
            for name in archive.namelist():
                part = archive.read(name).replace(b' conformance="strict"', b"")
                usual.writestr(name, re.sub(_STRICT + rb"(\w+)/", _USUAL + rb"\1/2006/", part))
    return copy.getvalue()


def _require_within_limit(content: bytes, path: Path, sheet: str | None) -> None:
    """From the sheet's last value, without the minutes that reading every row would take."""
    from defusedxml.ElementTree import fromstring

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= set(archive.namelist()):
            return
        links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        targets = {link.get("Id"): link.get("Target", "") for link in links}
        for page in fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
            if sheet is not None and page.get("name", "").casefold() != sheet.casefold():
                continue
            target = targets[next(text for key, text in page.items() if key.endswith("}id"))]
            xml = archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
            end = max(xml.rfind(b"</v>"), xml.rfind(b"</is>"), 0)
            last = re.match(rb'<row [^>]*?\br="(\d+)"', xml[xml.rfind(b"<row ", 0, end) :][:400])
            if (row := int(last[1]) if last else xml.count(b"<row", 0, end)) > limits.TABLE_ROWS:
                raise _past_the_limit(path, row)


def _past_the_limit(path: Path, row: int) -> StudyError:
    limit = f"{limits.TABLE_ROWS:,} rows and {limits.TABLE_COLUMNS} columns"
    return file_error(path, f"is past the limit of {limit}", f"row {row}")


def _read_sheet(content: bytes, path: Path, sheet: str | None) -> tuple[str, list[Row]]:
    import openpyxl

    values, formulas = (
        openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=stored)
        for stored in (True, False)
    )
    names = [page.title for page in values.worksheets]
    if sheet is None:
        names = [name for name in names if next(values[name].iter_rows(), None)] or names[:1]
        if len(names) > 1:
            raise file_error(path, f"has the sheets {', '.join(names)}; name one with `sheet:`")
    chosen = [name for name in names if sheet is None or name.casefold() == sheet.casefold()]
    if not chosen:
        raise file_error(path, unknown("sheet", sheet, names))
    pages: list[Any] = [book[chosen[0]] for book in (values, formulas)]
    for page in pages:
        page.reset_dimensions()  # Some programs store a size that cuts rows off.
    rows: list[Row] = []
    for number, (stored, typed) in enumerate(zip(*(page.rows for page in pages), strict=True), 1):
        cells = list(map(_workbook_cell, stored, typed))
        if any(cells[limits.TABLE_COLUMNS :]) or (any(cells) and number > limits.TABLE_ROWS):
            raise _past_the_limit(path, number)
        rows.append((number, cells[: limits.TABLE_COLUMNS]))
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        # When it only reads, openpyxl does not say which cells are merged.
        _fill_merged(rows, archive.read(pages[0]._worksheet_path))
    return chosen[0], rows


def _fill_merged(rows: list[Row], sheet_xml: bytes) -> None:
    """A cell merged downwards is stored in its first row alone, and would be empty in the rest."""
    from openpyxl.utils import column_index_from_string

    merged = re.findall(rb'mergeCell ref="([A-Z]+)(\d+):[A-Z]+(\d+)"', sheet_xml)
    for letters, first, last in merged:
        column = column_index_from_string(letters.decode()) - 1
        spanned = [cells for _, cells in rows[int(first) - 1 : int(last)]]
        value = spanned[0][column] if spanned and column < len(spanned[0]) else ""
        if isinstance(value, Stored):
            value = Unreadable("a merged number may be for each row or for all; unmerge it")
        for cells in spanned[1:]:
            if value and any(cells):
                cells.extend([""] * (column + 1 - len(cells)))
                cells[column] = cells[column] or value


def _workbook_cell(stored: Any, typed: Any) -> Cell:
    value = stored.value
    if stored.data_type == "e":
        return Unreadable(f"the cell holds the error {value}")
    if value is None:
        # A formula whose result is empty text is stored with the type "str".
        if typed.data_type == "f" and stored.data_type != "str":
            return Unreadable("the formula has no stored value; recalculate and save the workbook")
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int) and re.fullmatch("00+", stored.number_format):
        return str(value).zfill(len(stored.number_format))
    if isinstance(value, int | float):
        return Stored(value, "%" in re.sub(r'"[^"]*"|\\.', "", stored.number_format))
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    # Excel stores the first half of a Windows line end like this.
    return str(value).replace("_x000D_", "").strip()
