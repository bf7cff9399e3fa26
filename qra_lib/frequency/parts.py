"""How often a part leaks through a hole of each size, by the record of IOGP (2019)."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from qra_lib import tables
from qra_lib._arrays import Array, positive

__all__: list[str] = []


@cache
def iogp_parts() -> dict[str, Mapping[str, Any]]:
    """Each row of the table `iogp_leaks`, under its name and under the report's own."""
    table = tables.load("iogp_leaks")
    return {
        name: {"holes_mm": table["holes_mm"], **row}
        for row in table["rows"]
        for name in (row["part"], *row.get("also", ()))
    }


def wider_than(*, part: str, diameter_mm: float, hole_mm: ArrayLike) -> Array:
    """Leaks a year, from one part or one metre of pipe, through a hole of `hole_mm` or wider.

    F = C d^m + B up to the part's diameter D, and 0 beyond, for d from 1 mm. For pipes, flanges and
    valves, C, m and B are linear in D, and hold above 508 mm. IOGP (2019), section 2.2. A part that
    has only a table is interpolated in logarithms.

    >>> wider_than(part="process vessel", diameter_mm=100, hole_mm=[1, 150]).tolist()
    [0.00065, 0.0]
    """
    row, holes = iogp_parts()[part], positive("hole_mm", hole_mm)
    diameter = float(positive("diameter_mm", diameter_mm))
    diameters = row.get("diameters_mm", [diameter])
    if "wider_than" in row:
        logs = [
            np.interp(np.log(diameter), np.log(diameters), at_hole)
            for at_hole in np.log(row["wider_than"]).T
        ]
        found = np.exp(np.interp(np.log(holes), np.log(row["holes_mm"]), logs))
    else:
        c, m, b = (np.interp(diameter, diameters, row[key]) for key in "cmb")
        found = np.maximum(c * holes**m + b, 0)
    return np.where(holes <= diameter, found, 0.0)


def by_class(*, part: str, diameter_mm: float, from_mm: Sequence[float]) -> Array:
    """Leaks a year in each class of hole. A class runs from its bound to the next one.

    The rupture of a part is in the class that holds its diameter. A part that is narrower than the
    first bound has none.

    >>> by_class(part="centrifugal pump", diameter_mm=100, from_mm=[1, 10, 150]).round(5).tolist()
    [0.00334, 0.00016, 0.0]
    """
    wider = wider_than(part=part, diameter_mm=diameter_mm, hole_mm=from_mm)
    return np.asarray(wider - np.append(wider[1:], 0))
