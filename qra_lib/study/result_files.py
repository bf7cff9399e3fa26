"""A table of results as a CSV file that reads back exactly, and is safe in a spreadsheet."""

import io
import re
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from pandas.api import types

# A spreadsheet would run text that starts like this, so it is stored behind an apostrophe.
_FORMULA_START = re.compile(r"^(?=\s*[=+\-@]|['\t\r])")


def encode(frame: pd.DataFrame) -> tuple[bytes, dict[str, str]]:
    """The file's content, and the kind of each column."""
    if not frame.columns.is_unique or not all(isinstance(name, str) for name in frame.columns):
        raise ValueError("the columns of a result need names that are text and all different")
    if any(frame.index.names):
        frame = frame.reset_index()
    frame = frame.infer_objects()
    kinds = {name: _kind(frame[name]) for name in frame.columns}
    for name, kind in kinds.items():
        if kind == "str":
            frame[name] = _each_once(frame[name], _as_text)
    frame.columns = pd.Index([_as_text(name) for name in frame.columns])
    # The mark tells Excel that the file is UTF-8.
    return frame.to_csv(index=False, lineterminator="\r\n").encode("utf-8-sig"), kinds


def decode(content: bytes, kinds: dict[str, str]) -> pd.DataFrame:
    if not kinds:
        return pd.DataFrame()
    frame = pd.read_csv(
        io.BytesIO(content),
        encoding="utf-8-sig",
        header=0,
        names=list(kinds),
        dtype=kinds,
        keep_default_na=False,
        na_values={name: [""] for name, kind in kinds.items() if kind != "str"},
        skip_blank_lines=False,
    )
    for name, kind in kinds.items():
        if kind == "str":
            frame[name] = _each_once(frame[name], lambda text: text.removeprefix("'"))
    return frame


def _each_once(column: pd.Series, change: Callable[[Any], str]) -> pd.Series:
    """A long table repeats a few texts, and each is changed only once."""
    if not len(column) or types.infer_dtype(column, skipna=False) != "string":
        return column.map(change)
    codes, texts = pd.factorize(column, use_na_sentinel=False)
    return pd.Series(np.array([change(text) for text in texts], object)[codes], column.index, "str")


def _kind(column: pd.Series) -> str:
    inferred = types.infer_dtype(column, skipna=True)
    has_gaps = bool(column.isna().any())
    if inferred == "boolean":
        return "boolean" if has_gaps else "bool"
    if inferred == "integer":
        return "Int64" if has_gaps else "int64"
    only_gaps = inferred == "empty" and has_gaps
    return "float64" if only_gaps or inferred in ("floating", "mixed-integer-float") else "str"


def _as_text(value: object) -> str:
    if isinstance(value, tuple | list):
        value = "; ".join(map(str, value))
    missing = value is None or value is pd.NA or value != value
    return "" if missing else _FORMULA_START.sub("'", str(value))
