"""Print text, tables and figures, alike in JupyterLab and in the annex.

Every string is printed as it is: nothing here is read as Markdown or mathematics. An empty
text, list or table prints nothing, so a part that the study does not use needs no guard.
"""

import numbers
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

import pandas as pd

from qra_lib.report import blocks, formatting, introductions
from qra_lib.report.formatting import count, join, number, words

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__ = [
    "bullets",
    "card",
    "count",
    "figure",
    "heading",
    "join",
    "note",
    "number",
    "table",
    "text",
    "warning",
    "words",
]


_SLACK = 1.25
"""A table is not cut to save a few rows."""


def text(paragraph: str) -> None:
    _paragraph(paragraph, "body")


def note(paragraph: str) -> None:
    """Small print."""
    _paragraph(paragraph, "note")


def warning(paragraph: str) -> None:
    """A boxed caution."""
    _paragraph(paragraph, "warning")


def heading(title: str, level: int = 3) -> None:
    """A numbered heading of level 2 or 3, for sections that are made in a loop."""
    blocks.emit({"kind": "heading", "text": title, "level": level})


def bullets(items: Iterable[str], *, numbered: bool = False, small: bool = False) -> None:
    """A list, in small print if `small`. An empty one prints nothing."""
    if texts := [str(item) for item in items]:
        blocks.emit({"kind": "list", "items": texts, "numbered": numbered, "small": small})


def card(title: str, rows: Mapping[str, Iterable[str]]) -> None:
    """A box of labelled lists. A label with an empty list is left out."""
    filled = [[label, texts] for label, items in rows.items() if (texts := list(items))]
    blocks.emit({"kind": "card", "title": title, "rows": filled})


def table(
    frame: pd.DataFrame,
    caption: str,
    columns: Sequence[str] | None = None,
    *,
    headings: Mapping[str, str] | None = None,
    note: str = "",
    missing: str | None = None,
    digits: int | Mapping[str, int] = 3,
    fills: Mapping[str, Mapping[str, str]] | None = None,
    numeric: Sequence[str] = (),
    only_if_mentioned: bool = False,
    most_rows: int | None = None,
    says: str | None = None,
) -> None:
    """A numbered table. One with no rows prints nothing. A named index is printed first.

    A column named like `distance_m` is headed "Distance (m)", unless `headings` names it. A
    missing value is an error, unless `missing` says what to print for it. `digits` is the number
    of significant figures, for all columns or by column. `fills` colours the cells of a column
    by their text. Columns named in `numeric` hold numbers as text, and are set to the right too.
    With `only_if_mentioned`, the annex keeps only the rows whose first cell stands elsewhere in it.
    A table of well over `most_rows` is cut there, and its note says so. `says` follows the table's
    number in a sentence that introduces it, as in "lists the tanks".
    """
    if not len(frame):
        return
    if most_rows is not None and len(frame) > _SLACK * most_rows:
        cut = f"The first {most_rows} of {len(frame):,} rows; the results hold them all."
        frame, note = frame.head(most_rows), f"{note} {cut}".strip()
    if any(frame.index.names):
        labels = [name for name in frame.index.names if name and name not in (columns or ())]
        columns = columns and [*map(str, labels), *columns]
        frame = frame.reset_index()
    if columns is not None:
        frame = frame[list(columns)]
    if frame.empty:
        return
    described, texts, filled = [], [], []
    for position, (key, values) in enumerate(frame.items()):
        name = str(key)
        figures = digits if isinstance(digits, int) else digits.get(name, 3)
        gaps = values.isna().tolist()
        if missing is None and any(gaps):
            raise ValueError(
                f"{name!r} in {caption!r} has a gap; if that is meant, give `missing=`"
            )
        given = zip(values.tolist(), gaps, strict=True)
        cells = formatting.column([str(missing) if gap else each for each, gap in given], figures)
        is_numeric = name in numeric or values.dtype.kind in "iuf"
        is_numeric = is_numeric or any(map(_is_number, values.dropna().tolist()))
        title = (headings or {}).get(name, formatting.heading(name))
        described.append({"heading": title, "align": "right" if is_numeric else "left"})
        texts.append(cells)
        colours = (fills or {}).get(name, {})
        filled += [[row, position, colours[c]] for row, c in enumerate(cells) if c in colours]
    blocks.emit(
        {
            "kind": "table",
            "caption": caption,
            "columns": described,
            "rows": [list(row) for row in zip(*texts, strict=True)],
            "fills": filled,
            "note": note,
            "only_if_mentioned": only_if_mentioned,
            "says": introductions.of(caption) if says is None else says,
        }
    )


def figure(
    drawing: "Figure | None", caption: str, *, math: bool = False, says: str | None = None
) -> None:
    """A numbered vector figure. With `math`, its labels may hold matplotlib's $mathematics$.

    `says` is as for a table.
    """
    if drawing is None:
        return
    from qra_lib.report.figures._svg import to_svg

    says = introductions.of(caption) if says is None else says
    blocks.emit({"kind": "figure", "caption": caption, "says": says}, to_svg(drawing, math=math))


def picture(content: bytes, kind: str, caption: str, *, says: str = "") -> None:
    """A numbered picture from a file, of the `kind` "png", "jpg" or "svg"."""
    block = {"kind": "figure", "caption": caption, "says": says}
    blocks.emit_picture(block, {"jpg": "jpeg", "svg": "svg+xml"}.get(kind, kind), content)


def _paragraph(paragraph: str, style: str) -> None:
    if paragraph:
        blocks.emit({"kind": "text", "text": paragraph, "style": style})


def _is_number(value: object) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool)
