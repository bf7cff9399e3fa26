"""A plume in hilly ground, by AERMOD's two states and dividing streamline.

The part of a plume below the dividing height stays level and strikes the hill. The rest rides over
it. This does not steer gas along a valley or pool it in a hollow.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from qra_lib import tables
from qra_lib._arrays import Array, finite, not_negative, positive
from qra_lib.consequence import atmosphere, dispersion
from qra_lib.consequence.dispersion import Rows
from qra_lib.consequence.ground import Ground, read
from qra_lib.ranges import warn_outside

__all__ = ["plume", "read"]

RANGE_M = 10_000.0
_HILL_SLOPE = 0.1
_HILL_HALF_M, _HILL_CELLS, _HILL_LEVELS, _HILL_TILE_DEG = 13_000.0, 261, 32, 0.02
_HEIGHTS_M = np.append(0, np.geomspace(0.5, 20_000, 200))

Dividing = Callable[[Array], Array]
"""The dividing height for the height that the flow has to pass."""


@dataclass(frozen=True)
class Rays:
    """The ground along some bearings from a source, by bearing and distance, above its foot."""

    rise_m: Array
    hill_m: Array
    """The hill's scale: the highest point that rises at 10 % or more from each place."""
    is_known: np.typing.NDArray[np.bool_]
    """False in a void or past the file's edge, where the last known height is held."""


def plume(
    ground: Ground,
    easting_m: float,
    northing_m: float,
    rate_kg_s: float,
    height_m: float,
    wind_m_s: float,
    stability: str,
    wind_from_deg: float,
    x_m: ArrayLike,
    *,
    terrain: str = "rural",
    air_temperature_k: float = atmosphere.DEFAULT_TEMPERATURE_K,
) -> Array:
    """kg/m³ on the ground under the centre line of a passive plume with Briggs's spreads.

    C = f C(z = ground) + (1 - f) C(z = 0), with f = (1 + φ) / 2, and never less than on flat
    ground. The place is in the file's system. The wind is at 10 m, and from a true bearing.
    """
    x = finite("x_m", x_m)
    place = ground.to_degrees(*finite("the source's place", [easting_m, northing_m]).tolist())
    ahead = np.maximum(x.ravel(), 0)
    along = rays(ground, *place, finite("wind_from_deg", [wind_from_deg]) + 180, ahead)
    if not along.is_known.all():
        raise ValueError(
            f"{ground.path.name} has no height {ahead[~along.is_known[0]].min():,.0f} m downwind. "
            "Supply a larger elevation model, with its voids filled"
        )
    warn_outside("The plume in terrain", "a distance", ahead, 0, RANGE_M, "m")
    wind = dispersion.floored(
        dispersion.carrying_wind(
            wind_m_s=wind_m_s, stability=stability, height_m=height_m, terrain=terrain
        )
    )
    across, upward = dispersion.plume_sigmas(stability=stability, x_m=ahead, terrain=terrain)
    peak = not_negative("rate_kg_s", rate_kg_s) / (2 * np.pi * wind * across * upward)
    dividing = dividing_in(wind_m_s, stability, terrain, air_temperature_k)
    height = np.full(ahead.shape, float(height_m))
    share = _profile(0.0, height, upward) + added_share(along, height, upward, dividing, 0.0)[0]
    return np.where(x > 0, (peak * share).reshape(x.shape), 0.0)


def added_share(
    along: Rays, height_m: Array, sigma_z_m: Array, dividing: Dividing, head_m: float
) -> Array:
    """What the ground's rise adds at `head_m` above it, as a share of the plume's own peak."""
    rise = np.maximum(along.rise_m, 0)
    gain = _profile(rise + head_m, height_m, sigma_z_m) - _profile(head_m, height_m, sigma_z_m)
    found, at = np.zeros(gain.shape), gain > 0
    height, sigma = (np.broadcast_to(each, gain.shape)[at] for each in (height_m, sigma_z_m))
    below = share_below(
        dividing_height_m=dividing(np.minimum(along.hill_m[at], rise[at] + height)),
        height_m=height,
        sigma_z_m=sigma,
    )
    found[at] = (1 + below) / 2 * gain[at]
    return found


def share_below(
    *, dividing_height_m: ArrayLike, height_m: ArrayLike, sigma_z_m: ArrayLike
) -> Array:
    """φ: the share of a Gaussian plume, with its reflection, that lies below the dividing height.

    >>> round(float(share_below(dividing_height_m=50, height_m=0, sigma_z_m=50)), 3)
    0.683
    """
    from scipy.special import ndtr

    top = not_negative("dividing_height_m", dividing_height_m)
    height, sigma = not_negative("height_m", height_m), positive("sigma_z_m", sigma_z_m)
    return np.asarray(ndtr((top - height) / sigma) - ndtr((-top - height) / sigma))


def dividing_in(
    wind_m_s: float,
    stability: str,
    terrain: str,
    air_temperature_k: float,
    coefficients: Rows | None = None,
) -> Dividing:
    """Hc, where u(Hc)² / 2 = ∫ N² (H - z) dz from Hc to H. With one N, H = Hc + u(Hc) / N.

    It is 0 unless the air is stable.

    >>> round(float(dividing_in(1.5, "F", "rural", 288)(np.array(53.4))))  # N is 0.0345 a second.
    10
    """
    rows = coefficients or tables.load("dispersion_coefficients")["rows"]
    winds = dispersion.carrying_wind(
        wind_m_s=dispersion.floored(wind_m_s),
        stability=stability,
        height_m=_HEIGHTS_M,
        terrain=terrain,
        coefficients=coefficients,
    )
    gradient = next(row for row in rows if row["stability"] == stability)[
        "temperature_gradient_k_m"
    ]
    if not gradient:
        return np.zeros_like
    frequency = np.sqrt(atmosphere.GRAVITY_M_S2 * gradient / air_temperature_k)
    return lambda top_m: np.interp(top_m, _HEIGHTS_M + winds / frequency, _HEIGHTS_M)


def rays(
    ground: Ground, longitude_deg: float, latitude_deg: float, toward_deg: Array, distance_m: Array
) -> Rays:
    """A height that is not known is that of the last distance that has one."""
    bearing, out = np.radians(toward_deg)[:, None], np.append(0, distance_m)
    east, north = out * np.sin(bearing), out * np.cos(bearing)
    heights = ground.from_place(longitude_deg, latitude_deg, east, north)
    if np.isnan(foot := heights[0, 0]):
        raise ValueError(
            f"{ground.path.name} has no height at the source. Supply an elevation model that "
            "covers it, with its voids filled"
        )
    known = ~np.isnan(heights)
    last = np.maximum.accumulate(known * np.arange(len(out)), axis=1)
    heights = np.take_along_axis(heights, last, axis=1)
    hills = _hill_scale(ground, longitude_deg, latitude_deg, east, north, heights)
    return Rays((heights - foot)[:, 1:], (hills - foot)[:, 1:], known[:, 1:])


def _profile(z_m: Array | float, height_m: Array, sigma_m: Array) -> Array:
    return np.asarray(
        np.exp(-0.5 * ((z_m - height_m) / sigma_m) ** 2)
        + np.exp(-0.5 * ((z_m + height_m) / sigma_m) ** 2)
    )


def _hill_scale(
    ground: Ground, longitude: float, latitude: float, east_m: Array, north_m: Array, heights: Array
) -> Array:
    """Rounded up to one of a few levels, which leaves more of the plume below the hill's top."""
    tile = [round(each / _HILL_TILE_DEG) * _HILL_TILE_DEG for each in (longitude, latitude)]
    levels, away_m = _distance_to_levels(ground, ground.path.stat().st_mtime_ns, *tile)
    metres_a_degree = 111_200
    east = east_m + (longitude - tile[0]) * metres_a_degree * np.cos(np.radians(latitude))
    north = north_m + (latitude - tile[1]) * metres_a_degree
    row, column = (
        np.rint((each / _HILL_HALF_M + 1) * (_HILL_CELLS - 1) / 2)
        .astype(int)
        .clip(0, _HILL_CELLS - 1)
        for each in (north, east)
    )
    scale = heights
    for low, high, away in zip(levels[:-1], levels[1:], away_m, strict=True):
        rises = low - heights >= _HILL_SLOPE * away[row, column]
        scale = np.where(rises, np.maximum(scale, high), scale)
    return scale


@lru_cache(maxsize=4)
def _distance_to_levels(
    ground: Ground, _changed_at: int, longitude: float, latitude: float
) -> tuple[Array, list[Array]]:
    """Evenly spaced heights, and from each cell the distance to ground at each but the top one."""
    from scipy.ndimage import distance_transform_edt

    steps = np.linspace(-_HILL_HALF_M, _HILL_HALF_M, _HILL_CELLS)
    heights = ground.from_place(longitude, latitude, steps, steps[:, None])
    if np.isnan(heights).all():
        return np.zeros(1), []
    levels = np.linspace(np.nanmin(heights), np.nanmax(heights), _HILL_LEVELS + 1)
    cell_m = steps[1] - steps[0]
    return levels, [distance_transform_edt(~(heights >= low), cell_m) for low in levels[:-1]]
