"""Where the ground drains from a source, and the low ground in which cold air and gas may
gather."""

import heapq
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from qra_lib._arrays import Array

if TYPE_CHECKING:
    import shapely

__all__: list[str] = []

RANGE_M, LEAST_DEPTH_M, HALF_WIDTH_M, ABOVE_FLOOR_M = 3000.0, 2.0, 200.0, 10.0
"""All are assumed."""
_CELL_M = 25.0
_MOST_POINTS = 400_000


@dataclass(frozen=True)
class Drainage:
    """Shapes are in metres east and north, and any may be empty."""

    line: "shapely.Geometry"
    """From the source, downhill. It is empty if the ground falls by less than `LEAST_DEPTH_M`."""
    fall_m: float
    floor: "shapely.Geometry"
    """The low ground along the line, with the hollows that the line fills."""
    hollows: "shapely.Geometry"
    """Every closed hollow in range, on the line or off it."""


def trace(heights_m: Callable[[Array, Array], Array], east_m: float, north_m: float) -> Drainage:
    """Each hollow is filled until it spills, and the line then takes the lowest way out."""
    import shapely
    from scipy import ndimage

    half = round(RANGE_M / _CELL_M)
    steps = _CELL_M * np.arange(-half, half + 1)
    east, north = np.meshgrid(east_m + steps, north_m + steps)
    heights = heights_m(east, north)
    filled, outlet = _flooded(heights)
    cells = [heights.size // 2]
    while outlet[cells[-1]] >= 0 and _away_m(cells[-1], half) < RANGE_M:
        cells.append(outlet[cells[-1]])
    along = heights.take(cells)
    cells = cells[: int(np.flatnonzero(along <= along.min() + 0.01)[0]) + 1]
    fall_m = float(along[0] - along.min())

    in_range = np.hypot(steps, steps[:, None]) <= RANGE_M
    basins, _ = ndimage.label(filled > heights + 0.01, np.ones((3, 3)))
    deep = np.unique(basins[(filled - heights >= LEAST_DEPTH_M) & in_range])
    floor = np.isin(basins, np.intersect1d(basins.take(cells), deep))
    line = shapely.LineString()
    if fall_m >= LEAST_DEPTH_M:
        line = shapely.linestrings(east.take(cells), north.take(cells))
        off_line = np.ones(heights.shape, bool)
        off_line.put(cells, False)
        away_m, nearest = ndimage.distance_transform_edt(off_line, _CELL_M, return_indices=True)
        floor |= (away_m <= HALF_WIDTH_M) & (heights < filled[tuple(nearest)] + ABOVE_FLOOR_M)
    shapes = [_outline(each, east, north) for each in (floor, np.isin(basins, deep) & in_range)]
    return Drainage(line, fall_m, *shapes)


def lattice(area: "shapely.Geometry", step_m: float) -> tuple[Array, Array]:
    """East and north of points over an area and on its outline, farther apart if it is large."""
    import shapely

    west, south, east, north = area.bounds
    step_m = max(step_m, ((east - west) * (north - south) / _MOST_POINTS) ** 0.5)
    x, y = np.meshgrid(np.arange(west, east, step_m), np.arange(south, north, step_m))
    inside = shapely.contains_xy(area, x, y)
    edge = shapely.get_coordinates(shapely.segmentize(area, step_m))
    return np.append(x[inside], edge[:, 0]), np.append(y[inside], edge[:, 1])


def _away_m(cell: int, half: int) -> float:
    row, column = divmod(cell, 2 * half + 1)
    return float(_CELL_M * np.hypot(row - half, column - half))


def _flooded(heights: Array) -> tuple[Array, list[int]]:
    """The level to which each cell fills, and the cell that it drains to, or -1 at the edge.

    The flood rises from the edge, always at its lowest cell. A void counts as an edge.
    """
    from scipy import ndimage

    known, size = ~np.isnan(heights), heights.shape[1]
    edge = known & ~ndimage.binary_erosion(known, np.ones((3, 3)))
    ground, done = heights.ravel().tolist(), (edge | ~known).ravel().tolist()
    filled, outlet = list(ground), [-1] * heights.size
    front = [(ground[cell], ground[cell], cell) for cell in np.flatnonzero(edge).tolist()]
    heapq.heapify(front)
    neighbours = (-1, 1, -size, size, -size - 1, -size + 1, size - 1, size + 1)
    while front:
        level, _, cell = heapq.heappop(front)
        for other in (cell + step for step in neighbours):
            if 0 <= other < len(done) and not done[other]:
                done[other], outlet[other] = True, cell
                filled[other] = max(level, ground[other])
                heapq.heappush(front, (filled[other], ground[other], other))
    return np.reshape(filled, heights.shape), outlet


def _outline(chosen: np.typing.NDArray[np.bool_], east: Array, north: Array) -> "shapely.Geometry":
    import shapely

    change = np.diff(np.pad(chosen, ((0, 0), (1, 1))).astype(int), axis=1)
    (rows, first), (_, past) = np.nonzero(change > 0), np.nonzero(change < 0)
    half, middle = 0.501 * _CELL_M, north[rows, first]
    runs = shapely.box(
        east[rows, first] - half, middle - half, east[rows, past - 1] + half, middle + half
    )
    return shapely.union_all(runs)
