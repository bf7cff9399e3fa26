"""Where people are, and how many.

A table of receptors has the columns `receptor`, `people_by_day`, `people_by_night`,
`day_share_indoors` and `night_share_indoors`. Rows may share a name, and a head count may be a
fraction. A row's people are spread evenly over its `shape`, in metres east and north: by area over
polygons, by length along lines, or equally among points. A row with no shape is the circle of
`east_m`, `north_m` and `radius_m`.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import shapely

from qra_lib._arrays import Array, finite, fraction, not_negative
from qra_lib.risk.site._geometry import Shapes
from qra_lib.risk.site.sources import PERIODS, Route, Source

_SHORT_OF_CIRCLE_M = 0.01


def shapes(receptors: pd.DataFrame) -> Shapes:
    """The geometry of each row. A circle becomes a polygon that is within 1 cm of it."""
    found = np.full(len(receptors), None, object)
    if "shape" in receptors:
        given = receptors["shape"].notna().to_numpy()
        found[given] = receptors["shape"].to_numpy(object)[given]
    if len(plain := np.flatnonzero(shapely.is_missing(found))):
        rows = receptors.iloc[plain]
        found[plain] = shapely.points(finite("a receptor's place", rows[["east_m", "north_m"]]))
        radii = not_negative("radius_m", rows.get("radius_m", np.zeros(len(rows))))
        for row, radius in zip(plain[radii > 0], radii[radii > 0], strict=True):
            per_quarter = np.ceil(np.pi / 4 * np.sqrt(radius / _SHORT_OF_CIRCLE_M / 2))
            found[row] = found[row].buffer(radius, quad_segs=max(int(per_quarter), 8))
    for row in np.flatnonzero(shapely.is_empty(found) | ~shapely.is_valid(found)):
        fault = "it is empty" if found[row].is_empty else shapely.is_valid_reason(found[row])
        raise ValueError(f"the shape of {receptors.receptor.iloc[row]!r} is not valid: {fault}")
    return found


def head_counts(receptors: pd.DataFrame) -> Array:
    """The people outdoors and then indoors, by row and period."""
    heads = not_negative("a head count", receptors[[f"people_by_{each}" for each in PERIODS]])
    shares = receptors[[f"{each}_share_indoors" for each in PERIODS]]
    indoors = fraction("a share indoors", shares)
    return np.array([heads * (1 - indoors), heads * indoors])


def shares_within(area: shapely.Geometry, listed: Shapes) -> Array:
    """The share of each shape's people that an area holds."""

    def size(of: Shapes) -> Array:
        kinds = [shapely.get_num_coordinates(of), shapely.length(of), shapely.area(of)]
        return np.asarray(np.choose(shapely.get_dimensions(listed), kinds), float)

    return np.minimum(size(shapely.intersection(listed, area)) / size(listed), 1)


def distances_from(sources: Sequence[Source], receptors: pd.DataFrame) -> Array:
    """From the nearest of the `sources` to the near edge of each receptor, in m."""
    together = shapely.GeometryCollection([shape_of(source) for source in sources])
    return np.asarray(shapely.distance(together, shapes(receptors)), float)


def shape_of(source: Source) -> shapely.Geometry:
    if isinstance(source, Route):
        return shapely.linestrings(source.east_m, source.north_m)
    return shapely.Point(source.east_m, source.north_m)
