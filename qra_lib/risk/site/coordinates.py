"""From a study's coordinates to metres east and north of its origin, and back to the globe.

Every study is worked in an azimuthal equidistant projection about its origin. So north is true
north there, as in the wind rose, and a metre is a metre on the ground, whatever the unit, scale and
grid north of the system that the places were given in.
"""

from dataclasses import dataclass
from functools import cache, lru_cache
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from qra_lib._arrays import Array, finite

if TYPE_CHECKING:
    from pyproj import CRS, Transformer


WGS84 = "EPSG:4326"
LOCAL = "local"
"""Plain metres east and north of any point, with no place on the globe."""

FARTHEST_M = 300_000.0
"""Out to here the projection's scale is true to 0.04 %."""

_AREA_MARGIN_DEG = 3.0
_ROUGH_M = 5.0


@dataclass(frozen=True)
class Frame:
    """Metres east and north of an origin on WGS 84."""

    longitude_deg: float
    latitude_deg: float

    def to_metres(self, longitude_deg: ArrayLike, latitude_deg: ArrayLike) -> tuple[Array, Array]:
        """East and north of the origin.

        >>> Frame(95, 0).to_metres(95.01, 0)[0].round().item()
        1113.0
        """
        return _transformed(_projection(self), longitude_deg, latitude_deg, "FORWARD")

    def to_degrees(self, east_m: ArrayLike, north_m: ArrayLike) -> tuple[Array, Array]:
        """Longitude and latitude."""
        return _transformed(_projection(self), east_m, north_m, "INVERSE")

    def true_north_deg(self, east_m: float, north_m: float) -> float:
        """The bearing on the map of true north at a place. It is 0 on the origin's meridian.

        >>> round(Frame(0, 45).true_north_deg(100_000, 0), 1)  # 100 km × tan 45° / 6,389 km
        -0.9
        """
        longitude, latitude = self.to_degrees(east_m, north_m)
        east, north = self.to_metres(
            longitude, np.clip(latitude + np.array([-1e-4, 1e-4]), -90, 90)
        )
        return float(np.degrees(np.arctan2(east[1] - east[0], north[1] - north[0])))


@dataclass(frozen=True)
class DatumShift:
    """How a projected system's datum is moved onto WGS 84."""

    name: str
    accuracy_m: float | None
    """As the EPSG register states it. None if it has no shift for the place, and none is made."""

    @property
    def is_rough(self) -> bool:
        """Whether the study may sit well off its true place on the globe. The distances between
        places that are given in the one system hold all the same."""
        return self.accuracy_m is None or self.accuracy_m > _ROUGH_M


def datum_shift(system: str, easting: float, northing: float) -> DatumShift:
    """The one shift that serves a study whose origin is at this place.

    >>> datum_shift("EPSG:32646", 500_000, 3_000_000).is_rough
    False
    """
    operation = _operation_at(system, easting, northing)
    steps = [step for step in operation.description.split(" + ") if " to " in step]
    return DatumShift(
        " + ".join(steps) or "None needed", operation.accuracy if operation.accuracy >= 0 else None
    )


def to_degrees(
    system: str, easting: ArrayLike, northing: ArrayLike, origin: tuple[float, float] | None = None
) -> tuple[Array, Array]:
    """Longitude and latitude on WGS 84 of places in a projected `system`, such as "EPSG:32646".

    All take the datum shift of the `origin`, or else of the first of them. Left to itself, PROJ
    chooses a shift for each place, and neighbours can then be moved hundreds of metres apart.
    """
    x, y = np.broadcast_arrays(finite("a coordinate", easting), finite("a coordinate", northing))
    if not x.size:
        return x, y
    transformer = _operation_at(system, *(origin or (float(x.flat[0]), float(y.flat[0]))))
    longitude, latitude = _transformed(transformer, x, y, "FORWARD")
    inside = np.isfinite(longitude) & np.isfinite(latitude)
    crs = _system(system)
    if area := crs.area_of_use:
        span = (area.east - area.west) % 360 or 360
        with np.errstate(invalid="ignore"):
            inside &= (
                longitude - area.west + _AREA_MARGIN_DEG
            ) % 360 <= span + 2 * _AREA_MARGIN_DEG
        inside &= np.abs(latitude - np.clip(latitude, area.south, area.north)) <= _AREA_MARGIN_DEG
    if not inside.all():
        raise ValueError(
            f"lies outside the area of {system} ({crs.name}): check the system, and that "
            "easting and northing are not swapped"
        )
    return longitude, latitude


def unit_m(system: str) -> float:
    """The metres in one unit of a projected system, or 1 for any other coordinates."""
    return float(_system(system).axis_info[0].unit_conversion_factor) if ":" in system else 1.0


def from_degrees(
    system: str,
    longitude_deg: ArrayLike,
    latitude_deg: ArrayLike,
    origin: tuple[float, float] | None = None,
) -> tuple[Array, Array]:
    """The reverse of `to_degrees`."""
    transformer = _operation_at(system, *origin) if origin else from_system(system)
    return _transformed(transformer, longitude_deg, latitude_deg, "INVERSE")


@cache
def from_system(system: str) -> "Transformer":
    from pyproj import Transformer

    return Transformer.from_crs(_system(system), WGS84, always_xy=True)


@lru_cache(maxsize=64)
def _operation_at(system: str, easting: float, northing: float) -> "Transformer":
    from pyproj.exceptions import ProjError

    choosing = from_system(system)
    choosing.transform(easting, northing)
    try:
        return choosing.get_last_used_operation()
    except ProjError:  # There is only one, or the place is off the globe.
        return choosing


@cache
def _system(system: str) -> "CRS":
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    authority, _, code = system.partition(":")
    try:
        # Only a code is taken: a PROJ string could name files to open.
        crs = CRS.from_authority(authority.upper(), int(code))
    except (CRSError, ValueError):
        raise ValueError(
            f"{system!r} is not a known coordinate system: expected a code such as EPSG:32646"
        ) from None
    if not crs.is_projected:
        raise ValueError(f"{system} ({crs.name}) is not a projected system")
    return crs


@cache
def _projection(frame: Frame) -> "Transformer":
    from pyproj import Transformer

    origin = f"+lon_0={frame.longitude_deg:.12f} +lat_0={frame.latitude_deg:.12f}"
    return Transformer.from_pipeline(f"+proj=aeqd {origin} +ellps=WGS84")


def _transformed(
    transformer: "Transformer", x: ArrayLike, y: ArrayLike, direction: str
) -> tuple[Array, Array]:
    x, y = np.broadcast_arrays(finite("a coordinate", x), finite("a coordinate", y))
    first, second = transformer.transform(
        x.ravel().tolist(), y.ravel().tolist(), direction=direction
    )
    return np.reshape(first, x.shape), np.reshape(second, x.shape)
