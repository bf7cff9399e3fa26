"""Tables and phrases by chainage, kept short however long the line is."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from qra_lib.pipeline.segmentation import Line, changes, km
from qra_lib.report import formatting, show

MOST_ROWS = 30
"""A longer table prints only this many rows, and is kept whole in the results."""


def show_worst(
    frame: pd.DataFrame,
    caption: str,
    columns: Sequence[str],
    *,
    worst: ArrayLike,
    digits: int = 3,
    note: str = "",
    headings: dict[str, str] | None = None,
) -> None:
    """A table by chainage. Of a long one, only the rows that are highest in `worst`."""
    if len(frame) > MOST_ROWS:
        frame, worst = joined(frame, columns, worst)
    rows = np.sort(np.argsort(-np.asarray(worst), kind="stable")[:MOST_ROWS])
    if len(rows) < len(frame):
        caption += f": the worst {len(rows)} of {len(frame):,} stretches"
        note = f"{note} The results files hold every row.".strip()
    shown = with_chainage(frame.iloc[rows])
    shown = shown.map(lambda cell: formatting.words(cell) if _is_key(cell) else cell)
    show.table(
        shown,
        caption,
        ["chainage_km", *columns],
        digits=digits,
        note=note,
        headings=headings,
        missing="–",
    )


def show_first(
    frame: pd.DataFrame,
    caption: str,
    columns: Sequence[str],
    *,
    note: str = "",
    headings: dict[str, str] | None = None,
) -> None:
    shown = with_chainage(frame)
    show.table(
        shown, caption, columns, note=note, headings=headings, missing="–", most_rows=MOST_ROWS
    )


def joined(
    segments: pd.DataFrame, columns: Sequence[str], worst: ArrayLike
) -> tuple[pd.DataFrame, ArrayLike]:
    """One row for each run of segments that agree in `columns`, and the run's highest `worst`."""
    codes = (pd.factorize(segments[key])[0].astype(np.float64) for key in columns)
    starts = np.flatnonzero(changes(codes))
    to_km = np.append(segments.from_km.iloc[starts[1:]], segments.to_km.iloc[-1])
    highest = np.maximum.reduceat(np.asarray(worst), starts)
    return segments.iloc[starts].assign(to_km=to_km), highest


def with_chainage(frame: pd.DataFrame) -> pd.DataFrame:
    ends = zip(frame.from_km * 1000, frame.to_km * 1000, strict=True)
    return frame.assign(chainage_km=[_span(*pair) for pair in ends])


def stretches(line: Line, chosen: ArrayLike, worst: ArrayLike, most: int = 3) -> str:
    """The runs of `chosen` segments in words, those highest in `worst` first."""
    runs = np.flatnonzero(np.diff(np.asarray(chosen), prepend=False, append=False)).reshape(-1, 2)
    badness = np.asarray(worst)
    order = np.argsort([-badness[first:stop].max() for first, stop in runs], kind="stable")
    spans = [f"{_span(line.from_m[a], line.to_m[b - 1])} km" for a, b in runs[order[:most]]]
    return formatting.join(spans + ([f"{len(runs) - most:,} more"] if len(runs) > most else []))


def length(line: Line, chosen: ArrayLike = True) -> str:
    """The length of the `chosen` segments in words."""
    return km(round(float((line.length_m * np.asarray(chosen)).sum())))


def _is_key(cell: object) -> bool:
    return isinstance(cell, str) and cell.isidentifier() and cell.islower()


def _span(from_m: float, to_m: float) -> str:
    return "–".join(dict.fromkeys(km(end).removesuffix(" km") for end in (from_m, to_m)))
