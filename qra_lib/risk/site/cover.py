"""How much of a place on the plan a flammable cloud covers, for each direction of the wind."""

from dataclasses import dataclass

import numpy as np
import shapely

from qra_lib._arrays import Array
from qra_lib.risk.site import _rings
from qra_lib.risk.site.sources import Lethality

__all__: list[str] = []

_RINGS, _BEARINGS = 48, 120
_NEAREST_M = 0.2


@dataclass(frozen=True)
class Patch:
    """A shape as samples on rings round a release point. Their shares add to one."""

    radii_m: Array
    ring: np.typing.NDArray[np.intp]
    bearing_deg: Array
    share: Array

    @classmethod
    def of(cls, shape: shapely.Geometry, east_m: float, north_m: float) -> "Patch":
        """The rings crowd toward the release, so that a small cloud is measured as finely."""
        x, y = (shapely.get_coordinates(shape) - [east_m, north_m]).T
        bearings, origin = np.degrees(np.arctan2(x, y)), shapely.Point(east_m, north_m)
        if not shape.area:
            radius = np.maximum(np.hypot(x, y)[:1], _NEAREST_M)
            return cls(radius, np.zeros(1, np.intp), bearings[:1], np.ones(1))
        first, span = 0.0, 360.0
        if not shape.convex_hull.intersects(origin):
            turns = (bearings - bearings[0] + 180) % 360 - 180
            first, span = bearings[0] + turns.min(), np.ptp(turns)
        nearest = max(shape.distance(origin), _NEAREST_M)
        edges = np.geomspace(nearest, max(np.hypot(x, y).max(), 2 * _NEAREST_M), _RINGS + 1)
        radii = (edges[1:] + edges[:-1]) / 2
        angles = first + span * (np.arange(_BEARINGS) + 0.5) / _BEARINGS
        east = east_m + np.outer(radii, np.sin(np.radians(angles)))
        north = north_m + np.outer(radii, np.cos(np.radians(angles)))
        ring, angle = np.nonzero(shapely.contains_xy(shape, east, north))
        areas = np.diff(edges**2)[ring]
        return cls(radii, ring, angles[angle], areas / areas.sum())

    def covered(self, over_limit: Lethality, *, first_deg: float, directions: int) -> Array:
        """The share that lies in a cloud, as a mean over each equal arc that the wind blows toward.

        The first arc starts at `first_deg`. A cloud that fills 45° on each side of the wind covers
        a point to the north for half of the winds toward north-east to east:

        >>> north = Patch.of(shapely.Point(0, 10), 0, 0)
        >>> wedge = lambda x, y: 2.0 * (np.abs(y) <= x)
        >>> north.covered(wedge, first_deg=0, directions=4).round(2).tolist()
        [0.5, 0.0, 0.0, 0.5]
        """
        half = _rings.half_angle(over_limit, self.radii_m, 1.0, 12)[self.ring] / (2 * np.pi)
        middle = (self.bearing_deg - first_deg) / 360 % 1 + 1
        # Each sample is covered over one run of directions, which may wrap round north.
        steps = np.zeros(3 * directions + 2)
        for sign in (1, -1):
            whole, part = np.divmod((middle - sign * half) * directions, 1)
            for onward, weight in ((0, 1 - part), (1, part)):
                at = whole.astype(np.intp) + onward
                steps += sign * np.bincount(at, weight * self.share, len(steps))
        shares = np.cumsum(steps)[: 3 * directions].reshape(3, directions).sum(axis=0)
        return np.where(shares > 1e-9, np.minimum(shares, 1), 0)
