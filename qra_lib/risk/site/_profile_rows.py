"""The rows of one profile: an effect at enough distances for straight lines between them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from qra_lib._arrays import Array

TOXIC, FLASH, HEAT, BLAST = "toxic", "flash fire", "heat", "blast"
FARTHEST_M = 50_000.0
DISTANCES_M = np.geomspace(0.5, FARTHEST_M, 1152)  # In steps of 1 %.
ONE_PERCENT_PROBIT = 5 - 2.3263
LEAST_PPM, HARMLESS_PROBIT = 0.05, -1.0

Columns = dict[str, Any]


def rows(kind: str, kept: Sequence[int], **columns: Array) -> Columns:
    if not kept:
        return {"kind": kind, "distance_m": [0.0], "level": [0.0], "probit": [np.nan]}
    chosen = {key: values[kept] for key, values in columns.items()}
    return {"kind": kind, "distance_m": DISTANCES_M[kept], **chosen}


def thinned(
    distances: Array,
    columns: Sequence[Array],
    *,
    tolerance: ArrayLike,
    matters: ArrayLike,
    knots: ArrayLike = (),
) -> list[int]:
    """Points enough for straight lines against ln(distance) to stay within the `tolerance`.

    They span all that `matters` and one step more, so a profile ends where it is harmless. The
    `knots` are always kept.
    """
    wanted = np.flatnonzero(matters)
    if not len(wanted):
        return []
    first, last = max(wanted[0] - 1, 0), min(wanted[-1] + 1, len(distances) - 1)
    span = np.arange(first, last + 1)
    values, allowed = np.array(columns)[:, span], np.broadcast_to(tolerance, distances.shape)[span]
    kept = np.union1d([0, last - first], np.asarray(knots, np.intp) - first)
    while True:
        errors = [np.abs(np.interp(span, span[kept], row[kept]) - row) for row in values]
        too_far = np.maximum.reduceat(np.max(errors, axis=0) / allowed, kept[:-1]) > 1
        if not too_far.any():
            return list(span[kept].tolist())
        kept = np.sort(np.append(kept, (kept[:-1] + kept[1:])[too_far] // 2))
